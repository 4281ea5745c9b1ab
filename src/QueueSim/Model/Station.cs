namespace QueueSim.Model;

/// <summary>A place of service: its servers, its line and its rules.</summary>
public sealed record Station
{
    /// <summary>The name, which also keys the station's random numbers.</summary>
    public string Name { get; init; } = "default";

    /// <summary>What happens here to each class, in the order of the model's classes.</summary>
    public required IReadOnlyList<Treatment> ByClass { get; init; }

    /// <summary>How many serve, and when.</summary>
    public Servers Servers { get; init; } = Servers.Fixed(1);

    /// <summary>The most customers inside, those in service included.</summary>
    public int? Capacity { get; init; }

    /// <summary>The most who wait; in place of <see cref="Capacity"/>.</summary>
    public int? WaitingRoom { get; init; }

    /// <summary>The name of the order of service.</summary>
    public string Discipline { get; init; } = "fifo";

    /// <summary>"shared" for one line, or the name of the rule that picks a server's own line.</summary>
    public string Dispatch { get; init; } = "shared";

    /// <summary>How long a server stays busy after each customer has left.</summary>
    public Law? WrapUp { get; init; }

    /// <summary>The chance of not joining on finding 0, 1, ... inside. The last holds for more.</summary>
    public IReadOnlyList<double> Balking { get; init; } = [];

    /// <summary>
    /// Whether one who comes from another station and finds no room holds its server there, instead of being lost.
    /// </summary>
    public bool BlocksWhenFull { get; init; }
}

/// <summary>What one class meets at one station.</summary>
public sealed record Treatment(Law Service)
{
    /// <summary>How long a customer waits for its service to start before it leaves.</summary>
    public Law? Patience { get; init; }

    /// <summary>Where it goes next. With the remaining probability it leaves.</summary>
    public IReadOnlyList<Route> Next { get; init; } = [];
}

/// <summary>The index of a next station, and the chance of going there.</summary>
public sealed record Route(int Station, double Probability);
