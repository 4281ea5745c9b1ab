using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Tests.Distributions;

[TestFixtureSource(typeof(Laws), nameof(Laws.Names))]
public class EveryLawTests(string name)
{
    private readonly Distribution law = Laws.Named(name);

    [Test]
    public void The_transform_inverts_the_CDF_to_one_part_in_ten_billion()
    {
        double[] tails = [.. Enumerable.Range(2, 51).Select(bits => Math.ScaleB(1, -bits))];
        double[] uniforms = [.. Laws.Uniforms(3000), 0.5, .. tails, .. tails.Select(tail => 1 - tail)],
            values = [.. uniforms];
        law.Transform(values);
        double worst = uniforms
            .Zip(values, (u, x) => Math.Max(u - law.Cdf(x + Rounding(x)), law.Cdf(x - Rounding(x)) - u))
            .Max();
        Assert.That(worst, Is.LessThan(1e-10));
        Assert.That(values, Is.All.InRange(law.Minimum, law.Maximum));
    }

    [Test]
    public void The_transform_and_the_quantile_never_fall()
    {
        double[] tails = [.. Enumerable.Range(0, 200).Select(i => 1e-12 * Math.Pow(1.14, i))];
        double[] uniforms = [.. tails.Concat(tails.Select(tail => 1 - tail)).Concat(Laws.Uniforms(300)).Order()];
        Assert.That(uniforms.Select(law.Quantile), Is.Ordered);
        double[] values = [.. uniforms.Concat(Laws.Uniforms(20_000, seed: 2)).Order()];
        law.Transform(values);
        Assert.That(values.Zip(values.Skip(1), (x, next) => x - next - Rounding(x)).Max(), Is.LessThanOrEqualTo(0));
    }

    [Test]
    public void A_value_depends_on_its_own_uniform_alone_even_while_threads_build_the_tables()
    {
        double[] block = Laws.Uniforms(1003),
            singles = [.. block];
        law.Transform(block);
        var fresh = Laws.Fresh(name);
        Parallel.For(0, singles.Length, i => fresh.Transform(singles.AsSpan(^(i + 1)..^i)));
        Assert.That(singles, Is.EqualTo(block));
    }

    [Test]
    public void Moments_and_the_excess_agree_with_integrals_of_the_CDF()
    {
        var plain = new CdfOnly(law);
        double x = law.Quantile(0.7) + 0.01;
        using var all = Assert.EnterMultipleScope();
        for (int order = 1; order <= 4; order++)
        {
            Assert.That(law.Moment(order), Near(plain.Moment(order)), $"moment {order}");
        }

        Assert.That(law.Mean, Near(plain.Mean));
        Assert.That(law.Variance, Near(plain.Variance));
        Assert.That(law.ExpectedExcess(x), Near(plain.ExpectedExcess(x)));
        Assert.That(law.Cdf(x) + law.Survival(x), Near(1));
    }

    [Test]
    public void The_density_is_the_slope_or_the_jump_of_the_CDF()
    {
        double x = law.Quantile(0.83);
        Assert.That(law.Density(x), Is.EqualTo(new CdfOnly(law).Density(x)).Within(1e-3).Percent);
    }

    [Test]
    public void Every_method_draws_from_the_law()
    {
        foreach (string method in law.Methods)
        {
            var (draw, source) = (
                law.Sampler(method),
                new RandomStream(StreamKey.FromSeed(1).Child(name).Child(method))
            );
            Sampled.AssertFollows(
                law,
                [.. Enumerable.Range(0, law.Mean > 1e4 ? 1000 : 20_000).Select(_ => draw(source))],
                method
            );
        }
    }

    [TestCase(-1.5)]
    [TestCase(-0.01)]
    [TestCase(0.6)]
    public void A_tilt_reweights_the_law_by_its_likelihood_ratio(double size)
    {
        double theta = size / Math.Max(1e-3, law.Quantile(0.99) - law.Quantile(0.3));
        theta = theta > 0 && law.TiltLimit > 0 ? Math.Min(theta, 0.8 * law.TiltLimit) : theta;
        double logMgf = law.LogMgf(theta);
        if (theta > 0 ? law.TiltLimit == 0 : name is "student" or "cauchy" or "unbounded johnson" or "own logistic")
        {
            Assert.That(logMgf, Is.EqualTo(double.PositiveInfinity));
            Assert.That(() => law.Tilt(theta), Throws.ArgumentException);
            return;
        }

        var tilted = law.Tilt(theta);
        double step = 1e-4 * Math.Abs(size < -1 ? theta : theta / size),
            x = tilted.Quantile(0.83);
        using var all = Assert.EnterMultipleScope();
        Assert.That(logMgf, Is.EqualTo(new CdfOnly(law).LogMgf(theta)).Within(1e-8));
        Assert.That(
            tilted.Mean,
            Is.EqualTo((law.LogMgf(theta + step) - law.LogMgf(theta - step)) / (2 * step)).Within(1e-3).Percent
        );
        Assert.That(tilted.Density(x), Is.EqualTo(law.Density(x) * Math.Exp(theta * x - logMgf)).Within(1e-3).Percent);
    }

    private static double Rounding(double x) => 4e-15 * Math.Abs(x) + 1e-290;

    private static NUnit.Framework.Constraints.Constraint Near(double value) =>
        double.IsFinite(value) ? Is.EqualTo(value).Within(1e-9 * Math.Abs(value) + 1e-12) : Is.EqualTo(value);

    private sealed class CdfOnly(Distribution law) : Distribution
    {
        /// <inheritdoc/>
        public override double Minimum => law.Minimum;

        /// <inheritdoc/>
        public override double Maximum => law.Maximum;

        /// <inheritdoc/>
        public override double TailIndex => law.TailIndex;

        /// <inheritdoc/>
        public override double TiltLimit => law.TiltLimit;

        /// <inheritdoc/>
        public override bool IsDiscrete => law.IsDiscrete;

        /// <inheritdoc/>
        public override double Cdf(double x) => law.Cdf(x);

        /// <inheritdoc/>
        public override double Survival(double x) => law.Survival(x);

        internal override IEnumerable<double> Breaks(double from, double to) => law.Breaks(from, to);
    }
}
