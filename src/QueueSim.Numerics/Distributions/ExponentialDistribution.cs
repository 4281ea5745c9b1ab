using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Numerics.Distributions;

/// <summary>The exponential law, which has no memory.</summary>
public sealed class ExponentialDistribution(double mean) : Distribution
{
    /// <inheritdoc/>
    public override double Mean { get; } = Require.Positive(mean, nameof(mean));

    /// <summary>One over the mean.</summary>
    public double Rate => 1 / Mean;

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Mean * Mean;

    /// <inheritdoc/>
    public override double TiltLimit => Rate;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "vonNeumann", "ziggurat"];

    /// <inheritdoc/>
    public override double Moment(int order) => Special.Factorial(Mean, Mean, order);

    /// <inheritdoc/>
    public override double Cdf(double x) => x <= 0 ? 0 : -Special.ExpM1(-x / Mean);

    /// <inheritdoc/>
    public override double Survival(double x) => x <= 0 ? 1 : Math.Exp(-x / Mean);

    /// <inheritdoc/>
    public override double Density(double x) => x < 0 ? 0 : Survival(x) / Mean;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) => x <= 0 ? Mean - x : Mean * Survival(x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        theta < Rate ? -Special.Log1P(-theta * Mean) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override void Transform(Span<double> uniforms) => Logarithm.OfComplements(uniforms, -Mean);

    /// <summary>The quantile of p = 1 − q for a mean of 1.</summary>
    internal static double StandardQuantile(double p, double q) => p <= q ? -Special.Log1P(-p) : -Math.Log(q);

    private protected override double InnerQuantile(double p, double q) => Mean * StandardQuantile(p, q);

    private protected override Distribution Tilted(double theta) =>
        new ExponentialDistribution(Mean / (1 - theta * Mean));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method == "ziggurat"
            ? source => Mean * Ziggurat.Exponential(source)
            : source => Mean * ClassicMethods.VonNeumann(source);
}
