using QueueSim.Estimation;

namespace QueueSim.Studies.EstimatorTrials;

/// <summary>Every estimator on every measure of a scenario, at the same size.</summary>
public sealed class EstimatorTable
{
    internal EstimatorTable(RunResult result, IReadOnlyList<Trial> trials, IReadOnlyList<Refusal> refusals) =>
        (Result, Trials, Refusals) = (result, trials, refusals);

    /// <summary>An estimate for each policy, measure and estimator that applies, and the warnings.</summary>
    public RunResult Result { get; }

    /// <summary>By policy, then measure, then estimator.</summary>
    internal IReadOnlyList<Trial> Trials { get; }

    /// <summary>The estimators that gave no estimate of a measure.</summary>
    internal IReadOnlyList<Refusal> Refusals { get; }
}

/// <summary>One estimator on one measure of one policy.</summary>
/// <param name="Estimator">The name that was asked for. The estimate says what "auto" chose.</param>
/// <param name="Runs">Runs of growing size. Their times cover all the scenario's policies.</param>
/// <param name="SpeedUp">
/// How many times sooner than "raw" it reaches any one precision, if both have a variance.
/// </param>
internal sealed record Trial(
    string Estimator,
    IReadOnlyList<(Estimate Estimate, double Seconds)> Runs,
    double? SpeedUp = null
)
{
    public Estimate Estimate => Runs[^1].Estimate;

    public double Seconds => Runs[^1].Seconds;
}

/// <summary>Why an estimator gave no estimate of a measure.</summary>
internal sealed record Refusal(string Estimator, string Measure, string Reason);
