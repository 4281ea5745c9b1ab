using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Studies.Comparison;
using static QueueSim.Tests.Studies.Examples;

namespace QueueSim.Tests.Studies;

public class ComparisonTests
{
    private const string OneOrTwo = """ "policies": [{"name": "one"}, {"name": "two", "servers": 2}] """;
    private const int Seeds = 200;

    [TestCase("meanWait", "two")]
    [TestCase("serviceLevel(1)", "two")]
    [TestCase("utilization", "one")]
    public void The_winner_has_less_of_what_is_bad_and_more_of_what_is_good(string measure, string best)
    {
        Verdict verdict = Compare(
            HalfLoaded,
            OneOrTwo,
            $"\"measures\": [\"{measure}\"], \"run\": {{\"precision\": 0.05}}"
        ).Verdict;

        Assert.That((verdict.Best, verdict.Decided, verdict.TiedWith.Count), Is.EqualTo((best, true, 0)));
    }

    [Test]
    public void The_gap_covers_the_difference_of_the_formulas()
    {
        Difference gap = Compare(HalfLoaded, OneOrTwo, """ "measures": ["meanWait"], "run": {"precision": 0.03} """)
            .Verdict.Gaps.Single();

        // M/M/2 at load 0.25 waits 1/15.
        Assert.That(new[] { gap.Lower, 1 - (1 / 15.0), gap.Upper }, Is.Ordered);
    }

    [Test]
    public void Shortest_job_first_wins_on_the_mean_and_loses_in_the_tail()
    {
        Verdict verdict = Compare(
            """ "arrivals": {"type": "poisson", "rate": 0.8}, "service": {"type": "exponential", "mean": 1}, "run": {"customers": 400000} """,
            """ "policies": [{"name": "fifo"}, {"name": "sjf", "discipline": "sjf"}], "measures": ["meanWait", "meanSojourn", "waitQuantile(0.999)"] """
        ).Verdict;

        Assert.That(verdict.Best, Is.EqualTo("sjf"));
        Assert.That(
            verdict.TradeOffs.Select(loss => (loss.Policy, loss.Measure)),
            Is.EqualTo(new[] { ("fifo", "waitQuantile(0.999)") })
        );
    }

    [Test]
    public void Two_orders_with_the_same_mean_are_tied_and_a_third_is_beaten()
    {
        Verdict verdict = Compare(
            HalfLoaded,
            """ "policies": [{"name": "ljf", "discipline": "ljf"}, {"name": "fifo"}, {"name": "lifo", "discipline": "lifo"}], "measures": ["meanWait"], "run": {"precision": 0.03} """
        ).Verdict;

        Assert.That(verdict.Decided);
        Assert.That(verdict.TiedWith.Append(verdict.Best), Is.EquivalentTo(new[] { "fifo", "lifo" }));
    }

    [Test]
    public void A_run_that_is_too_short_is_undecided()
    {
        Scenario scenario = TenPolicies(firstMean: 1, new RunSettings { Replications = 200 });

        ComparisonResult comparison = Examples.Simulator.Compare(scenario);

        Assert.That((comparison.Verdict.Decided, comparison.Result.StoppedBy), Is.EqualTo((false, StopReason.Size)));
    }

    [Test]
    public void A_policy_that_never_lost_a_customer_beats_one_that_often_does()
    {
        Verdict verdict = Compare(
            HalfLoaded,
            """ "policies": [{"name": "small", "capacity": 2}, {"name": "large", "capacity": 60}], "measures": ["lossProbability"], "estimator": "raw", "run": {"customers": 200000} """
        ).Verdict;

        Assert.That((verdict.Best, verdict.Decided, verdict.TiedWith.Count), Is.EqualTo(("large", true, 0)));
    }

    [Test]
    public void With_nothing_random_the_verdict_is_exact()
    {
        Verdict verdict = Compare(
            """ "initial": 5, "servers": 2, "service": {"type": "sequence", "values": [1, 1, 1, 1, 4]}, "measures": ["makespan", "meanWait"] """,
            """ "policies": [{"name": "sjf", "discipline": "sjf"}, {"name": "ljf", "discipline": "ljf"}] """
        ).Verdict;

        Assert.That((verdict.Best, verdict.Decided, verdict.Gaps[0].Value), Is.EqualTo(("ljf", true, 2.0)));
        Assert.That(verdict.TradeOffs.Single().Measure, Is.EqualTo("meanWait"));
    }

