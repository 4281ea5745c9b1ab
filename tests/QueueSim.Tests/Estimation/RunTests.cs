using QueueSim.Estimation;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimation;

public class RunTests
{
    private const string Compared =
        Samples.Queue
        + ", 'measures': ['meanWait', 'waitQuantile(0.9)'], 'policies': [{'name': 'a'}, {'name': "
        + "'b', 'discipline': 'sjf'}], 'run': {'precision': 0.03}";

    [TestCase(Compared, "auto")]
    [TestCase(Compared + ", 'horizon': {'time': 20}, 'window': 10", "antithetic+control")]
    public void Results_do_not_depend_on_the_number_of_threads(string members, string estimator)
    {
        var (one, several) = (Runs.Run(members, estimator, threads: 1), Runs.Run(members, estimator, threads: 5));

        Assert.That(several.Results, Is.EqualTo(one.Results));
        Assert.That(several.Differences, Is.EqualTo(one.Differences));
        Assert.That(several.Windows, Is.EqualTo(one.Windows));
    }

    [Test]
    public void A_fixed_size_is_kept_and_a_pair_counts_as_two(
        [Values("raw", "lindley", "antithetic", "stratified", "rqmc")] string estimator
    )
    {
        var result = Runs.Run(
            Samples.Queue + ", 'horizon': {'customers': 5}, 'measures': ['meanWait'], 'run': {'replications': 1002}",
            estimator
        );

        Assert.That(
            (result.StoppedBy, result.Results[0].Replications),
            Is.EqualTo(
                (
                    StopReason.Size,
                    estimator is "stratified" ? 1008
                    : estimator is "rqmc" ? 1023
                    : 1002
                )
            )
        );
    }

