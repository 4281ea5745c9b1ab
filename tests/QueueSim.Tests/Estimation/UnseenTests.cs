using QueueSim.Estimation;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests.Estimation;

/// <summary>
/// Runs too short to meet what a part of the answer is owed to. Each truth is from a formula or from the model's Markov
/// chain.
/// </summary>
public class UnseenTests
{
    private const string Service = "'service': {'type': 'exponential', 'mean': 1}";
    private const string Queue = "'arrivals': {'type': 'poisson', 'rate': 0.4}, " + Service;
    private const string Batches =
        "'arrivals': {'type': 'poisson', 'rate': 0.4, 'batch': "
        + "{'type': 'discrete', 'values': [1, 1000], 'probabilities': [0.999999, 0.000001]}}, "
        + Service;

    private const string Days =
        "'servers': 2, 'horizon': {'time': 10}, "
        + Service
        + ", 'arrivals': {'type': 'poisson', 'rate': 1, 'rateFactor': "
        + "{'type': 'discrete', 'values': [1, 8], 'probabilities': [0.995, 0.005]}}, 'run': {'replications': 50}";

    private const string Short = ", 'run': {'customers': 10000}";

    [TestCase(
        Queue
            + ", 'wrapUp': {'type': 'hyperexponential', 'probabilities': [0.999999, 0.000001], 'means': [0.1, 1000]}"
            + Short,
        "meanWait",
        1.509
    )]
    [TestCase(Batches + Short, "meanWait", 1.500)]
    [TestCase(Days, "meanWait", 0.799)]
    [TestCase(
        "'arrivals': {'type': 'poisson', 'rate': 0.4}, 'service': {'type': 'discrete', 'values': "
            + "[1, 100001], 'probabilities': [0.999999, 0.000001]}"
            + Short,
        "utilization",
        0.44
    )]
    [TestCase(
        Service
            + ", 'arrivals': {'type': 'renewal', 'interarrival': "
            + "{'type': 'hyperexponential', 'probabilities': [0.999999, 0.000001], 'means': [1.5, 500001.5]}}"
            + Short,
        "throughput",
        0.5
    )]
    public void The_interval_allows_for_rare_draws_of_any_law(string members, string measure, double truth)
    {
        Estimate estimate = Runs.Run($"{members}, 'measures': ['{measure}']").Results[0];

        Assert.That(
            truth,
            Is.InRange(estimate.Lower / 1.05, estimate.Upper * 1.05),
            "the allowance is rough, but of the right size"
        );
    }

    [Test]
    public void Very_variable_think_times_do_not_mislead_the_controls()
    {
        // A closed queue with one exponential server depends on its think times only through their mean.
        const string Model =
            "'arrivals': {'type': 'population', 'size': 5, 'think': {'type': 'lognormal', 'mean': 4, 'sd': 30}}, "
            + Service;

        AssertCovers(Model, "meanWait", 1.24272, "'customers': 400000", seeds: 40);
    }

    [Test]
    public void Controls_that_rest_on_a_few_events_do_not_narrow_the_interval()
    {
        // About six of these days see a second customer come while the first is inside.
        const string Model =
            "'arrivals': {'type': 'poisson', 'rate': 0.05}, 'capacity': 3, 'horizon': {'time': 2}, " + Service;

        AssertCovers(Model, "meanInSystem", 0.028654, "'replications': 2000", seeds: 200);
    }

    private static void AssertCovers(string model, string measure, double truth, string size, int seeds) =>
        Assert.That(
            Runs.Simulator.Coverage(
                Samples.Read($"{model}, 'measures': ['{measure}'], 'run': {{{size}}}"),
                truth,
                seeds
            ),
            Is.AtLeast(Runs.LeastCoverage(seeds))
        );
}
