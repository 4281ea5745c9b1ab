using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies.Staffing;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Studies.Staffing;

public class StafferTests
{
    private const string Calls =
        "'timeUnit': 's', 'arrivals': {'type': 'poisson', 'rate': '200/h'}, 'service': {'type': "
        + "'exponential', 'mean': 180}";

    private const string Lunch =
        "'timeUnit': 'min', 'service': {'type': 'exponential', 'mean': 8}, "
        + "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 30, 60], 'values': "
        + "[0.3, 1.5, 0.3], 'period': 150}}";

    private const string Requests =
        "'timeUnit': 'ms', 'arrivals': {'type': 'poisson', 'rate': '300/s'}, 'service': {'type': "
        + "'exponential', 'mean': 10}, 'run': {'precision': 0.1}";

    private static readonly Simulator Simulator = new();

    [Test]
    public void Two_hundred_calls_an_hour_need_fourteen_agents()
    {
        var plan = Staff(Calls, ["serviceLevel(20s)>=0.8"]);

        Assert.That((plan.Servers.Counts.Single(), plan.Decided), Is.EqualTo((14, true)));
        Assert.That(plan.Result.Results[0].Value, Is.EqualTo(0.7956).Within(4 * plan.Result.Results[0].StandardError));
        Assert.That(plan.Result.Results[1].Value, Is.EqualTo(0.8884).Within(4 * plan.Result.Results[1].StandardError));
    }

    // By Erlang C, the mean wait is 17.1 s with 13, 7.84 s with 14 and 3.67 s with 15. 5.7% wait with 16, and 3.1% with
    // 17. By Erlang B, the loss is 1.3% with 17 and 0.7% with 18.
    [TestCase("", new[] { "serviceLevel(20s) >= 70%", "meanWait<=0.1min" }, 15)]
    [TestCase("", new[] { "waitQuantile(0.95)<=0" }, 17)]
    [TestCase("", new[] { "utilization<0.6" }, 17)]
    [TestCase("", new[] { "meanWait<=1h" }, 11)]
    [TestCase(", 'waitingRoom': 0", new[] { "lossProbability<=1%" }, 18)]
    public void The_count_meets_every_target(string more, string[] targets, int servers)
    {
        var plan = Staff(Calls + more, targets);
        Assert.That((plan.Servers.Counts.Single(), plan.Decided), Is.EqualTo((servers, true)));
    }

    [Test]
    public void A_target_on_the_very_value_is_left_undecided_and_gets_the_safe_count()
    {
        var plan = Staff(Calls + ", 'run': {'precision': 0.1}", ["serviceLevel(20s)>=0.7956"]);
        Assert.That(
            (plan.Servers.Counts.Single(), plan.Decided, plan.Result.StoppedBy),
            Is.EqualTo((14, false, StopReason.Precision))
        );
    }

    [Test]
    public void A_close_call_gets_more_customers_than_a_clear_one() =>
        Assert.That(
            Staff(Calls, ["serviceLevel(20s)>=0.797"]).Result.Results[0].Customers,
            Is.GreaterThan(Staff(Calls, ["serviceLevel(20s)>=0.84"]).Result.Results[0].Customers)
        );

    [TestCase("meanWait<=0", 3)]
    [TestCase("meanWait<=2", 2)]
    [TestCase("meanWait<2", 3)]
    public void Where_nothing_is_random_the_count_is_exact(string target, int servers)
    {
        var plan = Staff("'arrivals': {'type': 'trace', 'times': [0, 0, 0]}, 'service': 6", [target]);
        Assert.That((plan.Servers.Counts.Single(), plan.Decided), Is.EqualTo((servers, true)));
    }

    [TestCase("", "serviceLevel(20s)>=1", "perfect record")]
    [TestCase("", "meanWait<=0", "perfect record")]
    [TestCase("", "meanWait<0", "never below 0")]
    [TestCase("", "serviceLevel(20s)>=80", "80%")]
    [TestCase("", "meanSojourn<=2min", "even with unlimited servers")]
    [TestCase("", "throughput>=250/h", "even with unlimited servers")]
    [TestCase(", 'capacity': 12", "lossProbability<=0.05", "each of the 12 places")]
    [TestCase("", "meanWait>=5", "needs <=")]
    [TestCase("", "serviceLevel(20s)", "Keep the quotes")]
    public void A_target_that_no_count_can_meet_is_refused_with_the_reason(string more, string target, string words) =>
        Assert.That(Assert.Throws<InputException>(() => Staff(Calls + more, [target])).Message, Does.Contain(words));

