using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// What can be found from a law's CDF alone, worked out when first asked for. Threads that race compute the same
/// values.
/// </summary>
/// <remarks>
/// Expectations are integrated by parts, so the integrands stay bounded at atoms and where a density is infinite.
/// </remarks>
internal sealed class NumericLaw(Distribution law)
{
    /// <summary>
    /// The errors in u that tables aim for. Following many jumps and bends finely would take minutes.
    /// </summary>
    public const double FineAccuracy = 1e-10,
        RoughAccuracy = 1e-6;
    public const int ManyBreaks = 200;

    private const int MostPoints = 1 << 22;
    private const int MostBreaks = 4096;
    private const double Negligible = 1e-20;

    private readonly double[] moments = [1, double.NaN, double.NaN, double.NaN, double.NaN];
    private readonly Lazy<DiscreteDistribution?> points = new(() => ListPoints(law));
    private QuantileTable? table;
    private double variance = double.NaN;

    /// <summary>
    /// A discrete law as a list, but for negligible tails. Null for other laws, and where the list would be too long.
    /// </summary>
    public DiscreteDistribution? Points => law.IsDiscrete ? points.Value : null;

    /// <summary>Increasing, finite points between which the CDF is smooth and changes on one scale.</summary>
    public double[] Landmarks => field ??= FindLandmarks();

    public QuantileTable Table => table ?? LazyInitializer.EnsureInitialized(ref table, NewTable);

    public double Variance => double.IsNaN(variance) ? variance = FindVariance() : variance;

    public bool IsRough => law.Breaks(law.Quantile(1e-4), law.SurvivalQuantile(1e-4)).Skip(ManyBreaks).Any();

    private double Median => law.Quantile(0.5);

    /// <summary>The value of a moment whose integral diverges.</summary>
    public double DivergentMoment(int order) =>
        order % 2 == 0 || double.IsFinite(law.Minimum) ? double.PositiveInfinity
        : double.IsFinite(law.Maximum) ? double.NegativeInfinity
        : double.NaN;

    public double Moment(int order) =>
        Require.AtLeast(order, 0, nameof(order)) >= moments.Length ? FindMoment(order)
        : double.IsNaN(moments[order]) ? moments[order] = FindMoment(order)
        : moments[order];

    public double Density(double x)
    {
        if (law.IsDiscrete)
        {
            return law.Between(Math.BitDecrement(x), x);
        }

        double step = 1e-5 * (law.Quantile(0.75) - law.Quantile(0.25));
        double from = Math.Max(law.Minimum, x - step),
            to = Math.Min(law.Maximum, x + step);
        return x >= law.Minimum && x <= law.Maximum && to > from ? law.Between(from, to) / (to - from) : 0;
    }

    public double ExpectedExcess(double x) =>
        x >= law.Maximum ? 0
        : x <= law.Minimum ? law.Mean - x
        : law.TailIndex <= 1 && double.IsInfinity(law.Maximum) ? double.PositiveInfinity
        : Points?.ExpectedExcess(x) ?? Integrate(law.Survival, x, law.Maximum);

    public double LogMgf(double theta)
    {
        if (
            theta == 0
            || (theta > 0 ? theta >= law.TiltLimit : double.IsInfinity(law.Minimum) && double.IsFinite(law.TailIndex))
        )
        {
            return theta == 0 ? 0 : double.PositiveInfinity;
        }

        if (Points is { } list)
        {
            return list.LogMgf(theta);
        }

        // About the median the two halves cannot cancel. The scale keeps the half that grows from overflowing.
        double median = Median,
            scale = 0;
        double LogTerm(double x, bool upper) => theta * (x - median) + Math.Log(upper ? law.Survival(x) : law.Cdf(x));
        double[] marks = TiltedLandmarks(theta);
        foreach (double x in marks)
        {
            scale = Math.Max(scale, LogTerm(x, x >= median));
        }

        double change =
            theta
            * (
                Integrate(x => Math.Exp(LogTerm(x, true) - scale), median, law.Maximum, marks)
                - Integrate(x => Math.Exp(LogTerm(x, false) - scale), law.Minimum, median, marks)
            );
        return theta * median + (scale == 0 ? Special.Log1P(change) : scale + Math.Log(Math.Exp(-scale) + change));
    }

