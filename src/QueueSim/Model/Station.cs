namespace QueueSim.Model;

/// <summary>A place of service: its servers, its line and its rules.</summary>
public sealed record Station
{
    /// <summary>The name, which also keys the station's random numbers.</summary>
    public string Name { get; init; } = "default";

    /// <summary>What happens here to each class, in the order of the model's classes.</summary>
    public required IReadOnlyList<Treatment> ByClass { get; init; }

    /// <summary>How many servers of its own it has, and when. Not for a station with <see cref="ServedBy"/>.</summary>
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

    /// <summary>
    /// Whether an arrival who finds no room pushes out the newest of the lowest class below its own, who is lost.
    /// </summary>
    public bool DisplacesWhenFull { get; init; }

    /// <summary>
    /// The pools that serve here, in place of its own servers. A customer takes the first that it can.
    /// </summary>
    public IReadOnlyList<Skill> ServedBy { get; init; } = [];

    /// <summary>What a service also holds, from its start to its end.</summary>
    public IReadOnlyList<Need> Needs { get; init; } = [];

    /// <summary>
    /// What a customer takes as its service starts, and keeps until it is released or the customer leaves.
    /// </summary>
    public IReadOnlyList<Need> Takes { get; init; } = [];

    /// <summary>The indices of the pools whose units a customer gives back when its service here ends.</summary>
    public IReadOnlyList<int> Releases { get; init; } = [];

    /// <summary>The index of the station to which one who is lost here goes, instead of leaving.</summary>
    public int? IfLost { get; init; }

    /// <summary>The index of the station to which one who abandons here goes, instead of leaving.</summary>
    public int? IfAbandoned { get; init; }

    /// <summary>How one who is lost or abandons here comes back, if no other station takes it.</summary>
    public Retry? Retry { get; init; }

    /// <summary>One whose service has not ended this long after it came abandons.</summary>
    public Law? Timeout { get; init; }

    /// <summary>Whether the work of one who has timed out is done all the same. Otherwise it is dropped.</summary>
    public bool FinishesAfterTimeout { get; init; }

    /// <summary>With a line for each server: whether the last of a line moves to one that is two shorter.</summary>
    public bool Jockeying { get; init; }

    /// <summary>How its own servers fail.</summary>
    public Breakdowns? Breakdowns { get; init; }

    /// <summary>The time that a server needs before it serves another class than its last.</summary>
    public Law? Setup { get; init; }

    /// <summary>How a server takes several customers at once.</summary>
    public BulkService? ServeTogether { get; init; }

    /// <summary>Under ps: the most customers among whom each server shares itself.</summary>
    public int? Concurrency { get; init; }

    /// <summary>Under roundRobin: the most service in one turn.</summary>
    public double? Quantum { get; init; }

    /// <summary>Under roundRobin: the time that a server loses at the start of each turn.</summary>
    public double SwitchTime { get; init; }

    /// <summary>What each of its own servers costs for a unit of time on duty.</summary>
    public double ServerCost { get; init; }
}

/// <summary>What one class meets at one station.</summary>
public sealed record Treatment(Law Service)
{
    /// <summary>How long a customer waits for its service to start before it leaves.</summary>
    public Law? Patience { get; init; }

    /// <summary>Where it goes next. With the remaining probability it leaves.</summary>
    public IReadOnlyList<Route> Next { get; init; } = [];

    /// <summary>Picks the next station, in place of <see cref="Next"/>.</summary>
    public Pick? NextPick { get; init; }

    /// <summary>Sends copies on, in place of <see cref="Next"/>.</summary>
    public Fork? NextFork { get; init; }

    /// <summary>
    /// The classes that it may become when its service ends. It then goes on as one of the new class. With the
    /// remaining probability it stays as it is.
    /// </summary>
    public IReadOnlyList<ClassChange> Becomes { get; init; } = [];
}

/// <summary>The index of a class, and the chance of becoming one of it.</summary>
public sealed record ClassChange(int Class, double Probability);

/// <summary>The index of a next station, and the chance of going there.</summary>
public sealed record Route(int Station, double Probability);
