using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimators;

/// <summary>
/// Each estimator at the edges of its assumptions, against plain averages of a longer run on other random numbers.
/// </summary>
public class EstimatorAgreementTests
{
    private const string Exponential = "'service': {'type': 'exponential', 'mean': 1}";
    private const string Gamma = "'service': {'type': 'gamma', 'mean': 1, 'sd': 0.6}";
    private const string Rush =
        "'arrivals': {'type': 'poisson', 'rate': {'type': 'steps', 'times': [0, 3, 6], 'values': "
        + "[1, 4, 0.5]}, 'rateFactor': {'type': 'uniform', 'min': 0.5, 'max': 1.5}}";
    private const string Batches =
        "'arrivals': {'type': 'poisson', 'rate': 0.3, 'batch': {'type': 'geometric', 'p': 0.5}}";
    private const string Day = "'horizon': {'time': 8}";

    [TestCase(
        $"{Rush}, {Gamma}, {Day}, 'servers': 2, 'waitingRoom': 1, 'balking': [0, 0.3], 'initial': "
            + "5, 'measures': ['lost', 'lossProbability']",
        "conditioning",
        new[] { 1.3, 1.05 }
    )]
    [TestCase(
        $"{Rush}, {Exponential}, {Day}, 'servers': 2, 'capacity': 6, 'measures': "
            + "['meanWait', 'waitExceeds(1)', 'serviceLevel(1)', 'sojournExceeds(2)']",
        "conditioning",
        new[] { 2.0, 1.8, 1.3, 2.0 }
    )]
    [TestCase(
        $"{Batches}, {Gamma}, {Day}, 'measures': ['meanWait', 'totalSojourn', 'sojournExceeds(2)']",
        "conditioning",
        new[] { 1.1, 1.1, 1.2 }
    )]
    [TestCase(
        $"{Batches}, {Gamma}, {Day}, 'patience': 2, 'discipline': 'lifo', 'measures': "
            + "['meanSojourn', 'sojournExceeds(1.5)']",
        "conditioning",
        new[] { 2.0, 1.4 }
    )]
    [TestCase(
        $"{Batches}, {Gamma}, 'horizon': {{'time': 8, 'atClose': 'continue'}}, 'measures': ['overtime']",
        "lindley+conditioning+control",
        new[] { 7.0 }
    )]
    [TestCase(
        $"'arrivals': {{'type': 'renewal', 'interarrival': {{'type': 'discrete', 'values': "
            + $"[1, 3], 'probabilities': [0.5, 0.5]}}}}, {Gamma}, {Day}, 'measures': ['arrivals']",
        "conditioning",
        new[] { 18.0 }
    )]
    [TestCase(
        $"{Rush}, {Exponential}, {Day}, 'servers': {{'times': [0, 4], 'counts': [3, 1]}}, 'patience': "
            + $"{{'type': 'exponential', 'mean': 2}}, 'initial': 2, 'measures': ['abandoned', 'meanWait']",
        "control",
        new[] { 30.0, 18.0 }
    )]
    [TestCase(
        $"{Rush}, {Exponential}, 'horizon': {{'time': 8, 'atClose': 'stop'}}, 'discipline': 'ps', 'measures': "
            + "['inSystemAtClose', 'meanWait']",
        "stratified+control",
        new[] { 200.0, 5.0 }
    )]
    [TestCase(
        $"{Rush}, {Gamma}, {Day}, 'discipline': 'srpt', 'wrapUp': 0.1, 'measures': ['meanWait', 'waitQuantile(0.9)']",
        "antithetic+control",
        new[] { 12.0, 3.5 }
    )]
    [TestCase(
        $"{Batches}, {Gamma}, {Day}, 'servers': 2, 'measures': ['meanWait', 'waitExceeds(0.5)', 'waitQuantile(0.9)']",
        "lindley+control",
        new[] { 1.9, 1.6, 1.3 }
    )]
    [TestCase(
        $"{Samples.Queue}, 'horizon': {{'customers': 9}}, 'stations': {{'a': {{'next': {{'b': 0.6}}}}, 'b': "
            + $"{{'next': {{'a': 0.3}}}}}}, 'measures': ['totalWait', 'makespan']",
        "control",
        new[] { 400.0, 130.0 }
    )]
    [TestCase($"{Rush}, {Gamma}, {Day}, 'servers': 2, 'measures': ['meanWait']", "stratifiedNeyman", new[] { 1.2 })]
    [TestCase(
        $"{Batches}, {Gamma}, {Day}, 'dispatch': 'random', 'servers': 2, 'measures': ['meanWait']",
        "postStratified+control",
        new[] { 1.1 }
    )]
    [TestCase(
        $"{Rush}, {Gamma}, {Day}, 'patience': {{'type': 'exponential', 'mean': 2}}, 'measures': "
            + "['meanWait', 'abandonProbability']",
        "rqmc",
        new[] { 1.3, 3.0 }
    )]
    public void It_agrees_with_plain_averages_and_gains(string members, string estimator, double[] leastGains)
    {
        var plain = Runs.Run(members + ", 'run': {'replications': 60000, 'seed': 2}", "raw").Results;
        foreach (
            var (estimate, reference, gain) in Runs.Run(members + ", 'run': {'replications': 12000}", estimator)
                .Results.Zip(plain, leastGains)
        )
        {
            estimate.AssertAgrees(reference);
            Assert.That(estimate.VarianceRatio, Is.AtLeast(gain), estimate.Measure);
        }
    }

    [TestCase("'service': {'type': 'discrete', 'values': [1, 2], 'probabilities': [0.9999999, 0.0000001]}", 2)]
    [TestCase(Exponential + ", 'patience': {'type': 'exponential', 'mean': 1e9}", 4)]
    [TestCase(Exponential + ", 'stations': {'a': {'next': {'b': 1e-8}}, 'b': {}}", 4)]
    public void An_outcome_that_the_run_never_meets_makes_no_false_control(string members, double truth) =>
        Runs.Run(
                $"'arrivals': {{'type': 'poisson', 'rate': 0.8}}, {members}, 'measures': ['meanWait'], 'run': "
                    + $"{{'customers': 200000}}"
            )
            .Results[0]
            .AssertNear(truth);

    [Test]
    public void Servers_that_each_share_among_their_own_line_are_separate_queues(
        [Values("raw", "auto")] string estimator
    )
    {
        var results = Runs.Run(
            $"'arrivals': {{'type': 'poisson', 'rate': 0.8}}, {Exponential}, 'discipline': 'ps', 'servers': "
                + "2, 'dispatch': 'random', 'measures': ['meanSojourn', 'utilization']",
            estimator
        ).Results;

        results[0].AssertNear(1 / 0.6);
        results[1].AssertNear(0.4);
    }

    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 102}, 'servers': 100, 'patience': {'type': "
            + "'exponential', 'mean': 1}, 'measures': ['abandonProbability']",
        0.049917976
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.9}, 'capacity': 5, 'measures': ['lossProbability']",
        0.12602255
    )]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.4}, 'stations': {'a': {'next': 'b'}, 'b': {'next': {'a': "
            + "0.5}}}, 'measures': ['meanSojourn']",
        20
    )]
    public void Auto_gains_fivefold_on_the_calendar(string members, double truth)
    {
        var estimate = Runs.Run($"{members}, {Exponential}, 'run': {{'customers': 500000}}").Results[0];

        estimate.AssertNear(truth);
        Assert.That(estimate.VarianceRatio, Is.AtLeast(5));
    }
}
