using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>A measure as the log shows it, and as a model gives it.</summary>
/// <param name="Measure">The measure.</param>
/// <param name="Observed">The log's value.</param>
/// <param name="Estimate">The model's.</param>
/// <param name="Scatter">The standard deviation of the value between logs of this length that the model makes.</param>
internal sealed record CheckedMeasure(Measure Measure, double Observed, double Estimate, double Scatter)
{
    // One server more or fewer moves most measures by more than this, so a plan would seldom change.
    private const double RelativeTolerance = 0.15;
    private const double MostShareTolerance = 0.05;
    private const double LeastShareTolerance = 0.005;

    // Waits are skewed, and several measures are looked at.
    private const double Deviations = 3;

    /// <summary>The simulation's interval around the estimate.</summary>
    public (double Lower, double Upper) Interval { get; init; } = (double.NaN, double.NaN);

    /// <summary>The difference that is too small to matter.</summary>
    public double Tolerance =>
        Measure.Kind.DimensionOf() == Dimension.Share
            ? Math.Clamp(RelativeTolerance * Math.Min(Observed, 1 - Observed), LeastShareTolerance, MostShareTolerance)
            : RelativeTolerance * Math.Max(Observed, Estimate / 10);

    public double Miss => Math.Abs(Estimate - Observed);

    public bool IsClose => !(Miss > Tolerance);

    /// <summary>
    /// Whether the difference is too small to matter, or within what chance gives a log of this length.
    /// </summary>
    public bool Agrees => IsClose || Miss <= Deviations * Scatter;

    /// <summary>How far a model is from the log on several measures together, in tolerances.</summary>
    public static double Distance(IEnumerable<CheckedMeasure> rows) =>
        rows.Sum(row => row.Miss > 0 ? Math.Pow(row.Miss / row.Tolerance, 2) : 0);
}
