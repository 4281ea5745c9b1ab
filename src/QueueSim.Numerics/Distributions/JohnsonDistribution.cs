using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// Johnson's translation family: gamma + delta · g((X − location) / scale) is standard normal, for one of three curves
/// g.
/// </summary>
public sealed class JohnsonDistribution : Distribution
{
    private readonly Curve curve;

    private JohnsonDistribution(Curve curve, double gamma, double delta, double location, double scale) =>
        (this.curve, Gamma, Delta, Location, Scale) = (
            curve,
            Require.Finite(gamma, nameof(gamma)),
            Require.Positive(delta, nameof(delta)),
            Require.Finite(location, nameof(location)),
            Require.Positive(scale, nameof(scale))
        );

    private enum Curve
    {
        LogOdds,
        Logarithm,
        InverseSinh,
    }

    /// <summary>The first shape, which sets the skew.</summary>
    public double Gamma { get; }

    /// <summary>The second shape. The larger it is, the closer the law is to the normal.</summary>
    public double Delta { get; }

    /// <summary>The location: the least value, where there is one.</summary>
    public double Location { get; }

    /// <summary>The scale: the width of a bounded law.</summary>
    public double Scale { get; }

    /// <inheritdoc/>
    public override double Minimum => curve == Curve.InverseSinh ? double.NegativeInfinity : Location;

    /// <inheritdoc/>
    public override double Maximum => curve == Curve.LogOdds ? Location + Scale : double.PositiveInfinity;

    /// <summary>The S_B law on (min, max), with g(y) = ln(y / (1 − y)).</summary>
    public static JohnsonDistribution Bounded(double gamma, double delta, double min, double max)
    {
        Require.Ordered(min, max);
        return new(Curve.LogOdds, gamma, delta, min, max - min);
    }

    /// <summary>The S_L law, a shifted lognormal, with g(y) = ln y.</summary>
    public static JohnsonDistribution Lognormal(double gamma, double delta, double location, double scale) =>
        new(Curve.Logarithm, gamma, delta, location, scale);

    /// <summary>The S_U law on the whole line, with g(y) = asinh y.</summary>
    public static JohnsonDistribution Unbounded(double gamma, double delta, double location, double scale) =>
        new(Curve.InverseSinh, gamma, delta, location, scale);

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x <= Minimum ? 0
        : x >= Maximum ? 1
        : NormalScore.Cdf(Score(x));

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x <= Minimum ? 1
        : x >= Maximum ? 0
        : NormalScore.Cdf(-Score(x));

    /// <inheritdoc/>
    public override double Density(double x) =>
        x <= Minimum || x >= Maximum
            ? 0
            : Delta
                * NormalScore.Density(Score(x))
                / curve switch
                {
                    Curve.LogOdds => (x - Location) * (Maximum - x) / Scale,
                    Curve.Logarithm => x - Location,
                    _ => double.Hypot(x - Location, Scale),
                };

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        curve == Curve.InverseSinh && theta != 0 ? double.PositiveInfinity : base.LogMgf(theta);

    private protected override double InnerQuantile(double p, double q)
    {
        double g = (NormalScore.Quantile(p, q) - Gamma) / Delta;
        return Location
            + Scale
                * (
                    curve == Curve.LogOdds ? Special.Logistic(g)
                    : curve == Curve.Logarithm ? Math.Exp(g)
                    : Math.Sinh(g)
                );
    }

    private double Score(double x) =>
        Gamma
        + Delta
            * curve switch
            {
                Curve.LogOdds => Math.Log((x - Location) / (Maximum - x)),
                Curve.Logarithm => Math.Log((x - Location) / Scale),
                _ => Math.Asinh((x - Location) / Scale),
            };
}
