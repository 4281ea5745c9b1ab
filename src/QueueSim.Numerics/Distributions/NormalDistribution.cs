using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The normal law.</summary>
public sealed class NormalDistribution(double mean, double sd) : Distribution
{
    /// <summary>The law with mean 0 and variance 1.</summary>
    public static NormalDistribution Standard { get; } = new(0, 1);

    /// <inheritdoc/>
    public override double Mean { get; } = Require.Finite(mean, nameof(mean));

    /// <summary>The standard deviation.</summary>
    public double Sd { get; } = Require.Positive(sd, nameof(sd));

    /// <inheritdoc/>
    public override double Minimum => double.NegativeInfinity;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Sd * Sd;

    /// <inheritdoc/>
    public override double TiltLimit => double.PositiveInfinity;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "boxMuller", "polar", "rejection", "ziggurat"];

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Mean, k),
            k => k % 2 == 0 ? Special.Factorial(Variance, 2 * Variance, k / 2) : 0,
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => NormalScore.Cdf((x - Mean) / Sd);

    /// <inheritdoc/>
    public override double Survival(double x) => NormalScore.Cdf((Mean - x) / Sd);

    /// <inheritdoc/>
    public override double Density(double x) => NormalScore.Density((x - Mean) / Sd) / Sd;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        double.IsPositiveInfinity(x) ? 0 : Variance * Density(x) + (Mean - x) * Survival(x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) => theta * (Mean + theta * Variance / 2);

    private protected override double InnerQuantile(double p, double q) => Mean + Sd * NormalScore.Quantile(p, q);

    private protected override Distribution Tilted(double theta) => new NormalDistribution(Mean + theta * Variance, Sd);

    private protected override Func<IUniformSource, double> OtherSampler(string method)
    {
        Func<IUniformSource, double> standard = method switch
        {
            "boxMuller" => ClassicMethods.BoxMuller,
            "polar" => ClassicMethods.Polar,
            "rejection" => ClassicMethods.NormalFromExponentials,
            _ => Ziggurat.Normal,
        };
        return source => Mean + Sd * standard(source);
    }
}
