using QueueSim.Estimation;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Scenarios;

public class ExampleTests
{
    [TestCaseSource(typeof(Examples), nameof(Examples.Names))]
    public void Each_example_reaches_its_precision_and_is_in_the_index(string name)
    {
        RunResult result = new Simulator().Run(ScenarioDocument.Load(Examples.PathOf(name)).Read());

        Assert.That(result.StoppedBy, Is.EqualTo(StopReason.Precision));
        Assert.That(result.Results.Select(estimate => estimate.Value), Is.Not.Empty.And.All.GreaterThan(0));
        Assert.That(File.ReadAllText(Examples.PathOf("README.md")), Does.Contain($"({name})"));
    }
}
