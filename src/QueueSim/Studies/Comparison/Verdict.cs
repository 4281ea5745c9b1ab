using QueueSim.Estimation;

namespace QueueSim.Studies.Comparison;

/// <summary>A run's results, and what follows from them.</summary>
public sealed record ComparisonResult(RunResult Result, Verdict Verdict);

/// <summary>
/// Which policy is best. All its claims and the intervals of its differences hold together, at the run's confidence.
/// </summary>
public sealed record Verdict
{
    /// <summary>The name of the measure on which the policies are ranked.</summary>
    public required string Measure { get; init; }

    /// <summary>Whether the highest value wins.</summary>
    public required bool MoreIsBetter { get; init; }

    /// <summary>The policy with the best estimate.</summary>
    public required string Best { get; init; }

    /// <summary>The policies that were not shown to be worse than the best. Empty if there is a winner.</summary>
    public required IReadOnlyList<string> TiedWith { get; init; }

    /// <summary>
    /// Whether there is a winner, or a tie within the precision. If not, the run ended too soon to tell.
    /// </summary>
    public required bool Decided { get; init; }

    /// <summary>The share of the best value within which policies count as tied.</summary>
    public required double Precision { get; init; }

    /// <summary>Each other policy less the best, from the runner-up to the last.</summary>
    public required IReadOnlyList<Difference> Gaps { get; init; }

    /// <summary>
    /// For each other measure on which the best policy is beaten: the policy that beats it by most, less the best.
    /// </summary>
    public IReadOnlyList<Difference> TradeOffs { get; init; } = [];
}