    [Test]
    public void No_events_give_an_upper_bound_and_a_warning()
    {
        var result = Runs.Run(
            Samples.Queue + ", 'measures': ['waitExceeds(100)'], 'run': {'customers': 100000}",
            "raw"
        );

        Assert.That((result.Results[0].Value, result.Results[0].Lower), Is.EqualTo((0.0, 0.0)));
        Assert.That(result.Results[0].Upper, Is.InRange(3e-5, 1e-2));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("no-events"));
    }

    [Test]
    public void A_share_that_nobody_missed_is_not_called_certain()
    {
        var estimate = Runs.Run(Samples.Queue + ", 'measures': ['serviceLevel(100)']", "raw").Results[0];

        Assert.That((estimate.Value, estimate.Upper), Is.EqualTo((1.0, 1.0)));
        Assert.That(estimate.Lower, Is.InRange(0.98, 1 - 1e-7));
    }

    [Test]
    public void A_default_measure_that_is_nearly_zero_does_not_hold_up_the_run()
    {
        var result = Runs.Run(Samples.Queue + ", 'servers': 12");

        Assert.That(result.StoppedBy, Is.EqualTo(StopReason.Precision));
        Assert.That(result.Warnings.Select(warning => warning.Code), Does.Contain("nearly-zero"));
    }

    [Test]
    public void A_quantile_on_an_atom_has_it_in_its_interval()
    {
        var results = Runs.Run(
            Samples.Poisson + ", 'service': 0.7, 'measures': ['waitQuantile(0.5)', 'sojournQuantile(0.5)']"
        ).Results;

        Assert.That(
            new[] { results[0].Lower, results[0].Upper, results[1].Lower },
            Is.EqualTo(new[] { 0, 0, 0.7 }).Within(1e-9)
        );
        Assert.That(results[1].Upper, Is.InRange(0.7, 0.702));
    }

    [Test]
    public void A_steady_state_with_nothing_random_allows_for_its_last_cycle() =>
        Runs.Run(
                "'arrivals': {'type': 'renewal', 'interarrival': 1}, 'service': 1.37, 'capacity': "
                    + "3, 'measures': ['lossProbability']"
            )
            .Results[0]
            .AssertNear(1 - 1 / 1.37);

    [Test]
    public void A_quantile_on_a_mixture_s_atom_has_it_in_its_interval() =>
        Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': 0.1}, 'measures': ['sojournQuantile(0.5)'], "
                    + "'service': {'type': 'mixture', 'weights': [0.5, 0.5], 'components': [1.3, {'type': "
                    + "'exponential', 'mean': 1}]}"
            )
            .Results[0]
            .AssertNear(1.3);

    [TestCase(
        Samples.Poisson
            + ", 'service': {'type': 'hyperexponential', 'means': [1, 3000], 'probabilities': [0.9999999, 0.0000001]}",
        1.9006
    )]
    [TestCase(
        "'service': 1, 'classes': {'a': {"
            + Samples.Poisson
            + "}, 'b': {'arrivals': {'type': 'poisson', 'rate': 1e-7}, 'service': 3000}}",
        1.4008
    )]
    public void Long_services_too_rare_for_the_run_to_meet_are_drawn_on_purpose(string members, double truth)
    {
        var estimate = Runs.Run(members + ", 'measures': ['meanWait'], 'run': {'customers': 4000000}").Results[0];

        estimate.AssertNear(truth);
        Assert.That(estimate.StandardError, Is.LessThan(0.15 * truth));
    }

    [Test]
    public void Classes_on_fixed_timetables_allow_for_where_the_chains_are_cut() =>
        Runs.Run(
                "'service': {'type': 'uniform', 'min': 0.1, 'max': 0.2}, 'measures': ['waitExceeds(0)'], "
                    + "'classes': {'a': {'arrivals': {'type': 'renewal', 'interarrival': 2}}, 'b': "
                    + "{'arrivals': {'type': 'renewal', 'interarrival': 3}}}"
            )
            .Results[0]
            .AssertNear(0.2);

    [Test]
    public void A_cancelled_run_gives_the_results_so_far()
    {
        using var cancellation = new CancellationTokenSource();
        bool CancelAtSecondLook(IInterimAnalysis analysis)
        {
            if (analysis.Number == 2)
            {
                cancellation.Cancel();
            }

            return false;
        }

        var result = Runs.Simulator.Run(
            Samples.Read(Samples.Queue + ", 'measures': ['meanWait']"),
            new() { Cancellation = cancellation.Token, IsDone = CancelAtSecondLook }
        );

        Assert.That(result.StoppedBy, Is.EqualTo(StopReason.Interrupt));
        result.Results[0].AssertNear(1);
    }

    [Test]
    public void The_warm_up_outlasts_a_slow_filling_of_the_room()
    {
        // The line needs some 20,000 arrivals to fill; after that, the number of free places is geometric with mean 1 /
        // (1.1 - 1).
        Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': 1.1}, 'service': {'type': 'exponential', 'mean': "
                    + "1}, 'capacity': 2000, 'measures': ['meanInSystem']",
                "raw"
            )
            .Results[0]
            .AssertNear(1990);
    }

    [Test]
    public void What_the_long_run_forgets_does_not_count()
    {
        Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 1e7], 'values': "
                    + "[0.1, 0.5]}}, 'service': {'type': 'exponential', 'mean': 1}, 'initial': 500, 'measures': "
                    + "['meanWait']"
            )
            .Results[0]
            .AssertNear(1);
    }

    [Test]
    public void Two_replications_give_a_wide_interval_at_any_confidence([Values(0.9995, 1 - 1e-12)] double confidence)
    {
        var scenario = Samples.Read(Samples.Queue + ", 'horizon': {'time': 50}, 'measures': ['meanSojourn']");
        var estimate = Runs
            .Simulator.Run(
                scenario with
                {
                    Estimator = "raw",
                    Run = new() { Replications = 2, Confidence = confidence },
                }
            )
            .Results[0];

        // With one degree of freedom, Student's law is Cauchy's.
        Assert.That(
            (estimate.Upper - estimate.Value) / estimate.StandardError,
            Is.EqualTo(1 / Math.Tan(Math.PI * (1 - confidence) / 2)).Within(0.01).Percent
        );
    }

    [Test]
    public void Policies_with_the_same_arrivals_differ_in_them_by_exactly_nothing(
        [Values("raw", "auto")] string estimator
    )
    {
        var difference = Runs.Run(
            Samples.Queue
                + ", 'horizon': {'time': 50}, 'measures': ['arrivals'], "
                + "'policies': [{'name': 'a'}, {'name': 'b', 'discipline': 'sjf'}]",
            estimator
        ).Differences[0];

        Assert.That((difference.Value, difference.Lower, difference.Upper), Is.EqualTo((0.0, 0.0, 0.0)));
    }

    [Test]
    public void A_difference_is_no_noisier_than_under_raw(
        [Values("utilization", "throughput", "meanWait", "waitQuantile(0.9)")] string measure,
        [Values("'discipline': 'lifo'", "'capacity': 12", "'wrapUp': 0.001")] string change
    )
    {
        string members =
            $"{Samples.Queue}, 'horizon': {{'time': 50}}, 'measures': ['{measure}'], 'run': {{'replications': 2000}}, "
            + $"'policies': [{{'name': 'a'}}, {{'name': 'b', {change}}}]";

        Assert.That(
            Runs.Run(members).Differences[0].StandardError,
            Is.AtMost(1.001 * Runs.Run(members, "raw").Differences[0].StandardError)
        );
    }

    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 20}, 'service': {'type': 'lognormal', 'mean': 1, 'sd': 10}, "
            + "'servers': 'infinite', 'measures': ['meanSojourn']",
        1
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 240}, 'service': {'type': 'exponential', 'mean': 1}, 'servers': 200, "
            + "'patience': {'type': 'exponential', 'mean': 20}, 'measures': ['meanQueueLength']",
        800
    )]
    public void A_slow_model_takes_few_more_customers_than_plain_averaging_would_need(string members, double truth)
    {
        // For 1%, one endless chain would need 3.8 and 2.8 million.
        var estimate = Runs.Run(members).Results[0];

        estimate.AssertNear(truth);
        Assert.That(estimate.Customers, Is.AtMost(8e6));
    }

    [Test]
    public void A_policy_against_itself_differs_by_exactly_nothing()
    {
        var difference = Runs.Run(
            Samples.Queue + ", 'measures': ['meanWait'], 'policies': [{'name': 'a'}, {'name': 'b'}]"
        ).Differences[0];

        Assert.That((difference.Value, difference.Lower, difference.Upper), Is.EqualTo((0.0, 0.0, 0.0)));
    }

    [TestCase("lindley", "not valid with a finite capacity")]
    [TestCase("rqmc", "needs a finite horizon")]
    [TestCase("antithetic+rqmc", "cannot be joined")]
    [TestCase("auto+control", "cannot be joined")]
    [TestCase("contrl", "no estimator \"contrl\"")]
    public void An_estimator_that_does_not_apply_is_refused_with_the_reason(string estimator, string reason) =>
        Assert.That(Runs.Refusal(Samples.Queue + ", 'capacity': 3", estimator), Does.Contain(reason));

    [Test]
    public void An_estimator_that_needs_inversion_says_so() =>
        Assert.That(
            Runs.Refusal(
                Samples.Poisson + ", 'service': {'type': 'exponential', 'mean': 1, 'method': 'ziggurat'}",
                "antithetic"
            ),
            Does.Contain("inversion")
        );
}
