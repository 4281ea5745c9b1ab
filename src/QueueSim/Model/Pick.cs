namespace QueueSim.Model;

/// <summary>A choice among stations by their state.</summary>
/// <param name="Rule">How it chooses. Ties go to the first listed.</param>
/// <param name="Among">The indices of the stations.</param>
public sealed record Pick(PickRule Rule, IReadOnlyList<int> Among);

/// <summary>The ways to choose among stations.</summary>
public enum PickRule
{
    /// <summary>The one with the fewest inside.</summary>
    ShortestQueue,

    /// <summary>The first that has room, or else the last.</summary>
    FirstWithRoom,

    /// <summary>Each in turn.</summary>
    RoundRobin,
}
