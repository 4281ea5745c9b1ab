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

    // These are what File.Move throws on Windows while the target, or the draft, is open.
    [Test]
    public void A_rename_waits_for_a_reader_to_let_go()
    {
        var faults = new Queue<Exception>([
            new UnauthorizedAccessException(),
            new IOException("in use", unchecked((int)0x80070020)),
        ]);
        bool isRenamed = false;

        AtomicFile.Replace("a.csv", () => isRenamed = faults.TryDequeue(out var fault) ? throw fault : true, _ => { });

        Assert.That(isRenamed);
    }

    [Test]
    public void A_file_that_stays_open_is_reported_after_two_seconds()
    {
        int waited = 0;
        var refusal = Assert.Throws<InputException>(() =>
            AtomicFile.Replace("a.csv", () => throw new UnauthorizedAccessException(), pause => waited += pause)
        );

        Assert.That(refusal.Message, Does.Contain("a.csv").And.Contain("open in another program"));
        Assert.That(waited, Is.InRange(2000, 2100));
    }
}
