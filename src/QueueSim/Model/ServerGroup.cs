namespace QueueSim.Model;

/// <summary>A station's own servers or a pool, for what treats the two alike.</summary>
/// <param name="Name">The station's or the pool's name.</param>
/// <param name="Servers">How many there are.</param>
/// <param name="Breakdowns">How they fail.</param>
/// <param name="Cost">What each costs in a unit of time.</param>
internal sealed record ServerGroup(string Name, Servers Servers, Breakdowns? Breakdowns, double Cost)
{
    /// <summary>Whether the number that can work changes, and stays finite.</summary>
    public bool Varies => (!Servers.IsFixed || Breakdowns is not null) && !Servers.IsEverInfinite;
}
