using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law whose density rises in a line to its mode and falls in another.</summary>
public sealed class TriangularDistribution : Distribution
{
    /// <summary>The law on [min, max] with its peak at the mode.</summary>
    public TriangularDistribution(double min, double mode, double max)
    {
        Require.Ordered(min, max);
        (Minimum, Mode, Maximum) = (
            min,
            Require.Check(mode >= min && mode <= max, mode, nameof(mode), "from min to max"),
            max
        );
    }

    /// <summary>The likeliest value.</summary>
    public double Mode { get; }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override double Variance => (Rise * Rise + Rise * Fall + Fall * Fall) / 18;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods =>
        Offered(("composition", true), ("convolution", Math.Abs(Rise - Fall) <= 1e-12 * Width));

    private double Rise => Mode - Minimum;

    private double Fall => Maximum - Mode;

    private double Width => Maximum - Minimum;

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Mode, k),
            k => 2 * (Math.Pow(Fall, k + 1) - Math.Pow(-Rise, k + 1)) / (Width * (k + 1) * (k + 2)),
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => Share(x - Minimum, Rise, Fall);

    /// <inheritdoc/>
    public override double Survival(double x) => Share(Maximum - x, Fall, Rise);

    /// <inheritdoc/>
    public override double Density(double x) =>
        x < Minimum || x > Maximum
            ? 0
            : 2
                / Width
                * (
                    x < Mode ? (x - Minimum) / Rise
                    : x > Mode ? (Maximum - x) / Fall
                    : 1
                );

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x >= Mode ? Survival(x) * Math.Max(0, Maximum - x) / 3 : Mean - x + Cdf(x) * (x - Minimum) / 3;

    internal override IEnumerable<double> Breaks(double from, double to) => from <= Mode && Mode <= to ? [Mode] : [];

    private protected override double InnerQuantile(double p, double q) =>
        p <= q ? Minimum + Reach(p, Rise, Fall) : Maximum - Reach(q, Fall, Rise);

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method == "convolution"
            ? source => Minimum + Width * (source.NextUniform() + source.NextUniform()) / 2
            : source =>
                source.NextUniform() * Width < Rise
                    ? Minimum + Rise * Math.Sqrt(source.NextUniform())
                    : Maximum - Fall * Math.Sqrt(1 - source.NextUniform());

    // The probability within a distance of one end, given the lengths of the slope at that end and of the other.
    private double Share(double distance, double near, double far) =>
        distance <= 0 ? 0
        : distance >= Width ? 1
        : distance <= near ? distance * distance / (Width * near)
        : (near + (distance - near) * (2 - (distance - near) / far)) / Width;

    private double Reach(double share, double near, double far)
    {
        double beyond = share * Width - near;
        return beyond <= 0 ? Math.Sqrt(share * Width * near) : near + beyond / (1 + Math.Sqrt(1 - beyond / far));
    }
}
