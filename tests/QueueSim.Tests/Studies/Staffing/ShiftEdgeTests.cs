using QueueSim.Estimation;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies.Staffing;

/// <summary>Staffing where the work does not simply follow the arrivals.</summary>
public class ShiftEdgeTests
{
    private const string Calls =
        "'arrivals': {'type': 'poisson', 'rate': 1}, 'service': {'type': 'exponential', 'mean': 4}, "
        + "'run': {'precision': 0.05}";

    private const string Morning =
        "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 120], 'values': [1, 0]}}, "
        + "'horizon': {'time': 480}, 'run': {'precision': 0.1}";

    private static readonly Simulator Simulator = new();

    // Rare failures, or set-ups within one class, leave Erlang C: 28.5% wait with 6 servers, and 13.5% with 7.
    [TestCase("'breakdowns': {'uptime': {'type': 'exponential', 'mean': 2000}, 'repair': 1}")]
    [TestCase(
        "'pools': {'fitter': {}}, "
            + "'breakdowns': {'uptime': {'type': 'exponential', 'mean': 2000}, 'repair': 15, 'repairedBy': 'fitter'}"
    )]
    [TestCase("'setup': 1")]
    public void Servers_that_are_followed_one_by_one_can_be_staffed(string more) =>
        Assert.That(Staff($"{Calls}, {more}", "waitExceeds(0)<=0.2").Servers.Counts, Is.EqualTo(new[] { 7 }));

    [Test]
    public void So_can_their_shifts_where_a_crew_mends_them() =>
        Assert.That(
            Staff(
                Calls
                    + ", 'horizon': {'time': 2000}, 'pools': {'fitter': {}}, 'breakdowns': "
                    + "{'uptime': {'type': 'exponential', 'mean': 2000}, 'repair': 15, 'repairedBy': 'fitter'}",
                "waitExceeds(0)<=0.2",
                interval: 1000
            ).Servers.Counts,
            Is.EqualTo(new[] { 7, 7 })
        );

    // All 300 come within a minute and stay for ten, so 80% are served at once only with 240 servers.
    [Test]
    public void A_short_rush_may_need_far_more_of_them_than_the_mean_load() =>
        Assert.That(
            Staff(
                "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 1], 'values': [300, 0]}}, "
                    + "'service': 10, 'setup': 1, 'horizon': {'time': 1440}, 'run': {'precision': 0.05}",
                "waitExceeds(0)<=0.2"
            )
                .Servers.Counts.Single(),
            Is.InRange(240, 243)
        );

    // Two servers throughout would do, for 16 hours in all.
    [Test]
    public void A_period_is_trimmed_though_trimming_everywhere_at_once_would_be_unstable() =>
        Assert.That(
            Staff(
                "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 240], 'values': [0.1, 0.2], "
                    + "'period': 480}}, 'service': {'type': 'exponential', 'mean': 10}, 'run': {'maxSeconds': 600}",
                "meanWait<=60",
                interval: 60
            )
                .Servers.Counts.Sum(),
            Is.AtMost(16)
        );

    [Test]
    public void Nobody_is_on_duty_before_anyone_can_come()
    {
        var plan = Staff(Tandem("{'type': 'uniform', 'min': 130, 'max': 150}"), "meanWait<=1", 60, "desk");

        Assert.That(plan.Servers.Counts.Take(2), Is.All.Zero);
        Assert.That(plan.Servers.Counts[3], Is.GreaterThan(5));
    }

