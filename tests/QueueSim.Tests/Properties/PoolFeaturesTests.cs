using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Observing;
using QueueSim.Tests.Simulation;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Tests.Properties;

/// <summary>
/// What must hold for every model, tried on seeded models that mix pools and routes with all the rest.
/// </summary>
public class PoolFeaturesTests
{
    private const double Rounding = 1e-7;

    [Test]
    public void Every_arrival_is_accounted_for() => ForModels(600, AssertAccountedFor);

    [Test]
    public void No_unit_is_held_twice_and_nobody_waits_for_what_is_free() => ForModels(600, AssertPoolsKeepTheirRules);

    [Test]
    public void No_unit_leaks_even_where_services_are_interrupted() => ForModels(600, AssertNoUnitLeaks);

    [Test]
    public void The_measures_are_those_of_the_trace_and_obey_Littles_law() => ForModels(400, AssertMeasuresMatchTrace);

    [Test]
    public void What_is_proved_to_be_certain_holds_on_the_paths() => ForModels(150, AssertCertaintiesHold);

    [Test]
    public void Every_estimator_that_accepts_them_agrees_with_raw([Values] bool isSteady) =>
        AllFeaturesTests.ForModels(
            8,
            seed => RandomPoolScenario.Json(seed, isSteady),
            AllFeaturesTests.AssertEstimatorsAgree,
            leastAccepted: 3
        );

    [Test]
    public void Tailored_code_takes_the_same_path() => ForModels(80, scenario =>
        {
            Runs.Simulator.Validate(scenario);
            var model = scenario.Policies[0].Model;
            bool readsChanges = model.Classes.Count == 2;
            Assert.That(
                ObservedPath
                    .Of(() => model, 0, readsChanges)
                    .SequenceEqual(ObservedPath.Of(() => model, long.MaxValue, readsChanges))
            );
        });

    private static void ForModels(int count, Action<Scenario> check) =>
        AllFeaturesTests.ForModels(count, seed => RandomPoolScenario.Json(seed), check, leastAccepted: count / 2);

    private static void AssertAccountedFor(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        TraceRow[][] stays = AllFeaturesTests.Stays(Runs.Simulator.Trace(scenario));
        Assert.That(
            stays.Select(stay => stay[0].Customer),
            Is.EqualTo(Enumerable.Range(1, (int?)(model.Horizon as FirstCustomers)?.Count ?? stays.Length))
        );
        Station StationOf(TraceRow row) => model.Stations.Single(station => station.Name == row.Station);
        string Overflow(TraceRow row) =>
            (
                row.Outcome == Outcome.Lost ? StationOf(row).IfLost
                : row.Outcome == Outcome.Abandoned ? StationOf(row).IfAbandoned
                : null
            )
                is { } next
                ? model.Stations[next].Name
                : null;
        foreach (TraceRow[] stay in stays)
        {
            foreach ((TraceRow from, TraceRow to) in stay.Zip(stay.Skip(1)))
            {
                Assert.That(
                    Math.Abs(to.Arrival - from.Departure) < Rounding
                        && (from.Outcome == Outcome.Served || Overflow(from) == to.Station),
                    $"{from} leads to {to}"
                );
            }

            Assert.That(Overflow(stay[^1]), Is.Null, $"{stay[^1]} should lead on");
            Assert.That(
                stay.Where(row =>
                    row.Outcome == Outcome.Served
                    && Math.Abs(row.Departure - row.Arrival - row.Wait - row.Service) > Rounding
                ),
                Is.Empty
            );
            Assert.That(
                stay.Where(row => (row.Pool is not null) != (row.Start is not null && !StationOf(row).HasOwnServers())),
                Is.Empty
            );
            var route = model
                .Classes.Single(each => each.Name == stay[0].Class)
                .Route.Select(station => model.Stations[station].Name);
            if (
                route.Any()
                && stay.All(row => row.Outcome == Outcome.Served && StationOf(row).ByClass[0].Becomes.Count == 0)
            )
            {
                Assert.That(stay.Select(row => row.Station), Is.EqualTo(route));
            }
        }
    }

    private static void AssertPoolsKeepTheirRules(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        if (Runs.Simulator.Trace(scenario) is var trace && PoolPath.CanRebuild(model))
        {
            var path = new PoolPath(model, trace);
            path.AssertNoUnitIsHeldTwice();
            path.AssertNoHeadWaitsForWhatIsFree();
            path.AssertRoomIsNeverExceeded();
        }
    }

