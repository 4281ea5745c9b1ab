namespace QueueSim.Tests.Estimation;

/// <summary>Models in which a few customers, or a few days, are owed much of the answer.</summary>
public class LongDelayTests
{
    private const string Exponential = "'service': {'type': 'exponential', 'mean': 0.5}";

    // The truths are from a transient Markov chain, and from Erlang's loss formula.
    [TestCase(
        $"'arrivals': {{'type': 'poisson', 'rate': 0.5}}, {Exponential}, 'horizon': {{'time': 7}}, "
            + "'servers': {'times': [0, 11], 'counts': [1, 0], 'period': 1000}, 'measures': ['meanWait']",
        0.2012
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 2}, 'service': {'type': 'exponential', 'mean': 1}, 'pools': "
            + "{'fast': {'servers': 9}, 'slow': {'servers': 100, 'speed': 0.001}}, 'servedBy': ['fast', 'slow'], "
            + "'measures': ['meanSojourn']",
        1.1908
    )]
    public void A_long_delay_that_few_meet_is_waited_for(string members, double truth)
    {
        var estimate = Runs.Run(members + ", 'run': {'precision': 0.04}").Results[0];

        estimate.AssertNear(truth);
        Assert.That(estimate.StandardError, Is.LessThan(0.03 * truth));
    }

    [Test]
    public void A_long_service_far_down_a_sequence_is_allowed_for()
    {
        // The 22nd customer comes with a chance of 0.0007, and alone adds 0.35 to the mean of the others' 0.73.
        string values = string.Join(", ", Enumerable.Range(1, 40).Select(place => place == 22 ? "5000" : "0.5"));
        var estimate = Runs.Run(
            $"'arrivals': {{'type': 'poisson', 'rate': 1}}, 'service': {{'type': 'sequence', 'values': [{values}]}}, "
                + "'horizon': {'time': 10}, 'measures': ['meanSojourn'], 'run': {'replications': 300}"
        ).Results[0];

        Assert.That(estimate.Upper, Is.GreaterThan(1.08));
    }

    [Test]
    public void A_rare_quiet_day_is_drawn_on_purpose([Range(1, 4)] int seed) =>
        Runs.Run(
                "'arrivals': {'type': 'poisson', 'rate': 3, 'rateFactor': {'type': 'discrete', 'values': [0.2, 1], "
                    + $"'probabilities': [0.01, 0.99]}}}}, {Exponential}, 'servers': 'infinite', 'horizon': "
                    + $"{{'time': 500}}, "
                    + $"'measures': ['arrivals'], 'run': {{'seed': {seed}}}"
            )
            .Results[0]
            .AssertNear(1488);

    [Test]
    public void One_who_stays_for_ages_does_not_blur_the_waits_of_others([Values("raw", "lindley")] string estimator) =>
        Runs.Run(
                "'arrivals': {'type': 'trace', 'times': [0, 0, 11]}, 'service': 1, 'patience': 1e20, 'horizon': "
                    + "{'time': 20}, "
                    + "'servers': {'times': [0, 10], 'counts': [1, 0]}, 'measures': ['serviceLevel(0.5)']",
                estimator
            )
            .Results[0]
            .AssertNear(1.0 / 3);

    [Test]
    public void The_recursion_does_not_follow_shifts_past_a_stop()
    {
        const string Members =
            "'arrivals': {'type': 'poisson', 'rate': 1}, 'service': 1e9, 'horizon': {'time': 20, 'atClose': 'stop'}, "
            + "'servers': {'times': [0, 5], 'counts': [1, 0], 'period': 10}, 'measures': ['meanWait'], "
            + "'run': {'replications': 200}";

        Assert.That(
            Runs.Run(Members, "lindley").Results[0].Value,
            Is.EqualTo(Runs.Run(Members, "raw").Results[0].Value).Within(1e-6)
        );
    }

    [Test]
    public void Customers_with_no_patience_may_all_come_at_time_0() =>
        Runs.Run(
                "'arrivals': {'type': 'trace', 'times': [0, 0, 0]}, 'service': 1, 'servers': 2, 'patience': 0, "
                    + "'measures': ['abandonProbability']",
                "raw"
            )
            .Results[0]
            .AssertNear(1.0 / 3);
}
