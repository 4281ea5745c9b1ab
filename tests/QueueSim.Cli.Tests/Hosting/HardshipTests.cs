using System.Diagnostics;

namespace QueueSim.Cli.Tests.Hosting;

/// <summary>Real processes that are short of memory or disk, or are signalled while they wait.</summary>
[Platform("Linux")]
public class HardshipTests : InScratchFolder
{
    [TestCase("run", "pipe")]
    [TestCase("fit", "pipe")]
    [TestCase("run", "scenario.json")]
    [TestCase("sweep", "scenario.json", "--vary", "servers=1,2")]
    public void SIGTERM_ends_the_wait_for_a_pipe(params string[] words)
    {
        Write("""{ "arrivals": { "type": "trace", "file": "pipe" }, "service": 1 }""");
        Shell("mkfifo pipe").Expect();
        Process process = Tool.Start(Tool.Program, words, Folder);

        // Opening it waits for the tool to do so too.
        using var pipe = new FileStream(At("pipe"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        Shell($"kill -TERM {process.Id}").Expect();

        Assert.That(process.Finish().Expect(130).Error, Does.Contain("Interrupted"));
    }

    [TestCase("run missing.json", 2)]
    [TestCase("run scenario.json --verbose", 0)]
    [TestCase("new other.json", 0)]
    public void Standard_error_on_a_full_disk_does_not_change_the_code(string words, int code)
    {
        Write();
        Shell($"queuesim {words} 2>/dev/full").Expect(code);
    }

    [TestCase("schema")]
    [TestCase("staff scenario.json --target 'meanWait<=9' --out plan")]
    public void Results_that_a_full_disk_loses_are_a_failure(string words)
    {
        Write();
        Assert.That(Shell($"queuesim {words} >/dev/full").Expect(2).Error, Does.Contain("standard output cannot"));
        Shell($"queuesim {words} >/dev/full 2>&1").Expect(2);
    }

    [TestCase("run", "--threads", "4")]
    [TestCase("sweep", "--threads", "4", "--vary", "servers=1..4")]
    [TestCase("trace")]
    public void A_lack_of_memory_is_explained(params string[] words)
    {
        // Millions come while the first is served, and the shortest cannot be chosen without holding them all.
        string file = Write(
            """
            { "arrivals": { "type": "poisson", "rate": 1e7 }, "service": { "type": "uniform", "min": 1, "max": 2 },
              "discipline": "sjf", "horizon": { "time": 1 }, "run": { "replications": 8 }, "estimator": "raw" }
            """
        );
        Outcome outcome = Tool.Start(Tool.Program, [.. words, file], Folder, ("DOTNET_GCHeapHardLimit", "0x4000000"))
            .Finish()
            .Expect(2);

        Assert.That(outcome.Error, Does.Contain("not enough memory").And.Not.Contain("   at "));
    }

    private Outcome Shell(string command) => Tool.Start("sh", ["-c", command], Folder).Finish();
}
