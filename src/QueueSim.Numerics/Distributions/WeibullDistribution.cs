using MathNet.Numerics;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law with P(X &gt; x) = exp(−(x / scale)^shape).</summary>
public sealed class WeibullDistribution(double shape, double scale) : Distribution
{
    /// <summary>The shape. Below 1 the tail is heavy.</summary>
    public double Shape { get; } = Require.Positive(shape, nameof(shape));

    /// <summary>The scale.</summary>
    public double Scale { get; } = Require.Positive(scale, nameof(scale));

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Mean * Mean * Special.ExpM1(LogMomentRatio(Shape));

    /// <inheritdoc/>
    public override double TiltLimit =>
        Shape > 1 ? double.PositiveInfinity
        : Shape == 1 ? 1 / Scale
        : 0;

    /// <summary>The law with a mean and a standard deviation.</summary>
    public static WeibullDistribution FromMoments(double mean, double sd)
    {
        double ratio = Require.Positive(sd, nameof(sd)) / Require.Positive(mean, nameof(mean)),
            target = Special.Log1P(ratio * ratio);
        Require.Check(ratio is >= 1e-9 and <= 1e9, sd, nameof(sd), "from 1e-9 to 1e9 times the mean");
        double shape = ratio == 1 ? 1 : Roots.Least(k => Math.Log(target / LogMomentRatio(k)), 0.01, 1e10);
        return new(shape, ratio == 1 ? mean : mean / SpecialFunctions.Gamma(1 + 1 / shape));
    }

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order == 0 ? 1 : Math.Pow(Scale, order) * SpecialFunctions.Gamma(1 + order / Shape);

    /// <inheritdoc/>
    public override double Cdf(double x) => -Special.ExpM1(-Hazard(x));

    /// <inheritdoc/>
    public override double Survival(double x) => Math.Exp(-Hazard(x));

    /// <inheritdoc/>
    public override double Density(double x) =>
        x < 0 || Survival(x) == 0 ? 0 : Shape / Scale * Math.Pow(x / Scale, Shape - 1) * Survival(x);

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        Hazard(x) < 1e-17 ? Mean - x : Mean * Special.IncompleteGamma(1 / Shape, Hazard(x)).Upper;

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        Shape == 1 ? new ExponentialDistribution(Scale).LogMgf(theta) : base.LogMgf(theta);

    private protected override double InnerQuantile(double p, double q) =>
        Scale * Math.Pow(ExponentialDistribution.StandardQuantile(p, q), 1 / Shape);

    private protected override Distribution Tilted(double theta) =>
        Shape == 1 ? new ExponentialDistribution(Scale).Tilt(theta) : base.Tilted(theta);

    // ln(E X² / (E X)²). For a large shape the logarithms cancel, so it is their series in zeta values.
    private static double LogMomentRatio(double shape)
    {
        double h = 1 / shape;
        return h < 2e-3
            ? h
                * h
                * (
                    Math.PI * Math.PI / 6
                    - h * (2 * 1.2020569031595943 - h * (3.5 * 1.0823232337111382 - h * 6 * 1.0369277551433699))
                )
            : SpecialFunctions.GammaLn(1 + 2 * h) - 2 * SpecialFunctions.GammaLn(1 + h);
    }

    private double Hazard(double x) => x <= 0 ? 0 : Math.Pow(x / Scale, Shape);
}
