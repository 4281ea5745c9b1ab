using QueueSim.Numerics.Random;

namespace QueueSim.Model;

/// <summary>A way of your own to choose among stations. Put it in a <see cref="Pick"/>.</summary>
public abstract class RoutingRule
{
    /// <summary>
    /// The rule for one new path. One that remembers anything must give a fresh copy of itself, since paths run on
    /// several threads at once and must be independent.
    /// </summary>
    public virtual RoutingRule ForNewPath() => this;

    /// <summary>The place in <paramref name="among"/> of the station to which a customer goes.</summary>
    /// <param name="customer">Who is to be routed, and when.</param>
    /// <param name="among">The pick's stations, in its order, as they are now without this customer.</param>
    /// <param name="random">Any random choice must come from this.</param>
    public abstract int Choose(Newcomer customer, ReadOnlySpan<StationLoad> among, IUniformSource random);
}

/// <summary>What a rule knows of a customer who is to be sent somewhere.</summary>
public readonly record struct Newcomer
{
    /// <summary>The name of its present class.</summary>
    public string Class { get; init; }

    /// <summary>The clock, from 0 at the start of the replication or chain.</summary>
    public double Now
    {
        get
        {
            Clock?.Note();
            return field;
        }
        init;
    }

    internal ClockUse? Clock { get; init; }
}

/// <summary>What a routing rule knows of a station.</summary>
public readonly record struct StationLoad
{
    /// <summary>The station's name.</summary>
    public string Name { get; init; }

    /// <summary>How many are there, waiting or not.</summary>
    public int Inside { get; init; }

    /// <summary>Whether its capacity or waiting room admits one more.</summary>
    public bool HasRoom { get; init; }
}
