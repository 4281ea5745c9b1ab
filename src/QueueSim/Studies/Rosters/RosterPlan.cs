using QueueSim.Estimation;
using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>A roster, what it was made for, and what the simulation says of it.</summary>
/// <param name="Roster">The roster.</param>
/// <param name="Needs">
/// The given counts; or those with which each interval meets the targets and has no server to spare.
/// </param>
/// <param name="LowerBound">
/// No roster costs less that has, in each interval, the need or this roster's servers, whichever is less.
/// </param>
/// <param name="Result">The run that confirmed it. For given needs it has no estimates.</param>
internal sealed record RosterPlan(Roster Roster, IReadOnlyList<int> Needs, double LowerBound, RunResult Result)
{
    /// <summary>Its servers with their estimates; null for given needs.</summary>
    public StaffingPlan? Staffing { get; init; }

    public IReadOnlyList<Target> Targets { get; init; } = [];

    /// <summary>Whether the targets are for the whole horizon, and not for each interval.</summary>
    public bool IsOverall { get; init; }

    /// <summary>Whether its estimates come from random numbers that the search has not seen.</summary>
    public bool IsFresh { get; init; }

    /// <summary>What the confirming run says of the targets.</summary>
    public Verdict Verdict { get; init; }

    /// <summary>The cost of the cheapest roster that was found to cover the needs, if there is one.</summary>
    public double? CostOfCovering { get; init; }

    /// <summary>With one person fewer on each day, as it is, and with one more, as far as those can be run.</summary>
    public IReadOnlyList<Variation> Variations { get; init; } = [];

    public RosterGrid Grid => Roster.Table.Grid;
}

/// <summary>A roster near the chosen one, on the same customers.</summary>
/// <param name="Change">−1, 0 or 1 for each day.</param>
/// <param name="Rows">The rows that change.</param>
/// <param name="Roster">The roster.</param>
/// <param name="Run">Its run.</param>
internal sealed record Variation(int Change, IReadOnlyList<RosterRow> Rows, Roster Roster, ShiftRun Run);
