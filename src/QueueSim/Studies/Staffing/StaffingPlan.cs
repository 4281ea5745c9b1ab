using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>What to staff, and for what.</summary>
/// <param name="Targets">All of them must be met.</param>
public sealed record StaffingGoal(params IReadOnlyList<Target> Targets)
{
    /// <summary>The station's name. It may be left out if there is one station, or the targets name just one.</summary>
    public string? Station { get; init; }

    /// <summary>In place of a station: the pools whose cheapest counts are wanted.</summary>
    public IReadOnlyList<string> Pools { get; init; } = [];

    /// <summary>Whether to find the least cost of servers and customers together. It then needs no target.</summary>
    public bool MinimizesCost { get; init; }

    /// <summary>The policy's name; by default the first.</summary>
    public string? Policy { get; init; }

    /// <summary>
    /// With this length of time, each such interval gets its own count and must meet the targets on its own.
    /// </summary>
    public double? Interval { get; init; }

    /// <summary>The targets as the search tests them, and as the plan's estimates have them.</summary>
    internal IReadOnlyList<Target> Tested =>
        Interval is null ? Targets : [.. Targets.Select(target => target.AsShare())];
}

/// <summary>The fewest servers that were shown to meet the targets.</summary>
public sealed record StaffingPlan
{
    /// <summary>The name of the policy that was staffed.</summary>
    public required string Policy { get; init; }

    /// <summary>The name of the station that was staffed; empty if pools were.</summary>
    public required string Station { get; init; }

    /// <summary>A count, or shifts. With several pools, their total.</summary>
    public required Servers Servers { get; init; }

    /// <summary>The pools that were staffed, in the goal's order.</summary>
    public IReadOnlyList<StaffedPool> Pools { get; init; } = [];

    /// <summary>
    /// Whether it is beyond doubt both that these meet the targets and that one fewer, in any interval, does not.
    /// </summary>
    public required bool Decided { get; init; }

    /// <summary>
    /// The run that checked it. Its last policy is the plan; for a single count, the first is one fewer, if that can be
    /// run.
    /// </summary>
    public required RunResult Result { get; init; }

    /// <summary>Empty for a single count.</summary>
    public IReadOnlyList<StaffedInterval> Intervals { get; init; } = [];

    /// <summary>
    /// Whether it rests on a trace with nothing random, whose intervals have no width and say nothing of other days.
    /// </summary>
    internal bool IsOneReplay { get; init; }

    /// <summary>
    /// What a server costs for a unit of time: at the station, or in each pool. 0 where no cost is given.
    /// </summary>
    internal IReadOnlyList<double> Prices { get; init; } = [0];

    internal bool MinimizesCost { get; init; }

    /// <summary>The one that found it, and so knows the plug-ins that its scenario names.</summary>
    internal Simulator? Simulator { get; init; }

    /// <summary>Whether it is the cheapest of several kinds of plan, and not just the fewest servers.</summary>
    internal bool IsCheapest => MinimizesCost || Pools.Count > 1 || (Pools.Count == 1 && Intervals.Count == 0);
}

/// <summary>One pool of a plan.</summary>
/// <param name="Name">The pool's name.</param>
/// <param name="Servers">A count, or shifts.</param>
public sealed record StaffedPool(string Name, Servers Servers);

/// <summary>One interval of a plan.</summary>
/// <param name="From">Its beginning.</param>
/// <param name="To">Its end.</param>
/// <param name="Servers">The count on duty.</param>
/// <param name="Estimates">
/// Each target's measure, over those who arrive in it. For a quantile, the share above the target's bound.
/// </param>
/// <param name="WithOneFewer">
/// The same with one server fewer in it, in whichever nearby interval suffers most. Empty if it cannot have fewer.
/// </param>
/// <param name="Decided">Whether its count is beyond doubt.</param>
public sealed record StaffedInterval(
    double From,
    double To,
    int Servers,
    IReadOnlyList<Estimate> Estimates,
    IReadOnlyList<Estimate> WithOneFewer,
    bool Decided
);
