using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Tests.Sampling;

/// <summary>
/// Each law's methods are tested with the law. These are the other methods, and the books' figures for all.
/// </summary>
public class TextbookMethodTests
{
    private static readonly NormalDistribution Normal = NormalDistribution.Standard;

    private static IEnumerable<TestCaseData> Costs()
    {
        static TestCaseData Cost(Distribution law, string method, double uniforms) =>
            new TestCaseData(law, method, uniforms).SetArgDisplayNames(method, $"{uniforms:F2}");

        yield return Cost(
            new GammaDistribution(0.5, 1),
            "ahrensDieter",
            2 * (1 + 0.5 / Math.E) / Math.Sqrt(Math.PI / 4)
        );
        yield return Cost(new GammaDistribution(1, 1), "cheng", 2 * 4 / Math.E);
        yield return Cost(new GammaDistribution(1e4, 1), "cheng", 2 * Math.Sqrt(4 / Math.PI));
        yield return Cost(new GammaDistribution(4, 1), "exponentialRejection", 2 * 256 * Math.Exp(-3) / 6);
        yield return Cost(new BetaDistribution(4, 3), "rejection", 2 * 2.0736);
        yield return Cost(new BetaDistribution(2, 4), "rejection", 2 * 135.0 / 64);
        yield return Cost(new PoissonDistribution(40), "atkinson", 2 / (0.767 - 3.36 / 40));
        yield return Cost(new PoissonDistribution(2), "product", 3);
        yield return Cost(new ExponentialDistribution(1), "vonNeumann", Math.E / (1 - 1 / Math.E));
        yield return Cost(Normal, "polar", 2.546);
        yield return Cost(new TruncatedDistribution(Normal, min: 3), "normalTail", 2 * 1.04);
    }

    [TestCaseSource(nameof(Costs))]
    public void A_method_takes_as_many_uniforms_as_the_books_say(Distribution law, string method, double uniforms)
    {
        var (draw, source) = (law.Sampler(method), new Counted(new RandomStream(1)));
        Sampled.AssertMean(
            Draws(_ =>
            {
                source.Count = 0;
                draw(source);
                return source.Count;
            }),
            uniforms
        );
    }

    [Test]
    public void Atkinsons_envelope_covers_the_Poisson_law()
    {
        var means = Enumerable.Range(0, 800).Select(i => 20 + i * 0.25).Concat([1e3, 1e6, 1e12]);
        double worst = means.Max(mean =>
            Enumerable.Range(1, 1999).Max(i => CountingMethods.AtkinsonProposal(mean, i / 2000.0).Chance)
        );
        Assert.That(worst, Is.InRange(0.95, 1));
    }

    [Test]
    public void The_worked_examples_of_the_lecture_notes_come_out()
    {
        using var all = Assert.EnterMultipleScope();
        Assert.That(new ExponentialDistribution(1 / 0.3).Sample(Given(0.45)), Is.EqualTo(1.993).Within(5e-4));
        double[] weibull = [0.57, 0.74, 0.26, 0.77, 0.12],
            printed = [4.108, 5.191, 2.454, 5.422, 1.599];
        new WeibullDistribution(2, Math.Sqrt(20)).Transform(weibull);
        Assert.That(weibull, Is.EqualTo(printed).Within(6e-4));
        Assert.That(
            new NormalDistribution(50, 5).Sampler("boxMuller")(Given(1 - 0.531, 0.253)),
            Is.EqualTo(49.895).Within(2e-3)
        );
        Assert.That(new DiscreteDistribution([-1, 2.5, 4], [0.6, 0.3, 0.1]).Sample(Given(0.63)), Is.EqualTo(2.5));
        Assert.That(new BetaDistribution(4, 3).Sampler("rejection")(Given(0.25, 0.13)), Is.EqualTo(0.25));
        Assert.That(
            new PoissonDistribution(2).Sampler("product")(Given(0.3911, 0.9451, 0.5033, 0.7003)),
            Is.EqualTo(3)
        );
    }

    [Test]
    public void Marsaglias_tables_have_a_cell_for_each_unit_of_each_digit_and_are_exact()
    {
        var tables = new MarsagliaTables([0.15, 0.2, 0.37, 0.28]);
        int[] hundredths = [15, 20, 37, 28];
        Assert.That(tables.CellCount, Is.EqualTo(28));
        Assert.That(
            Enumerable.Range(0, 100).CountBy(i => tables.Next(Given((i + 0.5) / 100))).Select(pair => pair.Value),
            Is.EqualTo(hundredths)
        );
        Assert.That(new MarsagliaTables([1]).Next(Given(0.7)), Is.Zero);
    }

