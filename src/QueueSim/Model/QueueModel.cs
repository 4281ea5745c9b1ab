namespace QueueSim.Model;

/// <summary>A service system: who comes, where they are served, and for how long it is watched.</summary>
public sealed record QueueModel
{
    /// <summary>The kinds of customer; at least one.</summary>
    public required IReadOnlyList<CustomerClass> Classes { get; init; }

    /// <summary>The places of service; at least one.</summary>
    public required IReadOnlyList<Station> Stations { get; init; }

    /// <summary>The groups of servers that stations share. They choose in this order.</summary>
    public IReadOnlyList<Pool> Pools { get; init; } = [];

    /// <summary>How long the system is watched.</summary>
    public Horizon Horizon { get; init; } = new SteadyState();

    /// <summary>Customers of the first class who arrive at time 0.</summary>
    public int Initial { get; init; }

    /// <summary>Whether each replication starts from an exact draw of the steady state.</summary>
    public bool StartsStationary { get; init; }

    /// <summary>One class at one first-come-first-served station, in the steady state.</summary>
    public static QueueModel Of(Arrivals? arrivals, Law service, int servers = 1) =>
        new()
        {
            Classes = [new CustomerClass { Arrivals = arrivals }],
            Stations = [new Station { Servers = Servers.Fixed(servers), ByClass = [new Treatment(service)] }],
        };
}

/// <summary>A kind of customer.</summary>
public sealed record CustomerClass
{
    /// <summary>The name, which also keys the class's random numbers.</summary>
    public string Name { get; init; } = "default";

    /// <summary>How its customers come; null if none do after time 0.</summary>
    public Arrivals? Arrivals { get; init; }

    /// <summary>The lower goes first, under a priority discipline.</summary>
    public double Priority { get; init; }

    /// <summary>The index of the station where its customers enter.</summary>
    public int Entry { get; init; }

    /// <summary>Picks the station where its customers enter, in place of <see cref="Entry"/>.</summary>
    public Pick? EntryPick { get; init; }

    /// <summary>Sends copies in, in place of <see cref="Entry"/>.</summary>
    public Fork? EntryFork { get; init; }

    /// <summary>What the stay of one who arrives as this class costs.</summary>
    public CustomerCosts Costs { get; init; } = new();

    /// <summary>
    /// The indices of the stations that its customers visit, in order. It replaces the entry and the stations' next.
    /// </summary>
    public IReadOnlyList<int> Route { get; init; } = [];
}
