using System.Runtime.CompilerServices;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>A law whose CDF joins points with straight lines. A value that is given twice is an atom.</summary>
public sealed class InterpolatedDistribution : Distribution
{
    private readonly double[] values,
        cumulative;
    private GuideTable? guide;

    /// <summary>
    /// The law with P(X ≤ values[i]) = cumulative[i]. Neither list may fall, and <paramref name="cumulative"/> runs
    /// from 0 to 1.
    /// </summary>
    public InterpolatedDistribution(IReadOnlyList<double> values, IReadOnlyList<double> cumulative)
    {
        var (points, levels) = CdfPoints.Checked(values, cumulative);
        Range used = (Sorted.CountUpTo(levels, 0) - 1)..(Sorted.CountBelow(levels, 1) + 1);
        (this.values, this.cumulative) = (points[used], levels[used]);
        Mean = AverageOfPieces((a, b) => (a + b) / 2);
        Variance = AverageOfPieces((a, b) => Math.Pow((a + b) / 2 - Mean, 2) + (b - a) * (b - a) / 12);
    }

    /// <inheritdoc/>
    public override double Minimum => values[0];

    /// <inheritdoc/>
    public override double Maximum => values[^1];

    internal (double[] Values, double[] Cumulative) Points => (values, cumulative);

    /// <inheritdoc/>
    public override double Mean { get; }

    /// <inheritdoc/>
    public override double Variance { get; }

    /// <summary>
    /// The law that spreads an equal share of the probability evenly over each gap between neighbouring observations.
    /// </summary>
    public static InterpolatedDistribution Empirical(IReadOnlyList<double> values)
    {
        ArgumentNullException.ThrowIfNull(values);
        double[] sorted = [.. values];
        Array.Sort(sorted);
        return new(sorted, [.. sorted.Select((_, i) => i / (sorted.Length - 1.0))]);
    }

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order == 1
            ? Mean
            : AverageOfPieces(
                (a, b) =>
                {
                    double sum = 1,
                        power = 1;
                    for (int k = 0; k < order; k++)
                    {
                        sum = sum * a + (power *= b);
                    }

                    return sum / (order + 1);
                }
            );

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x < Minimum ? 0
        : x >= Maximum ? 1
        : cumulative[End(x) - 1] + (x - values[End(x) - 1]) * Density(x);

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x < Minimum ? 1
        : x >= Maximum ? 0
        : 1 - cumulative[End(x)] + (values[End(x)] - x) * Density(x);

    /// <inheritdoc/>
    public override double Density(double x) =>
        x >= Minimum && x < Maximum && End(x) is var end
            ? (cumulative[end] - cumulative[end - 1]) / (values[end] - values[end - 1])
            : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        AverageOfPieces(
            (a, b) =>
                x <= a ? (a + b) / 2 - x
                : x >= b ? 0
                : (b - x) * (b - x) / (2 * (b - a))
        );

    /// <inheritdoc/>
    public override double LogMgf(double theta)
    {
        double end = theta > 0 ? Maximum : Minimum,
            size = Math.Abs(theta);
        return theta == 0
            ? 0
            : theta * end
                + Math.Log(
                    AverageOfPieces(
                        (a, b) =>
                            Math.Exp(theta * ((theta > 0 ? b : a) - end))
                            * (b > a ? -Special.ExpM1(size * (a - b)) / (size * (b - a)) : 1)
                    )
                );
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(Span<double> uniforms)
    {
        var table = guide ??= new GuideTable(cumulative);
        foreach (ref double u in uniforms)
        {
            u = Within(Math.Max(1, table.FirstReaching(u)), u);
        }
    }

    internal override IEnumerable<double> Breaks(double from, double to) => Sorted.Within(values, from, to);

    private protected override double InnerQuantile(double p, double q) => Within(Sorted.CountBelow(cumulative, p), p);

    private int End(double x) => Sorted.CountUpTo(values, x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Within(int end, double p) =>
        double.MinNative(
            values[end],
            values[end - 1]
                + (p - cumulative[end - 1]) / (cumulative[end] - cumulative[end - 1]) * (values[end] - values[end - 1])
        );

    private double AverageOfPieces(Func<double, double, double> function)
    {
        double sum = 0;
        for (int end = 1; end < values.Length; end++)
        {
            sum += (cumulative[end] - cumulative[end - 1]) * function(values[end - 1], values[end]);
        }

        return sum;
    }
}