    // M/M/1/3 at a load of 3 loses 27/40. With a patience as long as a service, the number inside is Poisson with a
    // mean of 3, and 1 − (1 − e^−3)/3 abandon. With no room at all, Erlang B gives 3/4.
    [TestCase("'waitingRoom': 2", "sojournQuantile(0.99)<=200", "lossProbability<=1%", 67.5)]
    [TestCase("'waitingRoom': 2", "sojournExceeds(200)<=0.1%", "lossProbability<=0.1%", 67.5)]
    [TestCase("'patience': {'type': 'exponential', 'mean': 10}", "meanWait<=50", "abandonProbability<=1%", 68.3)]
    [TestCase("'waitingRoom': 0, 'patience': 5", "abandonProbability<=1%", "lossProbability<=1%", 75)]
    public void A_plan_that_sheds_customers_says_how_many_and_what_to_add(
        string more,
        string target,
        string cure,
        double percent
    )
    {
        var plan = Staff($"{Requests}, {more}", [target]);
        string warning = plan.Result.Warnings.Single(each => each.Code == "shedding").Message;

        Assert.That(plan.Servers.Counts, Is.EqualTo(new[] { 1 }));
        Assert.That(warning, Does.Contain($"--target \"{cure}\""));
        Assert.That(int.Parse(warning.Split("about ")[1][..2], null), Is.EqualTo(percent).Within(1));
    }

    [TestCase("'waitingRoom': 2", "meanWait<=200", "lossProbability<=20%")]
    [TestCase("'waitingRoom': 2", "serviceLevel(200)>=0.8")]
    [TestCase("'waitingRoom': 50", "meanWait<=3")]
    public void Shedding_that_a_target_allows_or_that_is_slight_gets_no_warning(string more, params string[] targets) =>
        Assert.That(
            Staff($"{Requests}, {more}", targets).Result.Warnings.Select(each => each.Code),
            Has.No.Member("shedding")
        );

    [Test]
    public void Shifts_that_shed_customers_name_the_worst_interval() =>
        Assert.That(
            Staff(Lunch + ", 'waitingRoom': 1, 'run': {'precision': 0.2}", ["meanWait<=20"], interval: 30)
                .Result.Warnings.Single(each => each.Code == "shedding")
                .Message,
            Does.Contain("in the worst interval").And.Contain("lossProbability<=1%")
        );

    [Test]
    public void One_station_of_a_network_is_staffed()
    {
        // By Burke's theorem the desk sees the same Poisson calls as the centre above.
        const string Network =
            Calls
            + ", 'stations': {'menu': {'service': {'type': 'exponential', 'mean': 9}, 'next': 'desk'}, 'desk': {}}";

        Assert.That(Staff(Network, ["meanWait[desk]<=10"]).Servers.Counts, Is.EqualTo(new[] { 14 }));
        Assert.That(Staff(Network, ["meanWait<=21"], station: "desk").Servers.Counts, Is.EqualTo(new[] { 14 }));
        Assert.That(
            Assert.Throws<InputException>(() => Staff(Network, ["meanWait<=21"])).Message,
            Does.Contain("--station")
        );
        Assert.That(
            Assert.Throws<InputException>(() => Staff(Network, ["meanWait<=5"], station: "desk")).Message,
            Does.Contain("unlimited")
        );
    }

    [TestCase(", 'horizon': {'time': 150}")]
    [TestCase("")]
    public void Shifts_meet_the_target_in_every_interval_and_none_can_lose_a_server(string horizon)
    {
        var plan = Staff(Lunch + horizon + ", 'run': {'precision': 0.03}", ["serviceLevel(1)>=0.8"], interval: 30);
        int[] counts = [.. plan.Servers.Counts];
        Estimate Worst(int[] shifts)
        {
            var scenario = Samples.Read(
                Lunch
                    + horizon
                    + ", 'window': 30, 'measures': ['serviceLevel(1)'], 'estimator': 'raw', 'run': {'seed': 99, "
                    + (horizon == "" ? "'customers': 4e5}" : "'replications': 5000}")
            );
            var model = scenario.Policies[0].Model;
            model = model with
            {
                Stations = [model.Stations[0] with { Servers = plan.Servers with { Counts = shifts } }],
            };
            return Simulator
                .Run(scenario with { Policies = [new("check", model)] })
                .Windows.MinBy(window => window.Value);
        }

        Assert.That(plan.Servers.Period, Is.EqualTo(horizon == "" ? 150 : null));
        Assert.That(
            counts[2],
            Is.GreaterThan(counts[4]),
            "the rush carries over into an interval whose own rate is low"
        );
        Assert.That(Worst(counts), Has.Property("Upper").GreaterThan(0.8));
        for (int i = 0; i < counts.Length; i++)
        {
            var fewer = Worst([.. counts.Select((count, j) => count - (i == j ? 1 : 0))]);
            Assert.That(
                fewer.Value,
                Is.LessThan(
                    0.8
                        + 4
                            * double.Hypot(
                                fewer.StandardError,
                                plan.Intervals[i].WithOneFewer.Sum(estimate => estimate.StandardError)
                            )
                )
            );
        }
    }

