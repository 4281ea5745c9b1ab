namespace QueueSim.Simulation.Jobs;

/// <summary>
/// A customer on the calendar, in one cache line. Its place in the store is its handle, under which it has at most one
/// event: the end of its patience while it waits, then that of its service, or between tries its return.
/// </summary>
internal struct Job
{
    /// <summary>When it came to its present station.</summary>
    public double Arrival;

    /// <summary>Its service time here: as drawn while it waits, and at its server's speed once it has one.</summary>
    public double Service;

    /// <summary>
    /// The service that it had before its latest start. Under processor sharing, the virtual time at its arrival.
    /// </summary>
    public double Served;

    /// <summary>When its service first started here; infinite until then.</summary>
    public double FirstStart;

    /// <summary>Rises with each arrival at a station. It is left unset where nothing would read it.</summary>
    public long Order;

    /// <summary>How many came from outside before it. No path has more customers than 32 bits can count.</summary>
    public int Number;

    /// <summary>
    /// The same within <see cref="FirstClass"/>; the two are the key of its draws. In a free place, the next free one.
    /// </summary>
    public int Index;

    /// <summary>Which server's line it is in, where each has its own.</summary>
    public int Line;

    public short Station;

    public short Class;

    /// <summary>The class that it arrived as.</summary>
    public short FirstClass;

    /// <summary>The pool of its latest server at a station that pools serve.</summary>
    public short Pool;

    public JobState State;

    public readonly bool HasStarted => !double.IsPositiveInfinity(FirstStart);
}

internal enum JobState : byte
{
    /// <summary>Not a customer who is at a station.</summary>
    Absent,
    Waiting,
    InService,

    /// <summary>Served, and holding its server until the next station has room.</summary>
    Blocked,

    /// <summary>It has left a line, which still holds its place.</summary>
    Gone,

    /// <summary>At no station, until its next try.</summary>
    BetweenTries,

    /// <summary>At no station, until enough of its copies are done.</summary>
    Forked,

    /// <summary>A hedge whose time has not come.</summary>
    Unsent,
}
