namespace QueueSim.Numerics.Distributions;

/// <summary>
/// A law given by your own CDF, which may have jumps and flat stretches. It is inverted numerically, and is then as
/// fast as any other.
/// </summary>
public sealed class CustomDistribution : Distribution
{
    private readonly Func<double, double> cdf;
    private readonly Func<double, double>? survival;

    /// <summary>The law with this CDF on [min, max].</summary>
    /// <param name="cdf">P(X ≤ x). It is called only from min to max, and maybe from several threads.</param>
    /// <param name="min">The least value.</param>
    /// <param name="max">The greatest value.</param>
    /// <param name="survival">P(X &gt; x). Without it the upper tail is only as accurate as one minus the CDF.</param>
    /// <param name="tailIndex">For a power tail, the order from which moments are infinite.</param>
    public CustomDistribution(
        Func<double, double> cdf,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity,
        Func<double, double>? survival = null,
        double tailIndex = double.PositiveInfinity
    )
    {
        ArgumentNullException.ThrowIfNull(cdf);
        (this.cdf, this.survival, Minimum) = (cdf, survival, min);
        Maximum = Require.Check(min < max, max, nameof(max), "greater than min");
        TailIndex = Require.Check(tailIndex > 0, tailIndex, nameof(tailIndex), "greater than 0");
        if (double.IsFinite(max))
        {
            Require.Check(Math.Abs(cdf(max) - 1) <= 1e-9, cdf(max), "The CDF at max", "1");
        }
    }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override double TailIndex { get; }

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x < Minimum || double.IsNegativeInfinity(x) ? 0
        : x >= Maximum ? 1
        : Checked(cdf, x);

    /// <inheritdoc/>
    public override double Survival(double x) =>
        survival is null || x < Minimum || x >= Maximum || double.IsInfinity(x) ? 1 - Cdf(x) : Checked(survival, x);

    /// <summary>
    /// ln E exp(θX). A tail with no end is taken to be heavy, since the CDF cannot prove otherwise; truncate the law to
    /// tilt towards it.
    /// </summary>
    public override double LogMgf(double theta) =>
        theta < 0 && double.IsInfinity(Minimum) ? double.PositiveInfinity : base.LogMgf(theta);

    // Steps outwards first, since a formula such as exp(x) / (1 + exp(x)) fails at the far points that bisection would
    // try.
    private protected override double InnerQuantile(double p, double q)
    {
        bool Reached(double x) => p <= q ? Cdf(x) >= p : Survival(x) <= q;
        double start = Math.Clamp(0, Minimum, Maximum),
            low = start,
            high = start;
        for (double step = 1; low > Minimum && Reached(low); step *= 2)
        {
            (low, high) = (Math.Max(Minimum, start - step), low);
        }

        for (double step = 1; high < Maximum && !Reached(high); step *= 2)
        {
            (low, high) = (high, Math.Min(Maximum, start + step));
        }

        return Solve(p, q, low, high);
    }

    private static double Checked(Func<double, double> function, double x) =>
        function(x) switch
        {
            > -1e-9 and < 1 + 1e-9 and var p => Math.Clamp(p, 0, 1),
            var p => throw new ArgumentException(
                $"A probability must be from 0 to 1, but the law's function gives {p} at {x}."
            ),
        };
}
