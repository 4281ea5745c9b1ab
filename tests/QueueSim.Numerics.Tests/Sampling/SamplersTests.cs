using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Tests.Sampling;

public class SamplersTests
{
    private static readonly UniformDistribution Uniform = new(0, 1);

    [Test]
    public void Rejection_draws_from_the_density_and_a_squeeze_spares_its_calls()
    {
        int calls = 0;
        double Density(double x)
        {
            calls++;
            return x * (1 - x);
        }

        Sampled.AssertFollows(
            new BetaDistribution(2, 2),
            Draws(Samplers.Rejection(Density, Uniform, 0.25, squeeze: x => Math.Min(x, 1 - x) / 2))
        );
        Assert.That(calls, Is.LessThan(0.8 * 30_000), "without the squeeze a value takes 1.5 calls, and with it 0.75");
    }

    [Test]
    public void Rejection_works_for_a_discrete_law() =>
        Sampled.AssertFollows(
            new DiscreteDistribution([1, 2, 3, 4], [0.1, 0.2, 0.3, 0.4]),
            Draws(Samplers.Rejection(k => k, new DiscreteUniformDistribution(1, 4), 16))
        );

    [Test]
    public void The_hazard_rate_method_gives_the_lifetime() =>
        Sampled.AssertFollows(new GammaDistribution(2, 1), Draws(Samplers.HazardRate(t => t / (1 + t), 1)));

    [Test]
    public void A_bound_that_is_too_small_is_found_out()
    {
        Assert.That(
            () => Draws(Samplers.Rejection(x => 2 * x, Uniform, 1.9)),
            Throws.ArgumentException.With.Message.Contains("too small")
        );
        Assert.That(
            () => Draws(Samplers.HazardRate(t => t, 1)),
            Throws.ArgumentException.With.Message.Contains("too small")
        );
    }

    [Test]
    public void The_ziggurats_are_right_in_their_tails_and_layers([Values] bool normal)
    {
        Distribution law = normal ? NormalDistribution.Standard : new ExponentialDistribution(1);
        double[] values = Draws(law.Sampler("ziggurat"), 1_000_000);
        double far = law.SurvivalQuantile(5e-5);
        Sampled.AssertFollows(law, values);
        Sampled.AssertMean(values.Select(x => x * x), law.Moment(2));
        Sampled.AssertMean(values.Select(x => x > far ? 1.0 : 0), 5e-5);
    }

    [Test]
    public void Every_permutation_and_every_subset_is_equally_likely()
    {
        var source = new RandomStream(1);
        void AssertEven(Func<int[]> draw, int outcomes)
        {
            int[] counts =
            [
                .. Enumerable
                    .Range(0, 1000 * outcomes)
                    .CountBy(_ => string.Join(',', draw()))
                    .Select(pair => pair.Value),
            ];
            Assert.That(counts, Has.Length.EqualTo(outcomes).And.All.EqualTo(1000).Within(4.5 * Math.Sqrt(1000)));
        }

        AssertEven(() => source.Permutation(4), 24);
        AssertEven(() => [.. source.Shuffled(Enumerable.Range(0, 4))], 24);
        AssertEven(() => source.Subset(6, 3), 20);
    }

    private static double[] Draws(Func<IUniformSource, double> sampler, int count = 30_000)
    {
        var source = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => sampler(source))];
    }
}
