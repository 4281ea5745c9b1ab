using QueueSim.Scenarios;
using QueueSim.Tests.Properties;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Simulation;

public class TailoringTests
{
    private const string Busy =
        "'arrivals': {'type': 'poisson', 'rate': 2.7}, 'service': {'type': 'exponential', 'mean': "
        + "1}, 'horizon': {'time': 2000}";

    [Test]
    public void Random_models_take_the_same_path_in_tailored_code([Values] bool isSteady)
    {
        int longPaths = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            string json = RandomScenario.Json(seed, isSteady);
            List<double> plain = ObservedPath.Of(
                () => ScenarioDocument.Parse(json).Read().Policies[0].Model,
                long.MaxValue,
                readsChanges: seed % 3 == 0
            );

            Assert.That(
                ObservedPath
                    .Of(() => ScenarioDocument.Parse(json).Read().Policies[0].Model, 0, readsChanges: seed % 3 == 0)
                    .SequenceEqual(plain),
                json
            );
            longPaths += plain.Count > 100 ? 1 : 0;
        }

        Assert.That(longPaths, Is.AtLeast(50), "Too many models were refused for the test to mean much.");
    }

    [TestCase("'servers': 3")]
    [TestCase("'servers': 3, 'initial': 40")]
    [TestCase("'servers': 3, 'patience': 2")]
    [TestCase("'servers': 3, 'capacity': 5")]
    [TestCase("'servers': 4, 'wrapUp': 0.3")]
    [TestCase("'servers': 3, 'discipline': 'lifo'")]
    [TestCase("'servers': 3, 'discipline': 'srpt'")]
    [TestCase("'servers': 3, 'discipline': 'ps'")]
    [TestCase("'servers': 3, 'dispatch': 'leastWork'")]
    [TestCase("'servers': {'times': [0, 5], 'counts': [5, 1], 'period': 10}")]
    [TestCase("'servers': {'times': [0, 5], 'counts': [5, 1], 'period': 10, 'atShiftEnd': 'interrupt'}")]
    [TestCase("'stations': {'a': {'servers': 3, 'next': 'b'}, 'b': {'servers': 4, 'next': {'b': 0.1}}}")]
    public void A_path_is_the_same_when_the_code_changes_under_way(string members)
    {
        List<double> plain = ObservedPath.Of(
            () => Samples.ModelOf($"{Busy}, {members}"),
            long.MaxValue,
            readsChanges: false
        );

        Assert.That(plain, Has.Count.GreaterThan(4000));
        Assert.That(
            ObservedPath.Of(() => Samples.ModelOf($"{Busy}, {members}"), 3000, readsChanges: false).SequenceEqual(plain)
        );
    }
}
