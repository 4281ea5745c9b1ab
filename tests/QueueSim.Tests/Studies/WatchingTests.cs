using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Studies.Plotting;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies;

/// <summary>What lets a program show a run as it goes, and a path as it unfolds.</summary>
public class WatchingTests
{
    private const string Queue = """
        "arrivals": { "type": "poisson", "rate": 0.7 }, "service": { "type": "exponential", "mean": 1 },
        "measures": ["meanWait"],
        """;

    [Test]
    public void Interim_results_narrow_round_the_truth_and_do_not_change_the_last()
    {
        Scenario scenario = Samples.Read(Queue + """ "estimator": "raw", "run": { "precision": 0.005 } """);
        var interim = new Collected();

        Estimate watched = Runs.Simulator.Run(scenario, new() { Interim = interim }).Results[0];

        Assert.That(watched, Is.EqualTo(Runs.Simulator.Run(scenario).Results[0]));
        Assert.That(interim, Has.Count.AtLeast(2));
        Assert.That(interim.Append(watched).Select(row => row.Upper - row.Lower), Is.Ordered.Descending);
        interim.ForEach(row => row.AssertNear(0.7 / 0.3));
    }

    [Test]
    public void A_replay_has_the_lines_and_the_pools_that_its_trace_implies()
    {
        Scenario scenario = Samples.Read(
            Queue
                + """
                "patience": { "type": "exponential", "mean": 3 }, "pools": { "crew": { "servers": 2 } },
                "stations": { "a": { "servedBy": "crew", "next": "b" }, "b": { "capacity": 3 } }
                """
        );
        IReadOnlyList<TraceRow> trace = Runs.Simulator.Trace(scenario);

        IReadOnlyList<Occupancy> states = Runs.Simulator.Replay(scenario, int.MaxValue);

        Assert.That(states.Select(state => state.Time), Is.Ordered);
        foreach (double time in Enumerable.Range(20, 100).Select(step => 10.0 * step))
        {
            foreach ((string place, string station) in new[] { ("a", "a"), ("b", "b"), ("crew", "a") })
            {
                TraceRow[] come = [.. trace.Where(row => row.Station == station && row.Arrival <= time)];
                Occupancy state = states.Last(each => each.Place == place && each.Time <= time);
                int busy = come.Count(row => row.Start <= time && time < row.Departure),
                    inside = come.Count(row => time < row.Departure),
                    unserved = come.Count(row => row.Departure <= time && row.Outcome != Outcome.Served);
                Assert.That(
                    (state.Waiting, state.Busy, state.Unserved),
                    Is.EqualTo(place == station ? (inside - busy, busy, unserved) : (0, busy, 0))
                );
            }
        }

        Assert.That(Runs.Simulator.Replay(scenario, 50).Take(49), Is.EqualTo(states.Take(49)));
        Assert.That(Runs.Simulator.Replay(scenario, 50), Has.Count.EqualTo(50));
    }

    private sealed class Collected : List<Estimate>, IProgress<RunResult>
    {
        public void Report(RunResult value) => Add(value.Results[0]);
    }
}
