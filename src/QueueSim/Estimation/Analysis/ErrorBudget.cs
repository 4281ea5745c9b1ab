using QueueSim.Estimation.RareInputs;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Analysis;

/// <summary>How far the truth may lie below an estimate, and how far above.</summary>
internal readonly record struct Margin(double Below, double Above)
{
    public double HalfWidth => (Below + Above) / 2;

    public static Margin operator +(Margin a, Margin b) => new(a.Below + b.Below, a.Above + b.Above);

    public static Margin operator *(double factor, Margin margin) =>
        factor >= 0
            ? new(factor * margin.Below, factor * margin.Above)
            : new(-factor * margin.Above, -factor * margin.Below);
}

/// <summary>
/// Every part of an estimate's error. Intervals, the stopping rule and verdicts read nothing else, and a function of
/// estimates, such as a difference, gets all their parts by the arithmetic here.
/// </summary>
/// <param name="terms">
/// Each independent group's part of the sampling error. Those of estimates from one run pair up group by group.
/// </param>
internal sealed class ErrorBudget(double[] terms)
{
    // Cochran's rule for a mean to be near enough to normal.
    private const double MostSkewness = 0.2;

    // With fewer, the standard error is itself out by more than a fifth.
    private const double LeastFreedom = 12;

    // Three times a normal interval is as wide as Poisson's exact one after a single event.
    private const double Caution = 3;

    // An allowance counts in the standard error as that of a normal interval of its width would.
    private const double UsualConfidence = 0.95;
    private const double UsualDeviations = 1.96;

    private readonly double[] terms = terms;

    public static ErrorBudget None { get; } = new([]);

    /// <summary>The spread, skewness and degrees of freedom that the groups show.</summary>
    public SamplingError Sampling { get; } =
        terms.Length == 0 ? new(0, double.PositiveInfinity, 0) : SamplingError.Of(terms);

    /// <summary>The least sampling error that the run can vouch for, whatever the groups show.</summary>
    public double Floor { get; init; }

    /// <summary>
    /// What no spread can show, at a given confidence: events and draws not yet met, a histogram's bins, a chain's
    /// ends.
    /// </summary>
    public Func<double, Margin>? Allowance { get; init; }

    /// <summary>Whether too few groups have seen an event for their spread to be believed.</summary>
    public bool IsSparse { get; init; }

    /// <summary>The model's rare inputs that the run has not met often enough.</summary>
    public IReadOnlyList<Exposure> Unmet { get; init; } = [];

    public double StandardError =>
        Math.Max(Sampling.StandardError, Floor) + (Allowance?.Invoke(UsualConfidence).HalfWidth ?? 0) / UsualDeviations;

    /// <summary>Whether the sample is large and even enough for the interval to be taken as it stands.</summary>
    public bool IsNearNormal =>
        !IsSparse && Math.Abs(Sampling.Skewness) <= MostSkewness && Sampling.DegreesOfFreedom >= LeastFreedom;

    /// <summary>Whether the groups show no spread, or owe it to a few of their number.</summary>
    public bool RestsOnFewGroups => Sampling.StandardError <= Floor || Sampling.DegreesOfFreedom < LeastFreedom;

    /// <summary>The error of a sum of two estimates.</summary>
    public static ErrorBudget operator +(ErrorBudget a, ErrorBudget b)
    {
        double[] sums = new double[Math.Max(a.terms.Length, b.terms.Length)];
        for (int group = 0; group < sums.Length; group++)
        {
            sums[group] = a.terms.ElementAtOrDefault(group) + b.terms.ElementAtOrDefault(group);
        }

        return new(sums)
        {
            Floor = Math.Max(a.Floor, b.Floor),
            Allowance = Sum(a.Allowance, b.Allowance),
            IsSparse = a.IsSparse || b.IsSparse,
            Unmet = [.. a.Unmet, .. b.Unmet],
        };
    }

    /// <summary>
    /// The error of a multiple. With sums, it gives that of any smooth function, by the delta method.
    /// </summary>
    public static ErrorBudget operator *(double factor, ErrorBudget budget) =>
        new(Array.ConvertAll(budget.terms, term => factor * term))
        {
            Floor = Math.Abs(factor) * budget.Floor,
            Allowance = budget.Allowance is { } allowance ? confidence => factor * allowance(confidence) : null,
            IsSparse = budget.IsSparse,
            Unmet = budget.Unmet,
        };

    public ErrorBudget Allowing(Func<double, Margin> allowance) => this + new ErrorBudget([]) { Allowance = allowance };

    public Margin MarginAt(double confidence) =>
        SamplingMarginAt(confidence) + (Allowance?.Invoke(confidence) ?? default);

    /// <summary>
    /// The margin on which a run may stop or give a verdict. Such a choice favours intervals that happen to be narrow,
    /// so one that is not near normal gets room for a poor estimate of its own width.
    /// </summary>
    public Margin MarginForDecisions(double confidence) => (IsNearNormal ? 1 : Caution) * MarginAt(confidence);

    /// <summary>
    /// How many times larger the run must be for a half-width. The sampling error falls with the root of its size, and
    /// most allowances with the size itself.
    /// </summary>
    public double GrowthFor(double halfWidth, double confidence)
    {
        double sampled = SamplingMarginAt(confidence).HalfWidth / halfWidth,
            allowed = (Allowance?.Invoke(confidence).HalfWidth ?? 0) / halfWidth;
        return Math.Pow((sampled + Math.Sqrt(sampled * sampled + 4 * allowed)) / 2, 2);
    }

    private static Func<double, Margin>? Sum(Func<double, Margin>? a, Func<double, Margin>? b) =>
        a is null || b is null ? a ?? b : confidence => a(confidence) + b(confidence);

    private Margin SamplingMarginAt(double confidence)
    {
        if (Math.Max(Sampling.StandardError, Floor) is not 0 and var error)
        {
            var interval = ConfidenceInterval.Around(0, Sampling with { StandardError = error }, confidence);
            return new(-interval.Lower, interval.Upper);
        }

        return default;
    }
}
