using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Processes;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>A lifetime given by its hazard rate: the time of the first event of a Poisson process.</summary>
public sealed class HazardDistribution : Distribution
{
    /// <summary>The law with P(X &gt; x) = exp(−∫ rate), the integral running from 0 to x.</summary>
    public HazardDistribution(RateFunction rateFunction)
    {
        ArgumentNullException.ThrowIfNull(rateFunction);
        Require.That(
            rateFunction.LongRunRate > 0,
            "A hazard rate must not stay at 0 for ever, or some values would be infinite; end it on a value above 0."
        );
        RateFunction = rateFunction;
        Minimum = rateFunction.InverseIntegral(1e-300) is > 1e-90 and var start ? start : 0;
    }

    /// <summary>The hazard rate.</summary>
    public RateFunction RateFunction { get; }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double TiltLimit => RateFunction.LongRunRate;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "thinning"];

    /// <inheritdoc/>
    public override double Cdf(double x) => -Special.ExpM1(-Hazard(x));

    /// <inheritdoc/>
    public override double Survival(double x) => Math.Exp(-Hazard(x));

    /// <inheritdoc/>
    public override double Density(double x) => x < 0 || double.IsInfinity(x) ? 0 : RateFunction.At(x) * Survival(x);

    internal override IEnumerable<double> Breaks(double from, double to) => RateFunction.Breaks(from, to);

    private protected override double InnerQuantile(double p, double q) =>
        RateFunction.InverseIntegral(ExponentialDistribution.StandardQuantile(p, q));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => RateFunction.NextByThinning(0, double.PositiveInfinity, source);

    private double Hazard(double x) =>
        x <= 0 ? 0
        : double.IsInfinity(x) ? x
        : RateFunction.Integral(x);
}
