using MathNet.Numerics.Statistics;

namespace QueueSim.Tests.Simulation;

public class GapCorrelationTests
{
    private const string Poisson = "'arrivals': {'type': 'poisson', 'rate': 0.5}";

    [TestCase(Poisson, 0, 0.6)]
    [TestCase("'arrivals': {'type': 'renewal', 'interarrival': {'type': 'uniform', 'min': 1, 'max': 3}}", 3, -0.7)]
    public void A_service_keeps_its_law_and_has_its_correlation_with_the_gap_before_it(
        string arrivals,
        int initial,
        double correlation
    )
    {
        const int Customers = 40_000;
        var rows = Runs.Trace(
            $"{arrivals}, 'initial': {initial}, 'horizon': {{'customers': {Customers}}}, 'service': "
                + $"{{'type': 'gamma', 'mean': 1, 'sd': 0.5, 'gapCorrelation': {correlation}}}"
        );
        double[] gaps = [.. rows.Zip(rows.Skip(1), (last, row) => row.Arrival - last.Arrival).Skip(initial)],
            services = [.. rows.Skip(initial + 1).Select(row => row.Service)];

        double error = 4.5 / Math.Sqrt(Customers);
        Assert.That(Correlation.Pearson(gaps, services), Is.EqualTo(correlation).Within(error));
        Assert.That(Correlation.Pearson(gaps[1..], services[..^1]), Is.EqualTo(0).Within(error));
        Assert.That(services.Mean(), Is.EqualTo(1).Within(0.5 * error));
        Assert.That(services.StandardDeviation(), Is.EqualTo(0.5).Within(0.5 * error));
    }

    // With a service that is half the gap before it, W' = max(W + (A - 2A') / 2, 0), which is run here on its own.
    [Test]
    public void A_near_perfect_correlation_gives_the_wait_of_services_that_copy_their_gaps(
        [Values("auto", "antithetic")] string estimator
    )
    {
        var random = new Numerics.Random.RandomStream(7);
        double wait = 0,
            gap = 0,
            sum = 0;
        const int Customers = 4_000_000;
        for (int i = 0; i < Customers; i++)
        {
            double next = -2 * Math.Log(random.NextUniform());
            (wait, gap) = (Math.Max(wait + gap / 2 - next, 0), next);
            sum += wait;
        }

        var estimate = Runs.Run(
            Poisson
                + ", 'service': {'type': 'exponential', 'mean': 1, 'gapCorrelation': 0.9999}, "
                + "'measures': ['meanWait'], 'run': {'customers': 200000}",
            estimator
        ).Results[0];

        estimate.AssertNear(sum / Customers);
        Assert.That(estimate.Exact, Is.Null);
    }

    [TestCase(Poisson, "'service': {'type': 'exponential', 'mean': 1, 'gapCorrelation': -0.7}", "-0.6449 and 1")]
    [TestCase(Poisson, "'service': {'type': 'sequence', 'values': [1, 2], 'gapCorrelation': 0.2}", "random service")]
    [TestCase(Poisson, "'service': 1, 'patience': {'type': 'exponential', 'mean': 1, 'gapCorrelation': 0.2}", "Only")]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.1, 'batch': 2}",
        "'service': {'type': 'exponential', 'mean': 1, 'gapCorrelation': 0.2}",
        "no batch"
    )]
    public void A_correlation_that_cannot_be_had_is_refused(string arrivals, string rest, string reason) =>
        Assert.That(Runs.Refusal($"{arrivals}, {rest}"), Does.Contain(reason));
}
