using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>A bounded law whose CDF is a Bézier curve, which can take nearly any smooth shape.</summary>
public sealed class BezierDistribution : Distribution
{
    private const int MostPoints = 100;

    // The curve from each end, as distances from that end, which keeps each tail's digits.
    private readonly double[] fromMinimum,
        below,
        fromMaximum,
        above;

    /// <summary>
    /// The law with these control points. Neither list may fall, and <paramref name="cumulative"/> runs from 0 to 1.
    /// </summary>
    public BezierDistribution(IReadOnlyList<double> values, IReadOnlyList<double> cumulative)
    {
        (double[] points, below) = CdfPoints.Checked(values, cumulative);
        Require.That(
            points.Length <= MostPoints,
            $"A Bézier law takes at most {MostPoints} control points; for more, use an interpolated law."
        );
        (Minimum, Maximum) = (points[0], points[^1]);
        fromMinimum = [.. points.Select(x => x - Minimum)];
        fromMaximum = [.. Enumerable.Reverse(points).Select(x => Maximum - x)];
        above = [.. Enumerable.Reverse(below).Select(p => 1 - p)];
    }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    internal (double[] Values, double[] Cumulative) Points => ([.. fromMinimum.Select(x => Minimum + x)], below);

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x <= Minimum ? 0
        : x >= Maximum ? 1
        : At(below, Where(fromMinimum, x - Minimum)).Value;

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x <= Minimum ? 1
        : x >= Maximum ? 0
        : At(above, Where(fromMaximum, Maximum - x)).Value;

    /// <inheritdoc/>
    public override double Density(double x)
    {
        double t = Math.Clamp(Where(fromMinimum, x - Minimum), 1e-15, 1 - 1e-15);
        return x < Minimum || x > Maximum ? 0 : At(below, t).Slope / At(fromMinimum, t).Slope;
    }

    private protected override double InnerQuantile(double p, double q) =>
        p <= q ? Minimum + At(fromMinimum, Where(below, p)).Value : Maximum - At(fromMaximum, Where(above, q)).Value;

    private static double Where(double[] controls, double target) =>
        target <= 0 ? 0 : Roots.Least(t => Math.Log(At(controls, t).Value / target), 0, 1);

    // De Casteljau's repeated interpolation, whose last two points give the tangent.
    private static (double Value, double Slope) At(double[] controls, double t)
    {
        Span<double> points = stackalloc double[controls.Length];
        controls.CopyTo(points);
        for (int count = points.Length - 1; count > 1; count--)
        {
            for (int i = 0; i < count; i++)
            {
                points[i] += t * (points[i + 1] - points[i]);
            }
        }

        return (points[0] + t * (points[1] - points[0]), (controls.Length - 1) * (points[1] - points[0]));
    }
}
