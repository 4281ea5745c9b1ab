using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Tests.Distributions;

namespace QueueSim.Numerics.Tests.Processes;

public class DependenceTests
{
    private const int Draws = 30_000;

    [TestCase("exponential", 0.6)]
    [TestCase("exponential", -0.6)]
    [TestCase("discrete", 0.97)]
    [TestCase("discrete", -0.8)]
    [TestCase("often zero", 0.3)]
    [TestCase("empirical", 0.5)]
    [TestCase("lognormal", 0.9)]
    public void ARTA_has_its_law_and_its_correlation_from_the_first_value(string name, double correlation) =>
        AssertPairs(new ArtaProcess(Laws.Named(name), correlation), Laws.Named(name), lag: 1, correlation);

    [Test]
    public void Score_correlations_match_the_closed_forms()
    {
        Distribution uniform = new UniformDistribution(0, 1),
            lognormal = new LognormalDistribution(0, 1),
            coin = new BinomialDistribution(1, 0.5);
        using var all = Assert.EnterMultipleScope();
        Assert.That(
            NormalCopula.ScoreCorrelation(uniform, uniform, -0.7, ""),
            Is.EqualTo(2 * Math.Sin(Math.PI * -0.7 / 6)).Within(1e-5)
        );
        Assert.That(
            NormalCopula.ScoreCorrelation(lognormal, lognormal, 0.5, ""),
            Is.EqualTo(Math.Log(1 + 0.5 * (Math.E - 1))).Within(1e-5)
        );
        Assert.That(
            NormalCopula.ScoreCorrelation(coin, coin, 0.97, ""),
            Is.EqualTo(Math.Sin(Math.PI * 0.97 / 2)).Within(1e-5)
        );
    }

    [Test]
    public void A_correlation_out_of_reach_is_refused_with_the_range()
    {
        // The exponential's least correlation is 1 − π²/6.
        Assert.That(
            () => new ArtaProcess(new ExponentialDistribution(3), -0.7),
            Throws.ArgumentException.With.Message.Contains("between -0.6449 and 1")
        );
        Assert.That(
            () => new ArtaProcess(new ParetoDistribution(2, 1), 0.1),
            Throws.ArgumentException.With.Message.Contains("variance")
        );
        Assert.That(
            () => new ArtaProcess(new DeterministicDistribution(1), 0.1),
            Throws.ArgumentException.With.Message.Contains("variance")
        );
    }

    [Test]
    public void An_ARTA_path_is_the_same_however_it_is_cut_into_blocks()
    {
        var process = new ArtaProcess(Laws.Named("gamma 2.5"), 0.5);
        double[] block = Laws.Uniforms(100);
        double state = double.NaN;
        process.Correlate(block.AsSpan(..37), ref state);
        process.Correlate(block.AsSpan(37..), ref state);
        Assert.That(block, Is.EqualTo(process.Path(new RandomStream(1)).Take(100)));
    }

    [TestCase(0.7, 0)]
    [TestCase(0, -0.5)]
    [TestCase(0.6, 0.4)]
    public void ARMA_has_its_variance_and_correlations(double phi, double theta)
    {
        double spread = 1 + 2 * phi * theta + theta * theta,
            lagOne = (1 + phi * theta) * (phi + theta) / spread;
        var (process, law) = (
            new ArmaProcess([phi], [theta], mean: 5, noiseSd: 2),
            new NormalDistribution(5, 2 * Math.Sqrt(spread / (1 - phi * phi)))
        );
        AssertPairs(process, law, lag: 1, lagOne);
        AssertPairs(process, law, lag: 3, lagOne * phi * phi);
    }

    [Test]
    public void A_second_order_autoregression_meets_the_Yule_Walker_equations() =>
        AssertPairs(
            new ArmaProcess([0.5, 0.3], []),
            new NormalDistribution(0, Math.Sqrt(0.7 / (1.3 * (0.49 - 0.25)))),
            lag: 1,
            0.5 / 0.7
        );

    [TestCase(1.0)]
    [TestCase(0.6, 0.6)]
    public void An_autoregression_with_no_steady_state_is_refused(params double[] coefficients) =>
        Assert.That(
            () => new ArmaProcess(coefficients, []),
            Throws.ArgumentException.With.Message.Contains("no steady state")
        );

    [Test]
    public void EAR_is_exponential_with_geometric_correlations() =>
        AssertPairs(new EarProcess(2, 0.7), new ExponentialDistribution(2), lag: 2, 0.49);

