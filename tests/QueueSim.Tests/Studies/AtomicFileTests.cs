using QueueSim.Model;
using QueueSim.Studies;

namespace QueueSim.Tests.Studies;

public class AtomicFileTests
{
    [Test]
    public void A_write_that_fails_midway_leaves_the_old_file_and_no_draft()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("queuesim-test-");
        string path = Path.Combine(folder.FullName, "new folder", "result.json");
        AtomicFile.Write(path, "old");

        var refusal = Assert.Throws<InputException>(() => AtomicFile.Write(path, stream =>
            {
                stream.Write("half"u8);
                throw new IOException("No space left on device");
            }));

        Assert.That(refusal.Message, Does.Contain(path).And.Contain("No space left"));
        Assert.That(
            Directory.GetFiles(Path.GetDirectoryName(path)).Select(File.ReadAllText),
            Is.EqualTo(new[] { "old" })
        );
        folder.Delete(recursive: true);
    }
}
