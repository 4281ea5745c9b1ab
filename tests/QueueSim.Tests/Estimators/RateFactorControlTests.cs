using static QueueSim.Tests.Runs;

namespace QueueSim.Tests.Estimators;

/// <summary>A long day on the calendar is fitted by rows, and its factor shows only in the last.</summary>
public class RateFactorControlTests
{
    private const string Day =
        "'arrivals': {'type': 'poisson', 'rate': 40, 'rateFactor': {'type': 'gamma', 'mean': 1, 'sd': 0.12}}, "
        + "'service': {'type': 'lognormal', 'mean': 1, 'sd': 1}, 'patience': {'type': 'exponential', 'mean': 1}, "
        + "'servers': 42, 'horizon': {'time': 200}, 'measures': ['meanWait'], ";

    // At that precision the state's controls are not worth their cost, and are dropped after the first round.
    [TestCase("{'replications': 128}", 50)]
    [TestCase("{'precision': 0.008}", 15)]
    public void The_factor_is_explained_and_the_answer_is_the_recursion_s(string run, double leastGain)
    {
        var row = Run(Day + $"'run': {run}", "control").Results[0];

        Assert.That(row.VarianceRatio, Is.GreaterThan(leastGain));
        row.AssertAgrees(Run(Day + "'run': {'replications': 512, 'seed': 2}", "lindley+control").Results[0]);
    }
}