    private static void AssertNoUnitLeaks(Scenario scenario)
    {
        Runs.Simulator.Validate(scenario);
        QueueModel model = scenario.Policies[0].Model;
        var (paths, ledger) = (new PathGroup(1, model.Classes.Count, sampling: null), new Ledger(model));
        var runner = new CalendarEngine(new(ServiceRules.BuiltInDisciplines, DispatchRule.BuiltIn), new()).CreateRunner(
            model,
            new(paths, [ledger], () => { })
        );
        paths[0].Inputs.Begin(StreamKey.FromSeed(1), 0);
        runner.Run(null, CancellationToken.None);

        // A path ends with its last departure, when a server may still be wrapping up.
        if (model.Horizon is not UntilClose { AtClose: CloseRule.Stop })
        {
            var wrappingUp = model
                .Stations.Where(station => station.WrapUp is not null)
                .SelectMany(station => station.ServedBy)
                .Select(skill => skill.Pool);
            Assert.That(ledger.Held.Where((_, pool) => !wrappingUp.Contains(pool)), Is.All.Zero);
        }
    }

    private static void AssertMeasuresMatchTrace(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        IReadOnlyList<TraceRow> rows = Runs.Simulator.Trace(scenario);
        TraceRow[][] stays = AllFeaturesTests.Stays(rows);
        TraceRow[] entered = [.. stays.Where(stay => stay[^1].Outcome != Outcome.Lost).SelectMany(stay => stay)],
            ofFirstClass = [.. stays.Where(stay => stay[0].Class == "a").SelectMany(stay => stay)];
        double close = model.Horizon.Close;
        Dictionary<Measure, double> wanted = new()
        {
            [new(MeasureKind.Arrivals)] = stays.Length,
            [new(Lost)] = stays.Count(stay => stay[^1].Outcome == Outcome.Lost),
            [new(Abandoned)] = stays.Count(stay => stay[^1].Outcome == Outcome.Abandoned),
            [new(TotalWait)] = entered.Sum(row => row.Wait),
            [new(TotalSojourn)] = entered.Sum(row => row.Departure - row.Arrival),
            [new(Lost) { Station = "x" }] = rows.Count(row => row is { Station: "x", Outcome: Outcome.Lost }),
        };
        if (double.IsFinite(close))
        {
            // Little's law on a path: the area under the number inside is the sum of the times inside.
            wanted[new(MeanInSystem)] =
                rows.Sum(row => Math.Min(row.Departure, close) - Math.Min(row.Arrival, close)) / close;
            if (model.Horizon is UntilClose { AtClose: CloseRule.Stop })
            {
                wanted[new(MeanQueueLength) { Class = "a" }] = ofFirstClass.Sum(row => row.Wait) / close;
            }

            foreach (
                var pool in model.Pools.Where(pool =>
                    pool.Servers is { IsFixed: true, IsInfinite: false } && PoolPath.CanRebuild(model)
                )
            )
            {
                wanted[new(Utilization) { Pool = pool.Name }] =
                    new PoolPath(model, rows).TimeHeld(pool, close) / close / pool.Servers.Counts[0];
            }
        }

        AllFeaturesTests.AssertFirstPathGives(scenario, wanted);
    }

    private static void AssertCertaintiesHold(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        TraceRow[] rows =
        [
            .. Enumerable.Range(0, 5).SelectMany(replication => Runs.Simulator.Trace(scenario, 0, replication)),
        ];
        (Measure Measure, Func<TraceRow, bool> Happens)[] events =
        [
            (new(Lost), row => row.Outcome == Outcome.Lost),
            (new(Abandoned), row => row.Outcome == Outcome.Abandoned),
            (new(TotalWait), row => row.Wait > Rounding && row.Outcome != Outcome.Lost),
            (new(SojournExceeds, 4), row => row.Departure - row.Arrival > 4 + Rounding && row.Outcome != Outcome.Lost),
            (new(MeasureKind.Arrivals), _ => true),
        ];
        foreach (var (measure, happens) in events)
        {
            foreach (
                var visits in rows.Where(happens)
                    .GroupBy(row => measure with { Station = row.Station, Class = row.Class })
            )
            {
                Assert.That(Certainty.Of(model, visits.Key), Is.Not.EqualTo(0), $"{visits.Key.Name}: {visits.First()}");
            }
        }
    }

    /// <summary>Keeps count of each pool's units, and fails if one is given out that is not free.</summary>
    private sealed class Ledger(QueueModel model) : Observer(0)
    {
        private readonly double[] onDuty = [.. model.Pools.Select(pool => (double)pool.Servers.Counts[0])];

        public double[] Held { get; } = new double[model.Pools.Count];

        public override bool ReadsChanges => true;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (var change in changes)
            {
                if (change.Kind == ChangeKinds.PoolShift)
                {
                    onDuty[change.Pool] = change.Amount;
                }
                else if (change.Kind == ChangeKinds.PoolUnits)
                {
                    Assert.That(
                        Held[change.Pool] += change.Amount,
                        Is.InRange(0, change.Amount > 0 ? onDuty[change.Pool] : double.MaxValue)
                    );
                }
            }
        }
    }
}
