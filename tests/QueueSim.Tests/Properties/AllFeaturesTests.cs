using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Simulation;
using QueueSim.Tests.Scenarios;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Tests.Properties;

/// <summary>What must hold for every model, tried on seeded models that mix all the features.</summary>
public class AllFeaturesTests
{
    private const double Rounding = 1e-7;

    private static readonly Simulator Simulator = new();
    private static readonly RunOptions OneThread = new() { Threads = 1 };

    [Test]
    public void Every_arrival_is_accounted_for() => ForModels(600, AssertAccountedFor);

    [Test]
    public void No_room_or_server_count_is_exceeded_and_no_server_idles_beside_its_line() =>
        ForModels(600, AssertStationsKeepTheirRules);

    [Test]
    public void The_measures_are_those_of_the_traces_and_obey_Littles_law() =>
        ForModels(400, AssertMeasuresMatchTraces);

    [Test]
    public void Every_estimator_that_accepts_a_finite_horizon_agrees_with_raw() => ForModels(20, AssertEstimatorsAgree);

    [Test]
    public void Every_estimator_that_accepts_a_steady_state_agrees_with_raw() =>
        ForModels(16, AssertEstimatorsAgree, isSteady: true);

    [Test]
    public void A_preemptive_station_leaves_the_customers_of_a_sharing_one_alone()
    {
        // The first leaves x, and the second, at y, takes over its place in memory. The fourth then displaces the
        // third.
        Scenario scenario = Samples.Read(
            """
            'classes': {
              'low': {'arrivals': {'type': 'trace', 'times': [0]}, 'service': 1, 'priority': 3},
              'other': {'arrivals': {'type': 'trace', 'times': [2]}, 'service': 9, 'entry': 'y'},
              'middle': {'arrivals': {'type': 'trace', 'times': [3]}, 'service': 4, 'priority': 2},
              'high': {'arrivals': {'type': 'trace', 'times': [4]}, 'service': 1, 'priority': 1}},
            'stations': {'x': {'discipline': 'preemptivePriority'}, 'y': {'discipline': 'ps'}}
            """
        );
        Assert.That(Simulator.Trace(scenario).Select(row => row.Departure), Is.EqualTo(new[] { 1, 11, 8, 5 }));
    }

    internal static void AssertAccountedFor(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        TraceRow[][] stays = Stays(Simulator.Trace(scenario));
        Assert.That(
            stays.Select(stay => stay[0].Customer),
            Is.EqualTo(Enumerable.Range(1, (int?)(model.Horizon as FirstCustomers)?.Count ?? stays.Length))
        );
        Assert.That(
            stays.Zip(stays.Skip(1)).Where(pair => pair.Second[0].Arrival < pair.First[0].Arrival - Rounding),
            Is.Empty,
            "out of order"
        );
        foreach (TraceRow[] stay in stays)
        {
            int kind = model.Classes.Index().Single(each => each.Item.Name == stay[0].Class).Index;
            Assert.That(stay[0].Station, Is.EqualTo(model.Stations[model.Classes[kind].Entry].Name));
            foreach ((TraceRow from, TraceRow to) in stay.Zip(stay.Skip(1)))
            {
                var routes = model.Stations.Single(station => station.Name == from.Station).ByClass[kind].Next;
                Assert.That(
                    from.Outcome == Outcome.Served
                        && Math.Abs(to.Arrival - from.Departure) < Rounding
                        && routes.Any(route => model.Stations[route.Station].Name == to.Station),
                    $"{from} leads to {to}"
                );
            }

            Assert.That(stay.Where(row => !IsConsistent(row, model.Horizon)), Is.Empty);
        }
    }

    internal static void AssertStationsKeepTheirRules(Scenario scenario)
    {
        QueueModel model = scenario.Policies[0].Model;
        IReadOnlyList<TraceRow> trace = Simulator.Trace(scenario);
        foreach (StationPath path in model.Stations.Select(station => new StationPath(model, station, trace)))
        {
            path.AssertRoomIsNeverExceeded();
            path.AssertServersAreNeverExceeded();
            path.AssertNoServerIdlesBesideItsLine();
        }
    }

