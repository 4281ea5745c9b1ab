namespace QueueSim.Simulation.Stations;

/// <summary>
/// A customer on the calendar. Its place in the store is its handle; a timer that belongs to no customer borrows a
/// place too.
/// </summary>
internal struct Customer
{
    /// <summary>When it came to its present station.</summary>
    public double Arrival;

    public double Service;

    /// <summary>
    /// The service that it had before its latest start. Under processor sharing, the virtual time at its arrival.
    /// </summary>
    public double Served;

    /// <summary>When its service first started here; infinite until then.</summary>
    public double FirstStart;

    /// <summary>Rises with each arrival at a station. It is left unset where no line or pool would read it.</summary>
    public long Order;

    /// <summary>How many came from outside before it. No path has more customers than 32 bits can count.</summary>
    public int Number;

    /// <summary>The same within its class.</summary>
    public int Index;

    /// <summary>Which server's line it is in, where each has its own.</summary>
    public int Pool;

    /// <summary>In a free place, the next free one.</summary>
    public int NextFree;

    public short Station;

    public short Class;

    public CustomerState State;
}

internal enum CustomerState : byte
{
    /// <summary>Not a customer who is at a station.</summary>
    Absent,
    Waiting,
    InService,

    /// <summary>Served, and holding its server until the next station has room.</summary>
    Blocked,

    /// <summary>It has abandoned, but a line still holds its place.</summary>
    Gone,
}

/// <summary>The kinds of event, in the order in which those of one instant happen.</summary>
internal enum Phase
{
    Completion,
    SharedCompletion,
    WrapUpEnd,
    ShiftChange,

    // The services that the events above allow start here.
    Abandonment,
    ThinkEnd,
}
