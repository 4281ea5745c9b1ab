using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios;
using QueueSim.Simulation;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;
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
            List<object> plain = PathOf(
                () => ScenarioDocument.Parse(json).Read().Policies[0].Model,
                long.MaxValue,
                readsChanges: seed % 3 == 0
            );

            Assert.That(
                PathOf(() => ScenarioDocument.Parse(json).Read().Policies[0].Model, 0, readsChanges: seed % 3 == 0)
                    .SequenceEqual(plain),
                json
            );
            longPaths += plain.Count > 10 ? 1 : 0;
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
        List<object> plain = PathOf(() => Samples.ModelOf($"{Busy}, {members}"), long.MaxValue, readsChanges: false);

        Assert.That(plain, Has.Count.GreaterThan(4000));
        Assert.That(
            PathOf(() => Samples.ModelOf($"{Busy}, {members}"), 3000, readsChanges: false).SequenceEqual(plain)
        );
    }

    /// <summary>All that observers are told of a path, and the refusal that ends it, if any.</summary>
    private static List<object> PathOf(Func<QueueModel> read, long instantsUntailored, bool readsChanges)
    {
        List<object> told = [];
        try
        {
            QueueModel model = read();
            var paths = new PathGroup(1, model.Classes.Count, sampling: null);
            Observer[] keepers =
            [
                new Keeper(null, readsChanges, told),
                .. model.Stations.Select((_, station) => new Keeper(station, false, told)),
            ];
            var engine = new CalendarEngine(
                new(ServiceRules.BuiltInDisciplines, DispatchRule.BuiltIn),
                new Tailor(instantsUntailored)
            );
            var runner = engine.CreateRunner(
                model,
                new(paths, keepers, () =>
                    told.Add((paths[0].To, paths[0].LastDeparture, paths[0].Arrived, paths[0].Backlog))
                )
            );
            paths[0].Inputs.Begin(StreamKey.FromSeed(1), 0);
            runner.Run(model.Horizon is SteadyState ? new(20, 400, 2, null) : null, CancellationToken.None);
        }
        catch (InputException refusal)
        {
            told.Add(refusal.Message);
        }

        return told;
    }

    private sealed class Keeper(int? station, bool readsChanges, List<object> told) : Observer(0)
    {
        public override int? Station => station;

        public override bool ReadsChanges => readsChanges;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths) =>
            told.AddRange(changes.ToArray().Cast<object>());

        public override void Read(VisitBlock visits, PathGroup paths) =>
            told.AddRange(
                Enumerable
                    .Range(0, visits.Count)
                    .Where(i => visits.OutcomeOf(i) != Outcome.None)
                    .Select(
                        object (i) =>
                            (
                                station,
                                visits.NumberOf(i),
                                visits.ClassOf(i),
                                visits.OutcomeOf(i),
                                visits.Arrival[i],
                                visits.Wait[i],
                                visits.Delay[i],
                                visits.Sojourn[i],
                                visits.Service[i]
                            )
                    )
            );
    }
}