    [TestCase(", 'horizon': {'time': 150}", 30)]
    [TestCase("", null)]
    public void A_larger_load_never_gets_fewer_servers(string horizon, double? interval)
    {
        int[][] ladder =
        [
            .. new[] { "2", "2.06", "2.12", "2.18" }.Select(volume =>
                Staff(
                    (interval is null ? Calls : Lunch)
                        + horizon
                        + $", 'volume': {volume}, 'run': {{'precision': 0.04}}",
                    ["serviceLevel(20s)>=0.8"],
                    interval: interval
                )
                    .Servers.Counts.ToArray()
            ),
        ];

        Assert.That(ladder.Select(counts => counts.Sum()), Is.Ordered);
        Assert.That(ladder[^1].Sum(), Is.GreaterThan(ladder[0].Sum()));
        Assert.That(ladder[^1].Zip(ladder[0], (more, less) => more - less), Is.All.Not.Negative);
    }

    [Test]
    public void A_plan_near_an_anchor_gets_the_estimates_that_a_run_of_its_own_would()
    {
        var scenario = Samples.Read(Lunch + ", 'volume': 4, 'horizon': {'time': 150}");
        var trials = new Trials(
            Simulator,
            scenario,
            new(Target.Parse("serviceLevel(1)>=0.8", scenario)) { Interval = 30 },
            new()
        );
        var intervals = new Intervals(trials, 30);
        QueueModel Plan(params int[] counts) => intervals.With([counts]);
        ShiftRun Run(QueueModel model, int stream) => ShiftRun.Of(trials, intervals, model, 2e5, 1, stream);
        QueueModel first = Plan(12, 50, 26, 13, 12),
            near = Plan(12, 51, 26, 13, 12);
        var anchor = Anchor.Of(trials, intervals, first, Run(first, 0), 4e5);
        ShiftRun moved = anchor.RunOf(near),
            own = Run(near, 5);

        foreach (
            var (a, b) in moved
                .Result.Windows.Concat(moved.Result.Results)
                .Zip(own.Result.Windows.Concat(own.Result.Results))
        )
        {
            Assert.That(a.Value, Is.EqualTo(b.Value).Within(4 * double.Hypot(a.StandardError, b.StandardError)));
        }

        Assert.That(moved.At(0, 1).Lower, Is.GreaterThan(anchor.Run.At(0, 1).Upper));
        Assert.That(moved.At(0, 1).StandardError, Is.GreaterThan(anchor.Run.At(0, 1).StandardError));
        Assert.That(anchor.RunOf(Plan(8, 42, 20, 9, 8)), Is.Null, "a distant plan needs a long run");
    }

    [Test]
    public void Shifts_are_found_for_a_measure_that_only_the_calendar_gives() =>
        Assert.That(
            Staff(Lunch + ", 'horizon': {'time': 150}, 'run': {'precision': 0.1}", ["utilization<=0.7"], interval: 30)
                .Result.Windows.Select(window => window.Upper),
            Has.Exactly(5).Items.And.All.AtMost(0.7)
        );

    [Test]
    public void Hours_in_which_nobody_comes_get_no_servers() =>
        Assert.That(
            Staff(
                "'arrivals': {'type': 'trace', 'times': [0, 1, 45, 45, 45, 50]}, 'service': 2",
                ["meanWait<=0"],
                interval: 10
            ).Servers.Counts,
            Is.EqualTo(new[] { 2, 1, 0, 0, 3, 1 })
        );

    [TestCase("waitQuantile(0.99)<=1", 297, 50)]
    [TestCase("waitQuantile(0.9)<=2", 135, 23)]
    [TestCase("waitQuantile(0.9)<2", 270, 45)]
    public void Shifts_for_bursts_with_nothing_random_are_the_fewest(string target, int first, int second)
    {
        string times = string.Join(',', Enumerable.Repeat(0, 300).Concat(Enumerable.Repeat(150, 50)));
        var plan = Staff(
            $"'arrivals': {{'type': 'trace', 'times': [{times}]}}, 'service': 2, 'horizon': {{'time': 200}}",
            [target],
            interval: 100
        );

        Assert.That(plan.Servers.Counts, Is.EqualTo(new[] { first, second }));
        Assert.That(plan.Decided);
    }

