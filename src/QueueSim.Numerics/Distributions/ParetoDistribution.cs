using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law with P(X &gt; x) = (min / x)^shape from min on.</summary>
public sealed class ParetoDistribution(double shape, double min) : Distribution
{
    /// <summary>The power with which the tail falls.</summary>
    public double Shape { get; } = Require.Positive(shape, nameof(shape));

    /// <inheritdoc/>
    public override double Minimum { get; } = Require.Positive(min, nameof(min));

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double TailIndex => Shape;

    /// <inheritdoc/>
    public override double Variance => Shape > 2 ? Mean * Mean / (Shape * (Shape - 2)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order < Shape ? Shape * Math.Pow(Minimum, order) / (Shape - order) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x <= Minimum ? 0 : -Special.ExpM1(-Shape * Special.Log1P((x - Minimum) / Minimum));

    /// <inheritdoc/>
    public override double Survival(double x) => x <= Minimum ? 1 : Math.Pow(Minimum / x, Shape);

    /// <inheritdoc/>
    public override double Density(double x) => x < Minimum ? 0 : Shape / x * Survival(x);

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x <= Minimum || Shape <= 1 ? Mean - x : Minimum * Math.Pow(Minimum / x, Shape - 1) / (Shape - 1);

    private protected override double InnerQuantile(double p, double q) =>
        Minimum * Math.Exp(ExponentialDistribution.StandardQuantile(p, q) / Shape);
}
