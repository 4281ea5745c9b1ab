using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Inputs;

/// <summary>What a stream of uniforms is used for.</summary>
public enum Purpose
{
    /// <summary>The gaps between a class's arrivals.</summary>
    Gap,

    /// <summary>The sizes of a class's batches.</summary>
    Batch,

    /// <summary>The factor on a class's Poisson rate.</summary>
    RateFactor,

    /// <summary>The number of Poisson arrivals, where it is drawn before their times.</summary>
    Count,

    /// <summary>Whether thinning keeps a candidate.</summary>
    Acceptance,

    /// <summary>The moves of the chain that modulates a rate.</summary>
    Switching,

    /// <summary>A population's think times.</summary>
    Think,

    /// <summary>Service times.</summary>
    Service,

    /// <summary>Patience times.</summary>
    Patience,

    /// <summary>Wrap-up times.</summary>
    WrapUp,

    /// <summary>Whether an arrival balks.</summary>
    Balking,

    /// <summary>Where a customer goes next.</summary>
    Routing,

    /// <summary>A dispatch rule's choices.</summary>
    Dispatch,

    /// <summary>A waiting line's choices.</summary>
    Order,

    /// <summary>The draw of a stationary start.</summary>
    Start,

    /// <summary>Which class a customer becomes.</summary>
    ClassChange,

    /// <summary>Whether a customer tries again.</summary>
    RetryChance,

    /// <summary>The times until retries.</summary>
    RetryDelay,

    /// <summary>Timeouts.</summary>
    Timeout,

    /// <summary>Set-up times.</summary>
    Setup,

    /// <summary>A server's times to failure. The visit is the server's number.</summary>
    Uptime,

    /// <summary>A server's repair times, likewise.</summary>
    Repair,

    /// <summary>The times that new servers take to start.</summary>
    StartUp,

    /// <summary>The times for which servers stand idle before they stop.</summary>
    Idling,

    /// <summary>A routing rule's choices. The visit is the number of its pick.</summary>
    Pick,
}

/// <summary>
/// Names one stream of a path's uniforms. It goes by names, never by positions in the model, and a customer reads it at
/// its own number within its class. So every policy meets the same customers with the same work.
/// </summary>
public sealed class Source
{
    /// <summary>
    /// The stream for a purpose, of a class, at a station, for a customer's first visit there (0) or a later one.
    /// </summary>
    public Source(Purpose purpose, string customerClass = "", string station = "", int visit = 0)
    {
        (Purpose, Class, Station, Visit) = (purpose, customerClass, station, visit);
        Id = (long)StreamKey.FromSeed((long)purpose).Child(customerClass).Child(station).Child(visit).Bits;
    }

    /// <summary>The same stream for those who arrived as another class, and so are numbered within that one.</summary>
    internal Source(Source source, string arrivedAs)
        : this(source.Purpose, source.Class, source.Station, source.Visit) =>
        (ArrivedAs, Id) = (arrivedAs, (long)StreamKey.FromSeed(source.Id).Child(arrivedAs).Bits);

    /// <summary>The name of the class that its readers arrived as, if they have changed class since.</summary>
    internal string? ArrivedAs { get; }

    /// <summary>What the stream is used for.</summary>
    public Purpose Purpose { get; }

    /// <summary>The class's name, or empty.</summary>
    public string Class { get; }

    /// <summary>The station's name, or empty.</summary>
    public string Station { get; }

    /// <summary>How many times the customer has been to the station before.</summary>
    public int Visit { get; }

    /// <summary>A hash of all the above: the stream is this child of the path's key.</summary>
    public long Id { get; }
}
