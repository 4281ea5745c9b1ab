namespace QueueSim.Estimation.Analysis;

/// <summary>An estimate and its error budget.</summary>
internal sealed record Statistic(double Value, ErrorBudget Error)
{
    public static Statistic Missing { get; } = new(double.NaN, new([]) { Floor = double.NaN, IsSparse = true });

    /// <summary>Whether the model leaves nothing to chance, so that a longer run would tell no more.</summary>
    public bool IsCertain { get; init; }

    /// <summary>Whether nothing that the measure counts was seen, so that there is only a bound.</summary>
    public bool IsOnlyBound { get; init; }

    public double? VarianceRatio { get; init; }

    public static Statistic Certain(double value, Margin margin = default) =>
        new(value, ErrorBudget.None.Allowing(_ => margin)) { IsCertain = true };

    public (double Lower, double Upper) Within(Margin margin) => (Value - margin.Below, Value + margin.Above);

    /// <summary>This less another of the same run.</summary>
    public Statistic Less(Statistic other)
    {
        var error = Error + -1 * other.Error;
        if (error.RestsOnFewGroups && error.Floor is > 0 and var observation)
        {
            // Policies that have seldom parted, or never, may yet part on a path that the run has not seen.
            error = error.Allowing(confidence => SparseEvents.LargeDeviation(observation, confidence));
        }

        return new(Value - other.Value, error) { IsCertain = IsCertain && other.IsCertain };
    }
}
