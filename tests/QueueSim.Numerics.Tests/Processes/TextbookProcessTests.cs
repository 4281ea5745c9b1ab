using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Processes;

public class TextbookProcessTests
{
    private static readonly ExponentialDistribution Unit = new(1);

    [TestCase(0.4, 0.7)]
    [TestCase(3.5, 0.7)]
    [TestCase(3.5, 0)]
    public void The_gamma_process_keeps_its_law_and_its_correlations_fall_geometrically(double shape, double rho)
    {
        var law = new GammaDistribution(shape, 2);
        double[][] paths = Paths(new GarProcess(law, rho).Path, 6);
        Sampled.AssertFollows(law, [.. paths.Select(path => path[5])]);
        Sampled.AssertCorrelation(paths, law, law, rho);
        Sampled.AssertCorrelation(paths.Select(path => new[] { path[2], path[5] }), law, law, Math.Pow(rho, 3));
    }

    [Test]
    public void ARTA_of_order_three_has_its_law_and_its_correlations_at_the_start_and_later([Values(0, 7)] int from)
    {
        double[] correlations = [0.5, 0.1, -0.2];
        double[][] paths = Paths(new HigherOrderArtaProcess(Unit, correlations).Path, from + 4);
        for (int lag = 1; lag <= 3; lag++)
        {
            Sampled.AssertFollows(Unit, [.. paths.Select(path => path[from + lag])]);
            Sampled.AssertCorrelation(
                paths.Select(path => new[] { path[from], path[from + lag] }),
                Unit,
                Unit,
                correlations[lag - 1]
            );
        }
    }

    [Test]
    public void ARTA_refuses_correlations_that_exclude_each_other() =>
        Assert.That(
            () => new HigherOrderArtaProcess(Unit, [0.9, 0.1]),
            Throws.ArgumentException.With.Message.Contains("lag 2")
        );

    [Test]
    public void ARIMA_sums_its_differences()
    {
        // Ten differences of MA(1) hold nine shocks with weight 1.5, and two at the ends with 1 and 0.5.
        double[][] once = Paths(new ArimaProcess(new ArmaProcess([], [0.5], mean: 2), start: 100).Path, 10);
        Sampled.AssertFollows(
            new NormalDistribution(120, Math.Sqrt(9 * 2.25 + 1.25)),
            [.. once.Select(path => path[9])]
        );

        // White noise summed twice has the weights 1 to 10.
        double[][] twice = Paths(new ArimaProcess(new ArmaProcess([], []), order: 2).Path, 10);
        Sampled.AssertFollows(new NormalDistribution(0, Math.Sqrt(385)), [.. twice.Select(path => path[9])]);
    }

    [Test]
    public void A_renewal_process_has_its_renewal_function()
    {
        var gap = new GammaDistribution(2, 1);
        double[][] counts = Paths(source => [PointProcess.Renewal(gap, source).TakeWhile(time => time < 3).Count()], 1);
        Sampled.AssertMean(counts.Select(count => count[0]), 1.5 - (1 - Math.Exp(-6)) / 4);
    }

    [Test]
    public void Superposed_Poisson_processes_add_their_rates()
    {
        double[][] paths = Paths(
            source =>
                PointProcess.Superposition(
                    PointProcess.Renewal(Unit, source),
                    PoissonProcess.OnLine(new ConstantRate(3), 100, source)
                ),
            3
        );
        Sampled.AssertFollows(new GammaDistribution(3, 0.25), [.. paths.Select(path => path[2])]);
        Assert.That(PointProcess.Superposition([1, 4], [2, 5, 6]), Is.Ordered.And.Exactly(5).Items);
    }

    [Test]
    public void A_vector_drawn_from_conditional_laws_has_the_joint_law()
    {
        // A uniform share of a gamma(2) value is exponential, and so is the rest.
        var vector = RandomVector.Sequential(2, known =>
            known is [var total] ? new UniformDistribution(0, total) : new GammaDistribution(2, 1)
        );
        double[][] pairs =
        [
            .. Paths(vector.Sample, 2, count: 3000).Select(pair => new[] { pair[1], pair[0] - pair[1] }),
        ];
        Sampled.AssertFollows(Unit, [.. pairs.Select(pair => pair[0])]);
        Sampled.AssertCorrelation(pairs, Unit, Unit, 0);
    }

    [Test]
    public void Unequal_trials_have_their_law_and_can_be_drawn_given_their_successes()
    {
        double[] chances = [0.2, 0.5, 0.9],
            law = [0.04, 0.41, 0.46, 0.09];
        Assert.That(DiscreteDistribution.Successes(chances).Probabilities, Is.EqualTo(law).Within(1e-15));
        double[][] outcomes = Paths(RandomVector.TrialsGiven(chances, 2).Sample, 3);
        Assert.That(outcomes.Select(outcome => outcome.Sum()), Is.All.EqualTo(2));
        Sampled.AssertMean(outcomes.Select(outcome => 1 - outcome[0]), 0.8 * 0.5 * 0.9 / 0.46);
        Sampled.AssertMean(outcomes.Select(outcome => 1 - outcome[2]), 0.2 * 0.5 * 0.1 / 0.46);
        Assert.That(() => RandomVector.TrialsGiven(chances, 4), Throws.ArgumentException);
    }

    private static double[][] Paths(Func<IUniformSource, IEnumerable<double>> path, int length, int count = 30_000)
    {
        var source = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => path(source).Take(length).ToArray())];
    }
}