    // For a step d on the unstitched circle the correlation of uniforms is 1 − 6 |d| + 6 d².
    [TestCase(false, 1)]
    [TestCase(true, -1)]
    public void TES_keeps_its_law_and_has_the_correlation_of_its_steps(bool alternating, int sign)
    {
        UniformDistribution uniform = new(0, 1),
            step = new(-0.1, 0.1);
        AssertPairs(new TesProcess(uniform, step, stitching: 1, alternating), uniform, lag: 1, sign * (1 - 0.3 + 0.02));
        var (stitched, source) = (
            new TesProcess(Laws.Named("exponential"), step, stitching: 0.3, alternating),
            new RandomStream(2)
        );
        Sampled.AssertFollows(
            Laws.Named("exponential"),
            [.. Enumerable.Range(0, Draws).Select(_ => stitched.Path(source).ElementAt(3))]
        );
    }

    [Test]
    public void Normal_and_lognormal_vectors_have_their_laws_and_correlations()
    {
        double[][] covariances =
        [
            [0.25, -0.12],
            [-0.12, 0.16],
        ];
        AssertPairs(
            RandomVector.Normal([1, 2], covariances).Sample,
            new NormalDistribution(1, 0.5),
            new NormalDistribution(2, 0.4),
            -0.6
        );
        AssertPairs(
            RandomVector.Lognormal([1, 2], covariances).Sample,
            new LognormalDistribution(1, 0.5),
            new LognormalDistribution(2, 0.4),
            (Math.Exp(-0.12) - 1) / Math.Sqrt((Math.Exp(0.25) - 1) * (Math.Exp(0.16) - 1))
        );
    }

    [Test]
    public void A_singular_covariance_matrix_ties_the_values_together()
    {
        double[] values = RandomVector
            .Normal(
                [0, 0, 0],
                [
                    [1, 1, 0],
                    [1, 1, 0],
                    [0, 0, 4],
                ]
            )
            .Sample(new RandomStream(1));
        Assert.That(values[1], Is.EqualTo(values[0]).And.Not.EqualTo(values[2]));
    }

    [Test]
    public void Gammas_and_mixed_laws_reach_their_correlations()
    {
        GammaDistribution first = new(2, 3),
            second = new(8, 0.5);
        AssertPairs(RandomVector.CorrelatedGammas(first, second, 0.5).Sample, first, second, 0.5);
        AssertPairs(
            RandomVector
                .Norta(
                    [first, Laws.Named("poisson 2")],
                    [
                        [1, -0.7],
                        [-0.7, 1],
                    ]
                )
                .Sample,
            first,
            Laws.Named("poisson 2"),
            -0.7
        );
        Assert.That(
            () => RandomVector.CorrelatedGammas(first, second, 0.6),
            Throws.ArgumentException.With.Message.Contains("from 0 to 0.5")
        );
    }

    [Test]
    public void Impossible_matrices_are_refused()
    {
        double[][] opposed =
        [
            [1, -0.6, -0.6],
            [-0.6, 1, -0.6],
            [-0.6, -0.6, 1],
        ];
        var law = Laws.Named("uniform");
        Assert.That(
            () => RandomVector.Normal([0, 0, 0], opposed),
            Throws.ArgumentException.With.Message.Contains("semidefinite")
        );
        Assert.That(
            () => RandomVector.Norta([law, law, law], opposed),
            Throws.ArgumentException.With.Message.Contains("all at once")
        );
        Assert.That(
            () =>
                RandomVector.Normal(
                    [0, 0],
                    [
                        [1, 0.2],
                        [0.3, 1],
                    ]
                ),
            Throws.ArgumentException.With.Message.Contains("symmetric")
        );
    }

    [Test]
    public void Brownian_motion_has_normal_values_with_the_correlation_of_their_shared_past()
    {
        var motion = new BrownianMotion(drift: 0.1, volatility: 0.2);
        AssertPairs(
            source => [.. motion.Path([1, 4], source)],
            new NormalDistribution(0.1, 0.2),
            new NormalDistribution(0.4, 0.4),
            0.5
        );
        Assert.That(
            motion.GeometricPath(3, [0, 2], new RandomStream(1)),
            Is.EqualTo(motion.Path([0, 2], new RandomStream(1)).Select(x => 3 * Math.Exp(x)))
        );
    }

    private static void AssertPairs(TimeSeries series, Distribution law, int lag, double correlation) =>
        AssertPairs(
            source => series.Path(source).Take(lag + 1).ToArray() is var path ? [path[0], path[lag]] : [],
            law,
            law,
            correlation
        );

    private static void AssertPairs(
        Func<IUniformSource, double[]> draw,
        Distribution first,
        Distribution second,
        double correlation
    )
    {
        var source = new RandomStream(1);
        double[][] pairs = [.. Enumerable.Range(0, Draws).Select(_ => draw(source))];
        Sampled.AssertFollows(first, [.. pairs.Select(pair => pair[0])]);
        Sampled.AssertFollows(second, [.. pairs.Select(pair => pair[1])]);
        Sampled.AssertCorrelation(pairs, first, second, correlation);
    }
}
