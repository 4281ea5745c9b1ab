using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Scenarios;
using QueueSim.Simulation;
using QueueSim.Simulation.Dispatching;
using QueueSim.Simulation.Observing;
using QueueSim.Tests.Simulation;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Tests.Properties;

/// <summary>
/// What must hold on every path, tried on seeded models that mix flows and server rules with all the rest.
/// </summary>
public class FlowFeaturesTests
{
    private const double Rounding = 1e-7;

    [Test]
    public void The_measures_are_those_of_the_trace_and_every_arrival_is_accounted_for() =>
        ForModels(250, AssertMeasuresMatchTrace);

    [Test]
    public void Nothing_leaks_no_server_idles_beside_a_line_and_the_changes_add_up_to_the_visits() =>
        ForModels(500, AssertChangesAddUp);

    [Test]
    public void Every_estimator_that_accepts_them_agrees_with_raw([Values] bool isSteady) =>
        AllFeaturesTests.ForModels(
            8,
            seed => RandomFlowScenario.Json(seed, isSteady),
            AllFeaturesTests.AssertEstimatorsAgree,
            leastAccepted: 3
        );

    [Test]
    public void Tailored_code_takes_the_same_path() => ForModels(60, scenario =>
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

    [Test]
    public void A_rule_that_never_acts_leaves_the_path_alone()
    {
        var pairs = Enumerable.Range(0, 400).Select(RandomFlowScenario.WithInertRules).ToList();
        int seed = 0;
        AllFeaturesTests.ForModels(
            pairs.Count,
            index => pairs[seed = index].Inert,
            scenario =>
            {
                var plain = Runs.Simulator.Trace(ScenarioDocument.Parse(pairs[seed].Plain).Read());
                var inert = Runs.Simulator.Trace(scenario);
                Assert.That(inert.Select(Rounded), Is.EqualTo(plain.Select(Rounded)));
            },
            leastAccepted: 200
        );

        static object Rounded(TraceRow row) =>
            (row.Customer, row.Station, row.Outcome, row.Pool, Math.Round(row.Departure, 6), Math.Round(row.Wait, 6));
    }

    private static void ForModels(int count, Action<Scenario> check) =>
        AllFeaturesTests.ForModels(count, seed => RandomFlowScenario.Json(seed), check, leastAccepted: count / 2);

    private static double Served(TraceRow row) => row.Departure - row.Arrival - row.Wait;

    private static void AssertMeasuresMatchTrace(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        IReadOnlyList<TraceRow> rows = Runs.Simulator.Trace(scenario);
        TraceRow[][] stays = AllFeaturesTests.Stays(rows);
        var features = ModelFeatures.Of(model);
        Assert.That(
            rows.Where(row => row.Outcome == Outcome.Served && Math.Abs(Served(row) - row.Service) > Rounding),
            Is.Empty
        );
        Assert.That(rows.Where(row => Served(row) < -Rounding || Served(row) > row.Service + Rounding), Is.Empty);
        Assert.That(
            rows.Where(row =>
                model.Stations.Single(each => each.Name == row.Station).Timeout?.Distribution.Maximum + Rounding
                < (row.Outcome == Outcome.Served ? row.Start + row.Service : row.Start) - row.Arrival
            ),
            Is.Empty
        );

        Dictionary<Measure, double> wanted = new()
        {
            [new(MeasureKind.Arrivals) { Station = "x" }] = rows.Count(row =>
                row is { Station: "x", Outcome: not Outcome.Withdrawn }
            ),
            [new(Abandoned) { Station = "x" }] = rows.Count(row => row is { Station: "x", Outcome: Outcome.Abandoned }),
        };
        if (model.Horizon is FirstCustomers first)
        {
            wanted[new(MeasureKind.Arrivals)] = first.Count;
            Assert.That(stays, Has.Length.EqualTo(first.Count));
        }

        if (!features.HasAny(Features.Forks) && stays.Length > 0)
        {
            double Sojourn(TraceRow[] stay) => stay[^1].Departure - stay[0].Arrival;
            double Wait(TraceRow[] stay) => Sojourn(stay) - stay.Sum(Served);
            TraceRow[][] entered = [.. stays.Where(stay => stay[^1].Outcome != Outcome.Lost)];
            int abandoned = stays.Count(stay => stay[^1].Outcome == Outcome.Abandoned);
            wanted[new(MeasureKind.Arrivals)] = stays.Length;
            wanted[new(Abandoned)] = abandoned;
            wanted[new(TotalSojourn)] = entered.Sum(Sojourn);
            wanted[new(TotalWait)] = entered.Sum(Wait);
            wanted[new(MaxWait)] = entered.Select(Wait).Append(0).Max();
            wanted[new(MeanAttempts)] = stays.Average(stay => stay[^1].Try);
            if (model.Classes.Count == 1)
            {
                wanted[new(Cost) { Class = "a" }] =
                    2 * stays.Sum(Wait) + 3 * (stays.Length - entered.Length) + 5 * abandoned;
            }

            if (model.Horizon is UntilClose { AtClose: CloseRule.Stop } close)
            {
                // Little's law on a path, with the time between tries.
                wanted[new(MeanInSystem)] = stays.Sum(Sojourn) / close.Time;
                wanted[new(MeanQueueLength)] = stays.Sum(Wait) / close.Time;
            }
        }

        AllFeaturesTests.AssertFirstPathGives(scenario, wanted);
    }

    private static void AssertChangesAddUp(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        IReadOnlyList<TraceRow> rows = Runs.Simulator.Trace(scenario);
        var (paths, ledger) = (new PathGroup(1, model.Classes.Count, sampling: null), new Ledger(model));
        var runner = new CalendarEngine(new(ServiceRules.BuiltInDisciplines, DispatchRule.BuiltIn), new()).CreateRunner(
            model,
            new(paths, [ledger], () => { })
        );
        paths[0].Inputs.Begin(StreamKey.FromSeed(scenario.Run.Seed).Child(0), 0);
        runner.Run(null, CancellationToken.None);
        if (
            model.Horizon is UntilClose { AtClose: not CloseRule.Drain }
            || ModelFeatures.Of(model).HasAny(Features.WastedWork)
        )
        {
            return;
        }

        foreach (var (index, station) in model.Stations.Index())
        {
            var (here, place) = (rows.Where(row => row.Station == station.Name).ToList(), ledger.Places[index]);
            Assert.That(place.TimeInside, Is.EqualTo(here.Sum(row => row.Departure - row.Arrival)).Within(1e-6));
            Assert.That(place.TimeServed, Is.EqualTo(here.Sum(Served)).Within(1e-6));
            Assert.That(place.Inside, Is.Zero);
        }

        // A path ends with its last departure, when a server may still be wrapping up or repairing.
        if (model.Stations.All(station => station.WrapUp is null))
        {
            Assert.That(
                ledger
                    .Places.Zip(model.Groups())
                    .Where(each => each.Second.Name != "fitter")
                    .Select(each => each.First.Busy),
                Is.All.EqualTo(0).Within(Rounding)
            );
        }
    }

    private sealed class Place
    {
        public double Inside,
            Serving,
            Busy,
            Broken,
            OnDuty,
            TimeInside,
            TimeServed;
    }

    /// <summary>Follows the counts of each station and pool, and checks them whenever time passes.</summary>
    private sealed class Ledger(QueueModel model) : Observer(0)
    {
        private readonly ServerGroup[] groups = model.Groups();
        private double now;

        public Place[] Places { get; } =
        [.. model.AllServers().Select(servers => new Place { OnDuty = servers.Counts[0] })];

        public override bool ReadsChanges => true;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (var change in changes)
            {
                for (int index = 0; change.Time > now && index < Places.Length; index++)
                {
                    Pass(index, change.Time - now);
                }

                var at = Places[change.IsOfPool ? model.Stations.Count + change.Pool : change.Station];
                now = change.Time;
                at.Inside += change.Step(ChangeKinds.Joined, ChangeKinds.Left);
                at.Serving += change.ServingStep;
                at.Busy += change.Kind == ChangeKinds.PoolUnits ? change.Amount : change.BusyStep;
                at.Broken += change.Kind is ChangeKinds.Outage or ChangeKinds.PoolOutage ? change.Amount : 0;
                at.OnDuty = change.Kind is ChangeKinds.Shift or ChangeKinds.PoolShift ? change.Amount : at.OnDuty;
            }
        }

        private void Pass(int index, double time)
        {
            var (at, station, servers) = (
                Places[index],
                model.Stations.ElementAtOrDefault(index),
                groups[index].Servers
            );
            (at.TimeInside, at.TimeServed) = (at.TimeInside + at.Inside * time, at.TimeServed + at.Serving * time);
            void Require(bool isRight, string fault)
            {
                if (!isRight)
                {
                    Assert.Fail($"{groups[index].Name} {fault} at {now}.");
                }
            }

            bool holds =
                at.Serving > -Rounding
                && at.Serving < at.Inside + Rounding
                && at.Busy > -Rounding
                && at.Broken >= 0
                && !(at.Inside > station?.Capacity);
            Require(holds, "has counts out of range");
            if (station?.HasOwnServers() != false)
            {
                Require(
                    at.Busy + at.Broken
                        <= (groups[index].Breakdowns is null && servers.HasShifts ? servers.Most : at.OnDuty)
                            + Rounding,
                    "has too many at work"
                );
            }

            if (
                station is { ServeTogether: null, Servers.Scaling: null }
                && !station.UsesPools()
                && (
                    station.HasOneLine()
                    || (
                        station.Jockeying
                        && station is { Dispatch: "shortestQueue", WrapUp: null, Timeout: null, Breakdowns: null }
                        && station.ByClass.All(each => each.Patience is null)
                        && !ModelFeatures.Of(model).HasAny(Features.Forks)
                    )
                )
            )
            {
                Require(at.Busy + at.Broken + Rounding >= Math.Min(at.Inside, at.OnDuty), "lets a server idle");
            }
        }
    }
}