    [Test]
    public void A_measure_that_is_not_listed_can_be_ranked_on()
    {
        Scenario scenario = Read(HalfLoaded, OneOrTwo, """ "measures": ["meanWait"], "run": {"customers": 100000} """);

        ComparisonResult comparison = Examples.Simulator.Compare(scenario, new Measure(MeasureKind.WaitExceeds, 1));

        Assert.That(comparison.Verdict.Measure, Is.EqualTo("waitExceeds(1)"));
        Assert.That(comparison.Result.Results, Has.Count.EqualTo(4));
    }

    [Test]
    public void Among_ten_equal_policies_hardly_any_is_ever_called_worse()
    {
        Verdict[] verdicts = Verdicts(firstMean: 1, precision: 0.1);
        int wrong = verdicts.Count(verdict => verdict.TiedWith.Count < 9);
        TestContext.Out.WriteLine(
            $"A policy was called worse in {wrong} of {Seeds} runs, and a winner was named in "
                + $"{verdicts.Count(verdict => verdict.TiedWith.Count == 0)}."
        );

        Assert.That(verdicts.All(verdict => verdict.Decided));
        Assert.That(wrong, Is.LessThanOrEqualTo(0.05 * Seeds));
    }

    [Test]
    public void One_slightly_better_policy_among_ten_is_found()
    {
        // A service that is 2% quicker shortens the sojourn by about 3%, which is more than the precision.
        Verdict[] verdicts = Verdicts(firstMean: 0.98, precision: 0.02);
        int found = verdicts.Count(verdict => verdict is { Best: "0", Decided: true, TiedWith: [] });
        TestContext.Out.WriteLine($"The better policy was named the winner in {found} of {Seeds} runs.");

        Assert.That(found, Is.GreaterThanOrEqualTo(0.95 * Seeds));
    }

    [Test]
    public void Orders_with_the_same_mean_are_hardly_ever_told_apart_on_the_same_customers()
    {
        const string Orders =
            """ "measures": ["meanWait"], "policies": [{"name": "fifo"}, {"name": "lifo", "discipline": "lifo"}, {"name": "random", "discipline": "random"}] """;

        int wrong = Enumerable
            .Range(1, 60)
            .Count(seed =>
                Compare(HalfLoaded, Orders, $"\"run\": {{\"seed\": {seed}, \"precision\": 0.1}}").Verdict.TiedWith.Count
                < 2
            );
        TestContext.Out.WriteLine($"An order was called worse in {wrong} of 60 runs.");

        Assert.That(
            wrong,
            Is.LessThanOrEqualTo((0.05 * 60) + (3 * Math.Sqrt(0.05 * 0.95 * 60))),
            "5%, and three standard errors"
        );
    }

    private static ComparisonResult Compare(params string[] keys) => Examples.Simulator.Compare(Read(keys));

    private static Verdict[] Verdicts(double firstMean, double precision) =>
        [
            .. Enumerable
                .Range(1, Seeds)
                .Select(seed =>
                    Examples
                        .Simulator.Compare(
                            TenPolicies(
                                firstMean,
                                new RunSettings
                                {
                                    Seed = seed,
                                    Precision = precision,
                                    MaxSeconds = 3600,
                                }
                            ),
                            options: new() { Threads = 1 }
                        )
                        .Verdict
                ),
        ];

    /// <summary>
    /// Each station has its own name, and so its own service times: copies on the same numbers could never differ.
    /// </summary>
    private static Scenario TenPolicies(double firstMean, RunSettings run)
    {
        Scenario scenario = Read(
            HalfLoaded,
            """ "horizon": {"customers": 5}, "measures": ["meanSojourn"], "estimator": "lindley" """
        );
        QueueModel model = scenario.Policies[0].Model;
        Station Copy(int i) =>
            new() { Name = $"desk {i}", ByClass = [new(new Law(new ExponentialDistribution(i == 0 ? firstMean : 1)))] };
        return scenario with
        {
            Run = run,
            Policies =
            [
                .. Enumerable.Range(0, 10).Select(i => new Policy($"{i}", model with { Stations = [Copy(i)] })),
            ],
        };
    }
}
