using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Plotting;
using static QueueSim.Tests.Studies.Examples;

namespace QueueSim.Tests.Studies;

public class PlotStudyTests
{
    private const string Short = """ "run": {"customers": 50000} """;

    // Two half-widths of a 95% interval are about four standard errors.
    private static void AssertCovers(CurvePoint point, double truth) =>
        Assert.That(point.Value, Is.EqualTo(truth).Within(point.Upper - point.Lower + 1e-12 * truth), $"at {point.X}");

    [Test]
    public void The_distribution_of_the_wait_follows_the_formula()
    {
        Survival wait = Gather(HalfLoaded, Short).Wait;

        Assert.That(wait.Tail[^1].Value, Is.LessThan(1e-3));
        foreach (CurvePoint point in wait.Body.Concat(wait.Tail).Where(point => point.X < 12))
        {
            AssertCovers(point, Math.Exp(-point.X / 2) / 2);
            Assert.That(point.Exact, Is.EqualTo(Math.Exp(-point.X / 2) / 2).Within(1e-9));
        }
    }

    [Test]
    public void The_tail_goes_as_deep_as_the_measures()
    {
        Survival wait = Gather(
            HalfLoaded,
            Short,
            """ "measures": ["waitExceeds(80)"], "estimator": "importance" """
        ).Wait;

        Assert.That(wait.Tail[^1].X, Is.EqualTo(80).Within(1e-9));
        Assert.That(wait.Tail[^1].Lower, Is.Positive);
        AssertCovers(wait.Tail[^1], Math.Exp(-40) / 2);
    }

    [Test]
    public void The_first_customer_does_not_wait_and_later_ones_near_the_steady_state()
    {
        PolicyPlots steady = Gather(HalfLoaded, Short),
            first = Gather(HalfLoaded, """ "horizon": {"customers": 10}, "run": {"replications": 100} """);

        Assert.That(steady.Start.WarmUp, Is.Positive);
        AssertCovers(steady.Start.Wait[^2], 1);
        AssertCovers(first.Start.Wait[0], 0);

        // The second waits if the first service outlasts the gap, with chance 1/3, and then for a mean of 1.
        AssertCovers(first.Start.Wait[1], 1 / 3.0);
    }

    [Test]
    public void The_path_counts_those_inside()
    {
        var path = Gather(""" "arrivals": {"type": "trace", "times": [1, 2, 3, 9]}, "service": 2 """).Path.Corners;
        double[] times = [0, 1, 1, 2, 2, 3, 3, 5, 5, 7, 7, 9, 9, 11, 11],
            inside = [0, 0, 1, 1, 2, 2, 2, 2, 1, 1, 0, 0, 1, 1, 0];

        Assert.That(path.Distinct(), Is.EqualTo(times.Zip(inside).Distinct()));
    }

    [Test]
    public void A_long_path_with_bursts_and_lulls_shows_no_queue_that_never_was()
    {
        // Each burst of 250 has left within 6 time units, and the next comes 1,000 after it.
        double[] arrivals = [.. Enumerable.Range(0, 10_000).Select(i => 1000 * (i / 250) + i % 250 / 64.0)];
        string times = string.Join(',', arrivals.Select(time => FormattableString.Invariant($"{time}")));
        var path = Gather(
            $$""" "arrivals": {"type": "trace", "times": [{{times}}]}, "service": 1.2578125, "servers": 999 """
        ).Path.Corners;
        double Inside(double time) => arrivals.Count(came => came <= time && time < came + 1.2578125);
        double stretch = path[^1].Time / PathOutline.Stretches;

        Assert.That(path, Has.Count.LessThan(4 * PathOutline.Stretches));
        Assert.That(path.Max(corner => corner.Value), Is.EqualTo(81));
        Assert.That(path.Where(at => at.Value != Inside(at.Time) && at.Value != Inside(at.Time - 1e-6)), Is.Empty);
        Assert.That(
            path.Zip(path.Skip(1))
                .Where(line => line.Second.Time - line.First.Time > stretch)
                .Select(line => (line.First.Value, line.Second.Value)),
            Has.Exactly(39).Items.And.All.EqualTo((0.0, 0.0))
        );
    }

