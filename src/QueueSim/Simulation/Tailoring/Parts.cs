namespace QueueSim.Simulation.Tailoring;

/// <summary>The parts of the calendar engine that a run may do without. Each object says which it uses.</summary>
[Flags]
internal enum Parts
{
    None = 0,
    ChangeLog = 1 << 0,
    Classes = 1 << 1,

    /// <summary>Batches, or initial customers.</summary>
    Companions = 1 << 2,
    Population = 1 << 3,
    Network = 1 << 4,
    Admission = 1 << 5,

    /// <summary>A line for each server, or processor sharing.</summary>
    OtherActivities = 1 << 6,

    /// <summary>Any order of service but first in, first out.</summary>
    OtherLines = 1 << 7,
    Patience = 1 << 8,
    WrapUp = 1 << 9,
    Shifts = 1 << 10,
    Preemption = 1 << 11,

    /// <summary>Service times that are given in turn, or correlated.</summary>
    DependentDraws = 1 << 12,
    Blocking = 1 << 13,

    /// <summary>
    /// Instants at which several things happen. Only code for <see cref="AnyParts"/> takes these, so no run reports
    /// them.
    /// </summary>
    BusyInstants = 1 << 14,

    /// <summary>Pools that stations share.</summary>
    Pools = 1 << 15,

    /// <summary>Services that need or take units besides their server.</summary>
    Claims = 1 << 16,

    /// <summary>Pools that open only after a wait.</summary>
    Openings = 1 << 17,

    /// <summary>
    /// Any way to go on but by chance: a route, a pick, a change of class, an overflow, a displacement.
    /// </summary>
    OtherSteps = 1 << 18,

    /// <summary>Customers who may come to a station twice.</summary>
    Loops = 1 << 19,

    /// <summary>Stations with servers of their own, and one line for them.</summary>
    OwnServers = 1 << 20,

    /// <summary>Services in stages, with breakdowns, set-ups, loads, turns or scaling.</summary>
    Stages = 1 << 21,

    /// <summary>Retries, timeouts or forks.</summary>
    Flows = 1 << 22,

    /// <summary>The parts that can cut a service short, to be resumed later.</summary>
    Interruptions = Shifts | Preemption,

    /// <summary>The parts with events other than the completion of a service.</summary>
    OtherEvents = Openings | OtherActivities | Patience | WrapUp | Shifts | Population | Stages | Flows,
}

/// <summary>
/// Says at compile time which parts a run may use. Hot methods are generic in it, and ask <see cref="May{TParts}"/>
/// before they ask an object, so the compiler drops the code for the other parts.
/// </summary>
internal interface IParts
{
    /// <summary>False only if the run uses none of these.</summary>
    static abstract bool MayUse(Parts parts);
}

/// <summary>Rules nothing out, and so suits every run.</summary>
internal readonly struct AnyParts : IParts
{
    public static bool MayUse(Parts parts) => true;
}
