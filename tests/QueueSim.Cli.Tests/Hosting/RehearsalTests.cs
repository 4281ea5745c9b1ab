using QueueSim.Cli.Hosting;

namespace QueueSim.Cli.Tests.Hosting;

public class RehearsalTests
{
    // The tool ignores a rehearsal's faults, so only this would show one.
    [Test]
    public void TheRehearsalGoesThroughTheUsualEstimatorsToATable()
    {
        using var output = new StringWriter();

        Rehearsal.Perform(output);

        Assert.That(output.ToString(), Does.Contain("meanWait").And.Contain("lindley+control"));
    }
}