    /// <summary>The landmarks, and more in the tail to which a tilt moves the probability.</summary>
    public double[] TiltedLandmarks(double theta)
    {
        List<double> marks = [.. Landmarks];
        double end = theta > 0 ? law.Maximum : law.Minimum;
        for (double tail = 1e-16; tail > 1e-300; tail *= 1e-20)
        {
            marks.Add(theta > 0 ? law.SurvivalQuantile(tail) : law.Quantile(tail));
        }

        marks.AddRange(law.Breaks(marks.Min(), marks.Max()).Take(MostBreaks));
        for (int lengths = 1; lengths <= 64; lengths *= 4)
        {
            marks.Add(Math.Clamp(end - lengths / theta, law.Minimum, law.Maximum));
        }

        return Sorted.Distinct(marks);
    }

    public void Transform(Span<double> uniforms)
    {
        if (Points is { } list)
        {
            list.Transform(uniforms);
        }
        else if (law.IsDiscrete)
        {
            foreach (ref double u in uniforms)
            {
                u = law.Quantile(u);
            }
        }
        else
        {
            Table.Transform(uniforms);
        }
    }

    /// <summary>The integral of a function that is smooth between the landmarks. Either end may be infinite.</summary>
    public double Integrate(Func<double, double> function, double from, double to, double[]? marks = null)
    {
        marks ??= Landmarks;
        if (!(from < to))
        {
            return 0;
        }

        int first = Sorted.CountUpTo(marks, from),
            last = Math.Max(first, Sorted.CountBelow(marks, to));
        double[] cuts = Sorted.Distinct([from, .. marks.AsSpan(first..last), to]);
        double total = Quadrature.Integrate(function, cuts),
            spread = law.Quantile(0.9) - law.Quantile(0.1);
        double Step(double x) => Math.Max(Math.Max(spread, Math.Abs(x - Median)), 1e-9 * Math.Abs(x) + 1e-290);
        total += double.IsInfinity(to) ? Quadrature.Tail(function, cuts[^1], Step(cuts[^1]), total) : 0;
        return total + (double.IsInfinity(from) ? Quadrature.Tail(function, cuts[0], -Step(cuts[0]), total) : 0);
    }

    private static DiscreteDistribution? ListPoints(Distribution law)
    {
        if (law is DiscreteDistribution list)
        {
            return list;
        }

        List<double> breaks =
        [
            .. law.Breaks(law.Quantile(Negligible), law.SurvivalQuantile(Negligible)).Take(MostPoints),
        ];
        if (breaks.Count is 0 or MostPoints)
        {
            return null;
        }

        double[] values = Sorted.Distinct(breaks);
        return DiscreteDistribution.Weighted(values, Array.ConvertAll(values, law.Density));
    }

    private QuantileTable NewTable() => new(law, IsRough ? RoughAccuracy : FineAccuracy);

    private double FindMoment(int order) =>
        order >= law.TailIndex
            ? DivergentMoment(order)
            : Points?.Moment(order) ?? Math.Pow(Median, order) + ByParts(x => order * Math.Pow(x, order - 1), Median);

    private double FindVariance()
    {
        double mean = law.Mean;
        return law.TailIndex <= 2
            ? (double.IsNaN(mean) ? mean : double.PositiveInfinity)
            : Points?.Variance ?? ByParts(x => 2 * (x - mean), mean);
    }

    // E g(X) − g(centre), from the slope of g.
    private double ByParts(Func<double, double> slope, double centre) =>
        Integrate(x => law.Survival(x) is > 0 and var tail ? slope(x) * tail : 0, centre, law.Maximum)
        - Integrate(x => law.Cdf(x) is > 0 and var tail ? slope(x) * tail : 0, law.Minimum, centre);

    private double[] FindLandmarks()
    {
        List<double> marks = [law.Minimum, law.Maximum];
        foreach (double tail in (ReadOnlySpan<double>)[1e-14, 1e-10, 1e-7, 1e-4, 0.01, 0.15, 0.5])
        {
            marks.Add(law.Quantile(tail));
            marks.Add(law.SurvivalQuantile(tail));
        }

        marks.AddRange(law.Breaks(marks[2], marks[3]).Take(MostBreaks));
        return Sorted.Distinct(marks);
    }
}
