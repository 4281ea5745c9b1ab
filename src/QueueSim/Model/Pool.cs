namespace QueueSim.Model;

/// <summary>A group of like servers that stations share: people, beds, machines or connections.</summary>
public sealed record Pool
{
    /// <summary>The name, which no station may have too.</summary>
    public required string Name { get; init; }

    /// <summary>How many there are, and when.</summary>
    public Servers Servers { get; init; } = Servers.Fixed(1);

    /// <summary>A service by one of them takes its drawn time divided by this.</summary>
    public double Speed { get; init; } = 1;

    /// <summary>
    /// The indices of the stations whose customers a free one takes before all others, first to last.
    /// </summary>
    public IReadOnlyList<int> FirstStations { get; init; } = [];

    /// <summary>Whose customer a free one takes among the other stations.</summary>
    public PoolOrder Order { get; init; }

    /// <summary>How its units fail.</summary>
    public Breakdowns? Breakdowns { get; init; }

    /// <summary>What each unit costs for a unit of time on duty.</summary>
    public double ServerCost { get; init; }
}

/// <summary>How a pool chooses among the first customers of several lines.</summary>
public enum PoolOrder
{
    /// <summary>The one who came to its station first.</summary>
    LongestWaiting,

    /// <summary>The one whose class has the lowest priority, and among equals the longest waiting.</summary>
    Priority,
}

/// <summary>A pool that can serve a station.</summary>
/// <param name="Pool">The pool's index.</param>
public sealed record Skill(int Pool)
{
    /// <summary>It is open only to a customer who has waited this long at the station.</summary>
    public double After { get; init; }

    /// <summary>Its speed at this station, in place of the pool's.</summary>
    public double? Speed { get; init; }
}

/// <summary>Units of a pool that a service must have.</summary>
/// <param name="Pool">The pool's index.</param>
/// <param name="Count">How many units.</param>
public sealed record Need(int Pool, int Count = 1);
