using QueueSim.Scenarios.Csv;

namespace QueueSim.Tests.Scenarios.Csv;

public class CsvLimitTests : LogFiles
{
    [TestCase("\n")]
    [TestCase("\r\n")]
    [TestCase("\r")]
    public void Too_many_lines_are_refused_when_the_file_is_opened(string lineEnd)
    {
        string path = Save(string.Concat(Enumerable.Repeat("1" + lineEnd, 100_000)));

        Assert.That(new CsvSource(path, maxLines: 100_000).Head[0], Is.EqualTo("1"));
        Assert.That(
            ProblemOf(() => _ = new CsvSource(path, maxLines: 99_999)).Message,
            Does.Contain("lines. Export a shorter stretch")
        );
    }

    [Test]
    public void A_file_that_is_too_large_is_refused_by_its_size()
    {
        string path = Save("at\n1\n");
        using (var file = File.OpenWrite(path))
        {
            file.SetLength(CsvSource.MaxBytes + 1);
        }

        Assert.That(ProblemOf(() => CsvLog.Open(path)).Message, Does.Contain("limit of 2 GB"));
    }
}