    internal static void AssertMeasuresMatchTraces(Scenario scenario)
    {
        const int Replications = 2;
        Horizon horizon = scenario.Policies[0].Model.Horizon;
        IReadOnlyList<TraceRow>[] traces =
        [
            .. Enumerable.Range(0, Replications).Select(replication => Simulator.Trace(scenario, 0, replication)),
        ];
        TraceRow[] rows = [.. traces.SelectMany(trace => trace)];
        TraceRow[] entered =
        [
            .. traces.SelectMany(Stays).Where(stay => stay[^1].Outcome != Outcome.Lost).SelectMany(stay => stay),
        ];
        double close = (horizon as UntilClose)?.Time ?? double.PositiveInfinity;
        double watched =
            horizon is UntilClose
                ? Replications * close
                : traces.Sum(trace => trace.Max(row => row.Outcome == Outcome.Lost ? 0 : row.Departure));
        Dictionary<MeasureKind, double> wanted = new()
        {
            [MeasureKind.Arrivals] = traces.Average(trace => Stays(trace).Length),
            [Lost] = traces.Average(trace => trace.Count(row => row.Outcome == Outcome.Lost)),
            [Abandoned] = traces.Average(trace => trace.Count(row => row.Outcome == Outcome.Abandoned)),
            [TotalWait] = entered.Sum(row => row.Wait) / Replications,
            [TotalSojourn] = entered.Sum(row => row.Departure - row.Arrival) / Replications,

            // Little's law on a path: the area under the number inside is the sum of the times inside.
            [MeanInSystem] = rows.Sum(row => Math.Min(row.Departure, close) - Math.Min(row.Arrival, close)) / watched,
            [MeanQueueLength] = horizon is UntilClose { AtClose: not CloseRule.Stop }
                ? double.NaN
                : rows.Sum(row => row.Wait) / watched,
        };

        Measure[] measures =
        [
            .. wanted.Where(each => double.IsFinite(each.Value)).Select(each => new Measure(each.Key)),
        ];
        RunResult result = Simulator.Run(
            scenario with
            {
                Estimator = "raw",
                Measures = measures,
                Run = new RunSettings { Replications = Replications },
            },
            OneThread
        );
        foreach ((Measure measure, Estimate estimate) in measures.Zip(result.Results))
        {
            Assert.That(estimate.Value, Is.EqualTo(wanted[measure.Kind]).Within(1e-6), measure.Name);
        }
    }

    internal static void AssertEstimatorsAgree(Scenario scenario)
    {
        bool isSteady = scenario.Policies[0].Model.Horizon is SteadyState;
        Measure[] measures =
        [
            new(MeanWait),
            new(WaitExceeds, 1),
            new(LossProbability),
            new(MeanInSystem),
            .. isSteady ? [] : new Measure[] { new(TotalSojourn) },
        ];
        var run = new RunSettings
        {
            Confidence = 0.9999,
            Replications = isSteady ? null : 1_024,
            Customers = isSteady ? 50_000 : null,
        };
        RunResult raw = Simulator.Run(
            scenario with
            {
                Estimator = "raw",
                Measures = measures,
                Run = run with { Seed = 2 },
            },
            OneThread
        );
        foreach ((Measure measure, Estimate plain) in measures.Zip(raw.Results))
        {
            foreach (string estimator in Simulator.EstimatorNames.Where(name => name != "raw"))
            {
                Scenario other = scenario with { Estimator = estimator, Measures = [measure], Run = run };
                if (estimator == "auto" || IsAccepted(() => Simulator.Validate(other)))
                {
                    Estimate estimate = Simulator.Run(other, OneThread).Results.Single();
                    Assert.That(
                        estimate.Lower <= plain.Upper + Rounding && plain.Lower <= estimate.Upper + Rounding,
                        $"The intervals do not meet: {estimate} and {plain}"
                    );
                }
            }
        }
    }

    /// <summary>
    /// Checks a property on each model that is not refused, as one that is unstable, invalid or deadlocked is.
    /// </summary>
    internal static void ForModels(int count, Func<int, string> make, Action<Scenario> check, int leastAccepted)
    {
        int accepted = 0;
        foreach (string json in Enumerable.Range(0, count).Select(make))
        {
            try
            {
                Scenario scenario = ScenarioDocument.Parse(json).Read();
                accepted += IsAccepted(() => check(scenario)) ? 1 : 0;
            }
            catch
            {
                TestContext.Out.WriteLine(json);
                throw;
            }
        }

        Assert.That(accepted, Is.AtLeast(leastAccepted), "Too many models were refused for the test to mean much.");
    }

    private static void ForModels(int count, Action<Scenario> check, bool isSteady = false) =>
        ForModels(count, seed => RandomScenario.Json(seed, isSteady), check, count / 2);

    private static bool IsAccepted(Action run)
    {
        try
        {
            run();
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }

    internal static TraceRow[][] Stays(IEnumerable<TraceRow> trace) =>
        [.. trace.GroupBy(row => row.Customer, (_, visits) => visits.ToArray())];

    internal static void AssertFirstPathGives(Scenario scenario, Dictionary<Measure, double> wanted)
    {
        var result = Runs.Simulator.Run(
            scenario with
            {
                Estimator = "raw",
                Measures = [.. wanted.Keys],
                Run = new() { Replications = 1 },
            },
            new() { Threads = 1 }
        );
        foreach (var (want, estimate) in wanted.Zip(result.Results))
        {
            Assert.That(estimate.Value, Is.EqualTo(want.Value).Within(1e-6), want.Key.Name);
        }
    }

    private static bool IsConsistent(TraceRow row, Horizon horizon)
    {
        double served = row.Departure - row.Arrival - row.Wait;
        bool isInOrder =
            row.Wait >= (row.Start ?? row.Departure) - row.Arrival - Rounding
            && row.Arrival - Rounding <= (row.Start ?? row.Departure)
            && served >= -Rounding;
        return isInOrder
            && row.Outcome switch
            {
                Outcome.Served => row.Start is not null && Math.Abs(served - row.Service) < Rounding,
                Outcome.Lost => row.Start is null && row.Departure == row.Arrival,
                Outcome.Abandoned => row.Start is null,
                Outcome.SentAway => horizon is UntilClose { AtClose: CloseRule.Stop } close
                    && Math.Abs(row.Departure - close.Time) < Rounding
                    && served <= row.Service + Rounding,
                _ => false,
            };
    }
}
