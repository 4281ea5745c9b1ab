using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;

namespace QueueSim.Numerics.Tests.Distributions;

public class ParameterTests
{
    private static readonly ExponentialDistribution Unit = new(1);

    private static readonly Dictionary<string, Func<object>> Mistakes = new()
    {
        ["mean must be greater than 0, not -1."] = () => new ExponentialDistribution(-1),
        ["sd must be greater than 0, not NaN."] = () => GammaDistribution.FromMoments(1, double.NaN),
        ["max must be greater than min, not 1."] = () => new UniformDistribution(2, 1),
        ["mode must be from min to max, not 5."] = () => new TriangularDistribution(0, 5, 4),
        ["probabilities must add up to 1, not 0.9."] = () => new DiscreteDistribution([1, 2], [0.5, 0.4]),
        ["values must hold at least one number."] = () => DiscreteDistribution.Empirical([]),
        ["rank must be from 1 to the count, not 4."] = () => new OrderStatisticDistribution(Unit, 4, 3),
        ["The distribution has no probability from -2 to -1"] = () => new TruncatedDistribution(Unit, -2, -1),
        ["A hazard rate must not stay at 0"] = () => new HazardDistribution(new StepRate([0, 1], [1, 0])),
        ["each of the times must be later than the one before, not 1."] = () => new StepRate([0, 1, 1], [1, 2, 3]),
        ["cumulative must start at 0 and end at 1."] = () => new BezierDistribution([0, 1], [0, 0.9]),
        ["This law has no method 'polar'. It has: inversion, vonNeumann, ziggurat."] = () => Unit.Sampler("polar"),
        ["A probability must be from 0 to 1"] = () => new CustomDistribution(x => x * x + 2).Quantile(0.5),
    };

    private static IEnumerable<string> Messages => Mistakes.Keys;

    [TestCaseSource(nameof(Messages))]
    public void A_bad_parameter_is_refused_in_words_for_users(string message) =>
        Assert.That(() => Mistakes[message](), Throws.ArgumentException.With.Message.StartsWith(message));

    [Test]
    public void A_law_made_from_moments_has_them([Values(1e-4, 0.01, 0.5, 1, 3, 50)] double sd)
    {
        Distribution[] laws =
        [
            GammaDistribution.FromMoments(2, 2 * sd),
            WeibullDistribution.FromMoments(2, 2 * sd),
            LognormalDistribution.FromMoments(2, 2 * sd),
        ];
        Assert.That(laws.Select(law => law.Mean), Is.All.EqualTo(2).Within(1e-8).Percent);
        Assert.That(laws.Select(law => law.Variance), Is.All.EqualTo(4 * sd * sd).Within(1e-8).Percent);
    }

    [Test]
    public void A_tail_that_barely_allows_a_moment_still_gives_it()
    {
        var (cut, exact) = (
            new TruncatedDistribution(new ParetoDistribution(2.01, 1), min: 3),
            new ParetoDistribution(2.01, 3)
        );
        Assert.That(
            new[] { cut.Mean, cut.Variance, cut.Moment(3) },
            Is.EqualTo(new[] { exact.Mean, exact.Variance, double.PositiveInfinity }).Within(1e-7).Percent
        );
    }

    [Test]
    public void Laws_at_the_edge_of_their_range_are_constants()
    {
        Distribution[] ones =
        [
            new GeometricDistribution(1),
            new BinomialDistribution(1, 1),
            new NegativeBinomialDistribution(1, 1),
            new DiscreteUniformDistribution(1, 1),
            new HypergeometricDistribution(1, 1, 1),
            DiscreteDistribution.Empirical([1, 1]),
            new TruncatedDistribution(new PoissonDistribution(3), 1, 1),
            new SumDistribution([new PoissonDistribution(0), new DeterministicDistribution(1)]),
            new OrderStatisticDistribution(new DeterministicDistribution(1), 1, 2),
        ];
        foreach (var law in ones)
        {
            double[] facts =
            [
                law.Minimum,
                law.Maximum,
                law.Mean,
                law.Variance + 1,
                law.Transform(0.3),
                law.Quantile(0.9),
                law.Density(1),
                law.LogMgf(1),
                law.Tilt(-2).Mean,
            ];
            Assert.That(facts, Is.All.EqualTo(1).Within(1e-13), law.ToString());
        }
    }

    [Test]
    public void A_sum_with_a_long_list_of_values_keeps_its_documented_accuracy()
    {
        double[] observed = Laws.Observations(3000);
        var sum = new SumDistribution([DiscreteDistribution.Empirical(observed), Unit]);
        double[] uniforms = [0.01, 0.3, 0.6, 0.999];
        Assert.That(
            uniforms.Select(sum.Transform).Select(x => observed.Average(value => Unit.Cdf(x - value))),
            Is.EqualTo(uniforms).Within(1e-5)
        );
    }

    // Points in a straight line give the uniform law, but with a thousand bends to cope with.
    [Test]
    public void A_sum_with_a_long_interpolated_law_keeps_its_documented_accuracy([Values(0.5, 8)] double width)
    {
        var sum = new SumDistribution([
            InterpolatedDistribution.Empirical([.. Enumerable.Range(0, 1001).Select(i => width * i / 1000)]),
            Unit,
        ]);
        double[] uniforms = [0.01, 0.3, 0.6, 0.999];
        Assert.That(
            uniforms
                .Select(sum.Transform)
                .Select(x => 1 - (Unit.ExpectedExcess(x - width) - Unit.ExpectedExcess(x)) / width),
            Is.EqualTo(uniforms).Within(2e-5)
        );
    }

    [Test]
    public void A_sum_of_many_unlike_terms_has_the_mean_of_its_terms()
    {
        var sum = new SumDistribution([
            .. Enumerable.Range(1, 24).Select(i => new TriangularDistribution(i, 1.37 * i, Math.PI * i)),
        ]);
        Assert.That(sum.Minimum + sum.ExpectedExcess(sum.Minimum + 1) + 1, Is.EqualTo(sum.Mean).Within(1e-8).Percent);
    }

    [Test]
    public void Scores_in_blocks_agree_with_the_scalar_functions()
    {
        double[] scores = [.. Enumerable.Range(-800, 1601).Select(i => i / 100.0)],
            uniforms = [.. scores];
        NormalScore.Cdf(uniforms);
        Assert.That(uniforms, Is.EqualTo(scores.Select(NormalScore.Cdf)).Within(1e-10).Percent);
        NormalScore.Quantile(uniforms);
        Assert.That(uniforms[200..1000], Is.EqualTo(scores[200..1000]).Within(1e-10));
    }
}