    [Test]
    public void A_day_shows_its_rate_and_its_shifts_beside_the_waits()
    {
        DayProfile day = Gather(
            """ "arrivals": {"type": "poisson", "rate": {"type": "steps", "times": [0, 50], "values": [0.2, 3]}} """,
            """ "service": {"type": "exponential", "mean": 1} """,
            """ "servers": {"times": [0, 60], "counts": [1, 6]}, "horizon": {"time": 100} """,
            """ "window": 10, "run": {"replications": 100} """
        ).Day;

        Assert.That(
            day.Wait.MaxBy(window => window.Value).From,
            Is.InRange(50, 59),
            "The rush comes before the next shift."
        );
        Assert.That(
            day.ArrivalRate.Steps.Select(step => Math.Round(step.Value, 9)).Distinct(),
            Is.EqualTo(new[] { 0.2, 3 })
        );
        Assert.That(day.Servers.Single().Count.Steps, Is.EqualTo(new (double, double)[] { (0, 1), (60, 6) }));
    }

    [Test]
    public void The_bottleneck_is_the_slow_station_and_not_the_one_that_it_blocks()
    {
        Breakdown parts = Gather(
            """ "arrivals": {"type": "poisson", "rate": 5}, "run": {"customers": 50000} """,
            """
            "stations": {"cut": {"service": 0.3, "capacity": 9, "next": "weld"},
                         "weld": {"service": 1, "capacity": 1, "whenFull": "block", "next": "pack"},
                         "pack": {"service": 0.5}}
            """
        ).Breakdown;

        Assert.That(
            parts.Rows.Single(row => row.Measure.Name == "utilization[cut]").Estimate.Value,
            Is.GreaterThan(0.99)
        );
        Assert.That((parts.Bottleneck.Name, parts.Bottleneck.Rivals.Count), Is.EqualTo(("weld", 0)));
    }

    [Test]
    public void The_bottleneck_may_be_a_pool_and_a_path_shows_the_servers_that_vary()
    {
        PolicyPlots plots = Gather(
            """ "arrivals": {"type": "poisson", "rate": 1}, "run": {"customers": 20000} """,
            """
            "route": ["ask", "wash", "pay"], "pools": {"clerk": {}},
            "stations": {"ask": {"service": 0.4, "servedBy": "clerk"}, "pay": {"service": 0.4, "servedBy": "clerk"},
                         "wash": {"service": 0.5, "servers": {"min": 0, "max": 2, "idleFor": 3}}}
            """
        );

        Assert.That((plots.Breakdown.Bottleneck.Name, plots.Breakdown.Bottleneck.IsPool), Is.EqualTo(("clerk", true)));
        Assert.That(plots.Breakdown.Bottleneck.WorkingShare, Is.EqualTo(0.8).Within(0.02));
        Assert.That(
            plots.Path.Servers.Corners.Select(corner => corner.Value).Distinct(),
            Is.EquivalentTo(new[] { 0, 1, 2 })
        );
    }

    [Test]
    public void The_break_down_repeats_the_main_run_for_a_measure_that_both_have()
    {
        string[] keys =
        [
            HalfLoaded,
            Short,
            """ "stations": {"a": {"next": "b"}, "b": {}}, "measures": ["MeanWait[B]"] """,
        ];

        Assert.That(
            Gather(keys).Breakdown.Rows.Single(row => row.Measure.Name == "meanWait[b]").Estimate.Value,
            Is.EqualTo(Examples.Simulator.Run(Read(keys)).Results[0].Value)
        );
    }

    [Test]
    public void Where_nobody_waits_the_time_inside_is_shown()
    {
        PolicyPlots plots = Gather(HalfLoaded, Short, """ "servers": "infinite" """);

        Assert.That(plots.Wait, Is.Null);
        AssertCovers(plots.Sojourn.Body[10], Math.Exp(-plots.Sojourn.Body[10].X));
    }

    private static PolicyPlots Gather(params string[] keys)
    {
        Scenario scenario = Read(keys);
        RunResult main = Examples.Simulator.Run(scenario);
        return PlotStudy.Gather(Examples.Simulator, scenario, main, null, new(), budget: 600_000).Policies.Single();
    }
}
