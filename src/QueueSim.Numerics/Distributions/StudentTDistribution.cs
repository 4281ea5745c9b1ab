using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>Student's t law.</summary>
public sealed class StudentTDistribution(double df) : Distribution
{
    /// <summary>The degrees of freedom.</summary>
    public double Df { get; } = Require.Positive(df, nameof(df));

    /// <inheritdoc/>
    public override double Minimum => double.NegativeInfinity;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double TailIndex => Df;

    /// <inheritdoc/>
    public override double Variance => Df > 1 ? Moment(2) : double.NaN;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "ratio"];

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order >= Df ? Numeric.DivergentMoment(order)
        : order % 2 == 1 ? 0
        : Special.Factorial(Df, 2 * Df, order / 2) / Special.Factorial(Df - 2, -2, order / 2);

    /// <inheritdoc/>
    public override double Cdf(double x) => Survival(-x);

    /// <inheritdoc/>
    public override double Survival(double x)
    {
        var (outside, inside) = Special.IncompleteBeta(Df / 2, 0.5, 1 / (1 + x * x / Df), 1 / (1 + Df / (x * x)));
        return x > 0 ? outside / 2 : 0.5 + inside / 2;
    }

    /// <inheritdoc/>
    public override double Density(double x) =>
        Special.BinomialTerm(Df / 2, 0.5, Df / (Df + 1), 1 / (Df + 1))
        * Df
        / (2 * (Df + 1))
        * Math.Exp((Df + 1) / 2 * (Special.Log1P(1 / Df) - Special.Log1P(x * x / Df)));

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        Df <= 1 ? double.PositiveInfinity
        : double.IsInfinity(x) ? Math.Max(0, -x)
        : (Df + x * x) / (Df - 1) * Density(x) - x * Survival(x);

    private protected override double InnerQuantile(double p, double q) =>
        p == q ? 0
        : p < q ? -InnerQuantile(q, p)
        : Solve(p, q, NormalScore.Quantile(p, q), Maximum);

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => ClassicMethods.Polar(source) * Math.Exp(-GammaMethods.LogMeanSquare(Df, source) / 2);
}