    [Test]
    public void A_whole_stay_is_staffed_for_the_times_at_which_it_reaches_the_station()
    {
        string members = Tandem("{'type': 'exponential', 'mean': 60}");
        var plan = Staff(members, "meanWait<=1", 60, "desk");
        double WorstWait(Servers servers, double errors)
        {
            var scenario = Samples.Read(members + ", 'measures': ['meanWait'], 'window': 60, 'estimator': 'raw'");
            var model = scenario.Policies[0].Model;
            model = model with { Stations = [model.Stations[0], model.Stations[1] with { Servers = servers }] };
            return Simulator
                .Run(
                    scenario with
                    {
                        Policies = [new("plan", model)],
                        Run = new() { Replications = 3000, Seed = 9 },
                    }
                )
                .Windows.Where(window => !double.IsNaN(window.Value))
                .Max(window => window.Value + errors * window.StandardError);
        }

        Servers OneFewer(int interval) =>
            plan.Servers with
            {
                Counts = [.. plan.Servers.Counts.Select((count, i) => i == interval ? count - 1 : count)],
            };

        Assert.That(WorstWait(plan.Servers, -4), Is.AtMost(1));
        Assert.That(
            Enumerable
                .Range(0, 4)
                .Where(i => plan.Intervals[i] is { Decided: true, Servers: > 1 })
                .Select(i => WorstWait(OneFewer(i), 4)),
            Is.Not.Empty.And.All.GreaterThan(1)
        );
    }

    [Test]
    public void Effects_that_outlast_a_dozen_intervals_decide_nothing()
    {
        var plan = Staff(
            "'arrivals': {'type': 'poisson', 'rate': 0.2}, 'service': {'type': 'exponential', 'mean': 30}, "
                + "'horizon': {'time': 75}, 'run': {'precision': 0.2}",
            "waitExceeds(1)<=0.3",
            interval: 5
        );

        Assert.That(plan.Intervals.Select(row => row.Decided), Is.Not.Empty.And.All.False);
        Assert.That(plan.Result.Warnings.Select(warning => warning.Code), Does.Contain("long-reach"));
    }

    [TestCase(", 'patience': 3", 0)]
    [TestCase("", 1)]
    public void An_idle_last_interval_keeps_a_server_only_for_those_who_never_give_up(string more, int servers)
    {
        var plan = Staff(
            Morning + ", 'service': {'type': 'exponential', 'mean': 4}" + more,
            "serviceLevel(1)>=0.8",
            60
        );

        Assert.That(plan.Servers.Counts[^1], Is.EqualTo(servers));
        Assert.That(plan.Result.Warnings.Count(warning => warning.Code == "idle-end"), Is.EqualTo(servers));
    }

    [TestCase(0.01, true)]
    [TestCase(0.7, false)]
    public void A_wide_interval_about_a_tiny_estimate_asks_for_a_longer_run_and_not_a_server(double value, bool lacks)
    {
        var estimate = Simulator.Run(Samples.Read(Calls + ", 'servers': 7, 'measures': ['meanWait']")).Results[0];

        Assert.That(
            new Target(new(MeasureKind.MeanWait), 1).LacksEvidence(
                estimate with
                {
                    Value = value,
                    Lower = 0,
                    Upper = 3,
                }
            ),
            Is.EqualTo(lacks)
        );
    }

    [Test]
    public void A_measure_of_which_more_is_better_has_a_floor()
    {
        var atOnce = OwnMeasure.Share("atOnce", stay => stay.Wait == 0, moreIsBetter: true);

        var plan = Simulator.Staff(Samples.Read(Calls), new StaffingGoal(new Target(atOnce, 0.8)));

        Assert.That(plan.Servers.Counts, Is.EqualTo(new[] { 7 }));
    }

    [Test]
    public void Windows_with_controls_have_no_value_if_no_replication_has_ended()
    {
        var scenario = Samples.Read(
            Calls
                + ", 'servers': 6, 'horizon': {'time': 120}, 'window': 60,"
                + " 'measures': ['meanWait'], 'estimator': 'control'"
        );

        var result = Simulator.Run(scenario, new RunOptions { Cancellation = new(canceled: true) });

        Assert.That(result.Windows.Select(window => window.Value), Is.Not.Empty.And.All.NaN);
    }

    private static string Tandem(string delay) =>
        Morning
        + $", 'stations': {{'way': {{'service': {delay}, 'servers': 'infinite', 'next': 'desk'}}, "
        + "'desk': {'service': {'type': 'exponential', 'mean': 5}}}";

    private static StaffingPlan Staff(string members, string target, double? interval = null, string? station = null)
    {
        var scenario = Samples.Read(members);
        return Simulator.Staff(
            scenario,
            new StaffingGoal(Target.Parse(target, scenario)) { Station = station, Interval = interval }
        );
    }
}
