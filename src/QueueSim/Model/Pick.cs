namespace QueueSim.Model;

/// <summary>A choice among stations by their state.</summary>
/// <param name="Rule">How it chooses. Ties go to the first listed.</param>
/// <param name="Among">The indices of the stations.</param>
public sealed record Pick(PickRule Rule, IReadOnlyList<int> Among)
{
    /// <summary>A choice among the stations with these indices, by a rule of your own.</summary>
    public Pick(RoutingRule own, IReadOnlyList<int> among)
        : this(PickRule.ShortestQueue, among) => Own = own ?? throw new ArgumentNullException(nameof(own));

    /// <summary>A rule of your own, which chooses in place of <see cref="Rule"/>.</summary>
    public RoutingRule? Own { get; }
}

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
