using QueueSim.Model;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies.Staffing;

public class ScaledServersTests
{
    [Test]
    public void Servers_that_scale_are_not_given_a_fixed_count_in_silence()
    {
        var scenario = Samples.Read(Samples.Queue + ", 'servers': {'min': 1, 'max': 4, 'idleFor': 5}");

        Assert.That(
            () => Runs.Simulator.Staff(scenario, new([Target.Parse("meanWait<=1", scenario)])),
            Throws.TypeOf<InputException>().With.Message.Contains("scale by a rule")
        );
    }
}
