using QueueSim.Estimation;
using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>A roster, what it was made for, and what the simulation says of it.</summary>
public sealed record RosterPlan
{
    internal RosterPlan(Roster roster, IReadOnlyList<int> needs, double lowerBound, RunResult result) =>
        (Roster, Needs, LowerBound, Result) = (roster, needs, lowerBound, result);

    /// <summary>Who works when, in order of their starts.</summary>
    public IReadOnlyList<RosteredShift> Shifts => [.. Roster.Rows.Select(row => new RosteredShift(Roster, row))];

    /// <summary>What the shifts cost in all.</summary>
    public double Cost => Roster.Cost;

    /// <summary>Those at work in each interval, after breaks and shrinkage.</summary>
    public IReadOnlyList<int> Servers => Roster.Servers.AsReadOnly();

    /// <summary>
    /// The given counts; or those with which each interval meets the targets and has no server to spare.
    /// </summary>
    public IReadOnlyList<int> Needs { get; internal init; }

    /// <summary>
    /// No roster costs less that has, in each interval, the need or this roster's servers, whichever is less.
    /// </summary>
    public double LowerBound { get; internal init; }

    /// <summary>
    /// Whether the confirming run shows that the targets are met. Null if it cannot tell, and for given needs.
    /// </summary>
    public bool? MeetsTargets => Staffing is null || Verdict == Verdict.Unsure ? null : Verdict == Verdict.Met;

    /// <summary>The run that confirmed it. For given needs it has no estimates.</summary>
    public RunResult Result { get; internal init; }

    internal Roster Roster { get; init; }

    /// <summary>Its servers with their estimates; null for given needs.</summary>
    internal StaffingPlan? Staffing { get; init; }

    internal IReadOnlyList<Target> Targets { get; init; } = [];

    /// <summary>Whether the targets are for the whole horizon, and not for each interval.</summary>
    internal bool IsOverall { get; init; }

    /// <summary>Whether its estimates come from random numbers that the search has not seen.</summary>
    internal bool IsFresh { get; init; }

    /// <summary>What the confirming run says of the targets.</summary>
    internal Verdict Verdict { get; init; }

    /// <summary>The cost of the cheapest roster that was found to cover the needs, if there is one.</summary>
    internal double? CostOfCovering { get; init; }

    /// <summary>With one person fewer on each day, as it is, and with one more, as far as those can be run.</summary>
    internal IReadOnlyList<Variation> Variations { get; init; } = [];

    internal RosterGrid Grid => Roster.Table.Grid;
}

/// <summary>So many people who work the same shift, with the same breaks. Times are the scenario's.</summary>
public sealed class RosteredShift
{
    internal RosteredShift(Roster roster, RosterRow row) =>
        (Name, Count, From, To, Breaks) = (
            roster.Table.Kinds[row.Placement.Kind].Name,
            row.Count,
            roster.StartOf(row),
            roster.EndOf(row),
            [.. roster.BreaksOf(row)]
        );

    /// <summary>The kind of shift.</summary>
    public string Name { get; }

    /// <summary>How many people.</summary>
    public int Count { get; }

    /// <summary>Its start.</summary>
    public double From { get; }

    /// <summary>Its end, which is past the period if it wraps round.</summary>
    public double To { get; }

    /// <summary>When each break begins and ends.</summary>
    public IReadOnlyList<(double From, double To)> Breaks { get; }
}

/// <summary>A roster near the chosen one, on the same customers.</summary>
/// <param name="Change">−1, 0 or 1 for each day.</param>
/// <param name="Rows">The rows that change.</param>
/// <param name="Roster">The roster.</param>
/// <param name="Run">Its run.</param>
internal sealed record Variation(int Change, IReadOnlyList<RosterRow> Rows, Roster Roster, ShiftRun Run);