    // With one server, a wait needs a service of over 100, which has the chance e^-100. Showing 0.01% takes 37,000 days
    // with no event.
    [TestCase("waitExceeds(1)<=0.01%")]
    [TestCase("waitQuantile(0.9999)<=1")]
    public void An_interval_with_no_events_gets_more_replications_and_no_more_servers(string target)
    {
        var plan = Staff(
            "'arrivals': {'type': 'renewal', 'interarrival': 100}, 'service': {'type': "
                + "'exponential', 'mean': 1}, 'horizon': {'time': 4000}, 'run': {'precision': 0.2}",
            [target],
            interval: 2000
        );

        Assert.That(plan.Servers.Counts, Is.EqualTo(new[] { 1, 1 }));
        Assert.That(plan.Result.Windows.Select(window => window.Upper), Is.All.LessThanOrEqualTo(1e-4));
    }

    [TestCase(null)]
    [TestCase(30)]
    public void No_trial_starts_once_time_is_up(double? interval)
    {
        var plan = Staff(Lunch + ", 'run': {'maxSeconds': 1e-9}", ["serviceLevel(1)>=0.8"], interval: interval);

        Assert.That((plan.Decided, plan.Result.StoppedBy), Is.EqualTo((false, StopReason.Time)));
        Assert.That(plan.Result.Results.Select(row => row.Customers), Is.All.Zero);
    }

    // The target is Erlang C's value for 14, so the search cannot end by itself.
    [Test]
    public void A_cancelled_search_gives_what_it_has_found()
    {
        var scenario = Samples.Read(Calls + ", 'estimator': 'raw', 'run': {'precision': 1e-9, 'maxSeconds': 600}");
        using var stop = new CancelAfterCustomers(1_000_000);
        var goal = new StaffingGoal(Target.Parse("serviceLevel(20s)>=0.88835", scenario));
        var plan = Simulator.Staff(scenario, goal, new() { Cancellation = stop.Token, Progress = stop });

        Assert.That((plan.Decided, plan.Result.StoppedBy), Is.EqualTo((false, StopReason.Interrupt)));
        Assert.That(
            plan.Result.Results.Single(row => row.Policy == "14 servers").Value,
            Is.EqualTo(0.888).Within(0.02)
        );
    }

    [TestCase(null)]
    [TestCase(30)]
    public void A_search_that_is_cancelled_at_once_claims_nothing(double? interval)
    {
        var scenario = Samples.Read(Lunch);
        var goal = new StaffingGoal(Target.Parse("meanSojourn<=9", scenario)) { Interval = interval };
        var plan = Simulator.Staff(scenario, goal, new() { Cancellation = new CancellationToken(canceled: true) });

        Assert.That((plan.Decided, plan.Result.StoppedBy), Is.EqualTo((false, StopReason.Interrupt)));
        Assert.That(plan.Result.Warnings.Single().Message, Does.Contain("interrupted").And.Contain("only a guess"));
    }

    [Test]
    public void Too_many_intervals_are_refused_with_the_cure() =>
        Assert.That(
            Assert.Throws<InputException>(() => Staff(Lunch, ["meanWait<=10"], interval: 0.125)).Message,
            Does.Contain("1200 intervals").And.Contain("30min")
        );

    [Test]
    public void Too_many_intervals_of_a_trace_are_refused_with_the_way_to_a_typical_day() =>
        Assert.That(
            Assert
                .Throws<InputException>(() =>
                    Staff(
                        "'arrivals': {'type': 'trace', 'times': [0, 900]}, 'service': 2",
                        ["meanWait<=1"],
                        interval: 1
                    )
                )
                .Message,
            Does.Contain("--model poisson")
        );

    [Test]
    public void Intervals_need_something_that_varies() =>
        Assert.That(
            Assert.Throws<InputException>(() => Staff(Calls, ["meanWait<=10"], interval: 1800)).Message,
            Does.Contain("without --interval")
        );

    private static StaffingPlan Staff(string members, string[] targets, string? station = null, double? interval = null)
    {
        var scenario = Samples.Read(members);
        return Simulator.Staff(
            scenario,
            new StaffingGoal([.. targets.Select(text => Target.Parse(text, scenario))])
            {
                Station = station,
                Interval = interval,
            }
        );
    }

    private sealed class CancelAfterCustomers(long customers) : CancellationTokenSource, IProgress<RunProgress>
    {
        public void Report(RunProgress value)
        {
            if (value.Customers >= customers)
            {
                Cancel();
            }
        }
    }
}
