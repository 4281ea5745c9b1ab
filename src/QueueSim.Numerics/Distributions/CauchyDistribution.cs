using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>Cauchy's law, which has no mean.</summary>
public sealed class CauchyDistribution(double location, double scale) : Distribution
{
    /// <summary>The median.</summary>
    public double Location { get; } = Require.Finite(location, nameof(location));

    /// <summary>The distance from the median to a quartile.</summary>
    public double Scale { get; } = Require.Positive(scale, nameof(scale));

    /// <inheritdoc/>
    public override double Minimum => double.NegativeInfinity;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double TailIndex => 1;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "ratio"];

    /// <inheritdoc/>
    public override double Cdf(double x) => double.Atan2Pi(Scale, Location - x);

    /// <inheritdoc/>
    public override double Survival(double x) => double.Atan2Pi(Scale, x - Location);

    /// <inheritdoc/>
    public override double Density(double x) => 1 / (Math.PI * Scale * (1 + Math.Pow((x - Location) / Scale, 2)));

    private protected override double InnerQuantile(double p, double q) =>
        Location + Scale * (p <= q ? -1 / double.TanPi(p) : 1 / double.TanPi(q));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => Location + Scale * ClassicMethods.Polar(source) / ClassicMethods.Polar(source);
}
