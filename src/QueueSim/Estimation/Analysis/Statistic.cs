using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Analysis;

/// <summary>How much a run has seen of what a measure counts.</summary>
internal enum Evidence
{
    /// <summary>No event at all, so there is only a bound.</summary>
    None,

    /// <summary>Too few events for the interval to be trusted.</summary>
    Little,

    Enough,

    /// <summary>The model leaves no doubt.</summary>
    Certain,
}

/// <summary>
/// An estimate, and each independent group's contribution to its error. Two statistics' contributions pair up group by
/// group.
/// </summary>
internal sealed record Statistic(double Value, double[] Contributions, Evidence Evidence)
{
    public static Statistic Missing { get; } =
        new(double.NaN, [], Evidence.None)
        {
            Error = new(double.NaN, 1, 0),
            Interval = _ => new(double.NaN, double.NaN),
        };

    public SamplingError Error { get; init; } =
        Evidence == Evidence.Certain ? new(0, 1, 0) : SamplingError.Of(Contributions);

    /// <summary>The least standard error that the run can vouch for, whatever the contributions say.</summary>
    public double Floor { get; init; }

    /// <summary>
    /// The shares by which each end of the interval is moved out, for large values that the run may not have met.
    /// </summary>
    public (double Below, double Above) Allowance { get; init; }

    public double? VarianceRatio { get; init; }

    /// <summary>The interval at a confidence, where it is not the usual one.</summary>
    public Func<double, ConfidenceInterval>? Interval { get; init; }

    public double StandardError => Math.Max(Error.StandardError, Floor);

    public ConfidenceInterval IntervalAt(double confidence)
    {
        var interval = Interval?.Invoke(confidence)
            ?? (
                StandardError == 0
                    ? new(Value, Value)
                    : ConfidenceInterval.Around(Value, Error with { StandardError = StandardError }, confidence)
            );
        return new(interval.Lower * (1 - Allowance.Below), interval.Upper * (1 + Allowance.Above));
    }

    /// <summary>This less another, on common random numbers.</summary>
    public Statistic Less(Statistic other, bool isSameModel)
    {
        double[] paired = new double[Math.Max(Contributions.Length, other.Contributions.Length)];
        for (int group = 0; group < paired.Length; group++)
        {
            paired[group] = Contributions.ElementAtOrDefault(group) - other.Contributions.ElementAtOrDefault(group);
        }

        var difference = new Statistic(
            Value - other.Value,
            paired,
            (Evidence)Math.Min((int)Evidence, (int)other.Evidence)
        );
        if (isSameModel && double.IsFinite(difference.Value))
        {
            return difference;
        }

        double apart = double.Hypot(StandardError, other.StandardError);
        if (difference.Evidence == Evidence.None)
        {
            return difference with
            {
                Error = new(apart, 1, 0),
                Interval = confidence =>
                    new(
                        IntervalAt(confidence).Lower - other.IntervalAt(confidence).Upper,
                        IntervalAt(confidence).Upper - other.IntervalAt(confidence).Lower
                    ),
            };
        }

        // Policies that have not parted in this run may still part on a path that it has not seen.
        difference = difference with { Floor = Math.Max(Floor, other.Floor) };
        return difference with
        {
            VarianceRatio = difference.Error.StandardError > 0 ? Math.Pow(apart / difference.StandardError, 2) : null,
        };
    }
}