    // The sum of two geometric counts of failures, each with chance 0.2.
    [Test]
    public void The_discrete_hazard_rate_method_gives_the_law([Values(1, 0.2)] double bound) =>
        Sampled.AssertFollows(
            new NegativeBinomialDistribution(2, 0.2),
            [.. Draws(Samplers.DiscreteHazardRate(n => 0.04 * (n + 1) / (1 + 0.2 * n), bound)).Select(n => n + 2)]
        );

    [Test]
    public void The_greatest_and_the_least_multiply_the_CDFs_and_the_tails()
    {
        Sampled.AssertFollows(
            new BetaDistribution(3, 1),
            Draws(Samplers.Greatest([source => source.NextUniform(), new BetaDistribution(2, 1).Sample]))
        );
        Sampled.AssertFollows(
            new ExponentialDistribution(2),
            Draws(Samplers.Least([new ExponentialDistribution(3).Sample, new ExponentialDistribution(6).Sample]))
        );
    }

    [Test]
    public void A_weighted_permutation_picks_by_weight_among_those_left()
    {
        var source = new RandomStream(1);
        string[] orders =
        [
            .. Enumerable.Range(0, 30_000).Select(_ => string.Concat(source.WeightedPermutation([1, 2, 5]))),
        ];
        Sampled.AssertMean(orders.Select(order => order == "210" ? 1.0 : 0), 5.0 / 8 * 2 / 3);
        Sampled.AssertMean(orders.Select(order => order == "012" ? 1.0 : 0), 1.0 / 8 * 2 / 7);
        Sampled.AssertMean(orders.Select(order => order == "120" ? 1.0 : 0), 2.0 / 8 * 5 / 6);
    }

    [Test]
    public void The_congruential_generator_gives_the_known_states()
    {
        // Park and Miller's check value for their minimal standard.
        var minimal = new CongruentialGenerator(16_807, 0, int.MaxValue, seed: 1);
        Sampled.AssertFollows(new UniformDistribution(0, 1), Draws(_ => minimal.NextUniform(), 10_000));
        Assert.That(minimal.State, Is.EqualTo(1_043_618_065));

        var small = new CongruentialGenerator(5, 3, 16, seed: 7);
        double[] period = Draws(_ => 16 * small.NextUniform(), 16);
        Assert.That(period, Is.EquivalentTo(Enumerable.Range(0, 16).Select(x => Math.Max(x, 0.5))));
        Assert.That(small.State, Is.EqualTo(7));
    }

    [Test]
    public void The_approximations_are_as_close_as_their_theory_says()
    {
        Assert.That(
            Enumerable
                .Range(1, 999)
                .Max(i => Math.Abs(Approximations.NormalQuantile(i / 1e3) - Normal.Quantile(i / 1e3))),
            Is.InRange(4e-4, 4.5e-4)
        );

        double[] sums = Draws(Approximations.NormalBySum);
        Sampled.AssertMean(sums, 0);
        Sampled.AssertMean(sums.Select(x => x * x), 1);

        // Rounding adds a twelfth to the variance.
        double[] counts = Draws(source => Approximations.PoissonByNormal(20, source));
        Assert.That(counts.All(double.IsInteger));
        Sampled.AssertMean(counts, 20);
        Sampled.AssertMean(counts.Select(x => Math.Pow(x - 20, 2)), 20 + 1.0 / 12);

        Sampled.AssertFollows(
            new BinomialDistribution(50, 0.5),
            Draws(source => Math.Round(25 + 5 * Approximations.BrownianByWalk(100, source).ElementAt(49)))
        );
    }

    [TestCase(0.8, 16)]
    [TestCase(0.1, 2)]
    public void The_tilt_for_a_mean_is_the_books(double chance, double mean) =>
        Assert.That(
            Math.Exp(new BinomialDistribution(20, 0.4).TiltForMean(mean)),
            Is.EqualTo(chance / (1 - chance) * 1.5).Within(1e-9)
        );

    [Test]
    public void A_tilt_for_a_mean_stays_below_the_limit_or_is_refused()
    {
        Assert.That(new ExponentialDistribution(1).TiltForMean(20), Is.EqualTo(0.95).Within(1e-12));
        Assert.That(
            () => new ParetoDistribution(3, 1).TiltForMean(5),
            Throws.ArgumentException.With.Message.Contains("heavy")
        );
    }

    private static PrefixedSource Given(params double[] uniforms) => new(uniforms, null);

    private static double[] Draws(Func<IUniformSource, double> sampler, int count = 30_000)
    {
        var source = new RandomStream(1);
        return [.. Enumerable.Range(0, count).Select(_ => sampler(source))];
    }

    private sealed class Counted(IUniformSource source) : IUniformSource
    {
        public int Count { get; set; }

        public double NextUniform()
        {
            Count++;
            return source.NextUniform();
        }
    }
}
