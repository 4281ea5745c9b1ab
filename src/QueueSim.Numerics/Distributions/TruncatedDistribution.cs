using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>A law given that its value lies in an interval, which may be far out in a tail.</summary>
public sealed class TruncatedDistribution : Distribution
{
    private readonly double justBelow,
        cdfBefore,
        survivalBefore,
        cdfAtEnd,
        survivalAtEnd,
        mass;

    /// <summary>The law of X given min ≤ X ≤ max. Either end may be infinite.</summary>
    public TruncatedDistribution(
        Distribution of,
        double min = double.NegativeInfinity,
        double max = double.PositiveInfinity
    )
    {
        ArgumentNullException.ThrowIfNull(of);
        Require.Check(min < max || (min == max && of.IsDiscrete), max, nameof(max), "greater than min");
        (Of, justBelow, Minimum, Maximum) = (
            of,
            Math.BitDecrement(min),
            Math.Max(min, of.Minimum),
            Math.Min(max, of.Maximum)
        );
        (cdfBefore, survivalBefore) = min <= of.Minimum ? (0, 1) : (of.Cdf(justBelow), of.Survival(justBelow));
        (cdfAtEnd, survivalAtEnd) = max >= of.Maximum ? (1, 0) : (of.Cdf(max), of.Survival(max));
        mass = cdfBefore < 0.5 ? cdfAtEnd - cdfBefore : survivalBefore - survivalAtEnd;
        Require.That(
            mass > 1e-280 && Minimum <= Maximum,
            $"The distribution has no probability from {min} to {max}; widen the range."
        );
        if (of.IsDiscrete)
        {
            Minimum = min > of.Minimum ? Roots.Least(x => Cdf(x) > 0 ? 1 : -1, Minimum, Maximum) : Minimum;
            Maximum = max < of.Maximum ? Roots.Least(x => Survival(x) > 0 ? -1 : 1, Minimum, Maximum) : Maximum;
        }
    }

    /// <summary>The law before truncation.</summary>
    public Distribution Of { get; }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override bool IsDiscrete => Of.IsDiscrete;

    /// <inheritdoc/>
    public override double TailIndex => IsBounded ? double.PositiveInfinity : Of.TailIndex;

    /// <inheritdoc/>
    public override double TiltLimit => double.IsFinite(Maximum) ? double.PositiveInfinity : Of.TiltLimit;

    /// <summary>
    /// "rejection" draws until a value is in range, so it is offered where at least one in ten thousand is.
    /// "normalTail" is for a normal law above some value that is no less than its mean.
    /// </summary>
    public override IReadOnlyList<string> Methods =>
        Offered(
            ("rejection", mass >= 1e-4),
            ("normalTail", Of is NormalDistribution && Minimum >= Of.Mean && double.IsInfinity(Maximum))
        );

    private bool IsBounded => double.IsFinite(Maximum - Minimum);

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x < Minimum ? 0
        : x >= Maximum ? 1
        : Math.Clamp((cdfBefore < 0.5 ? Of.Cdf(x) - cdfBefore : survivalBefore - Of.Survival(x)) / mass, 0, 1);

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x < Minimum ? 1
        : x >= Maximum ? 0
        : Math.Clamp((survivalAtEnd < 0.5 ? Of.Survival(x) - survivalAtEnd : cdfAtEnd - Of.Cdf(x)) / mass, 0, 1);

    /// <inheritdoc/>
    public override double Density(double x) => x < Minimum || x > Maximum ? 0 : Of.Density(x) / mass;

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        TiltsWhole(theta)
            ? Of.LogMgf(theta) + Math.Log(Of.Tilt(theta).Between(justBelow, Maximum) / mass)
            : base.LogMgf(theta);

    internal override IEnumerable<double> Breaks(double from, double to) =>
        Of.Breaks(Math.Max(from, Minimum), Math.Min(to, Maximum));

    private protected override double InnerQuantile(double p, double q)
    {
        double below = p <= q ? cdfBefore + p * mass : cdfAtEnd - q * mass,
            above = p <= q ? survivalBefore - p * mass : survivalAtEnd + q * mass;
        return Math.Clamp(
            below <= above
                ? Of.Quantile(Math.Max(below, double.Epsilon))
                : Of.SurvivalQuantile(Math.Max(above, double.Epsilon)),
            Minimum,
            Maximum
        );
    }

    private protected override Distribution Tilted(double theta) =>
        TiltsWhole(theta) ? new TruncatedDistribution(Of.Tilt(theta), Minimum, Maximum) : base.Tilted(theta);

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method == "normalTail" && Of is NormalDistribution { Mean: var mean, Sd: var sd }
            ? source => Minimum + sd * ClassicMethods.NormalExcess((Minimum - mean) / sd, source)
            : FirstInRange;

    private double FirstInRange(IUniformSource source)
    {
        double x;
        do
        {
            x = Of.Sample(source);
        } while (x < Minimum || x > Maximum);
        return x;
    }

    // A tilt towards an open end may reach further into the tail than numbers can follow, so leave that to the whole
    // law.
    private bool TiltsWhole(double theta) =>
        theta != 0 && double.IsInfinity(theta > 0 ? Maximum : Minimum) && double.IsFinite(Of.LogMgf(theta));
}
