namespace QueueSim.Simulation.Tailoring;

/// <summary>
/// Whether a run may use each part. The compiler reads these fields as constants before it looks at the code that they
/// guard. Behind a method it would first inline that code, and in a long loop run out of room for what is needed.
/// </summary>
internal static class May<TParts>
    where TParts : struct, IParts
{
    public static readonly bool Admission = TParts.MayUse(Parts.Admission);
    public static readonly bool Blocking = TParts.MayUse(Parts.Blocking);
    public static readonly bool BusyInstants = TParts.MayUse(Parts.BusyInstants);
    public static readonly bool ChangeLog = TParts.MayUse(Parts.ChangeLog);
    public static readonly bool Claims = TParts.MayUse(Parts.Claims);
    public static readonly bool Classes = TParts.MayUse(Parts.Classes);
    public static readonly bool Companions = TParts.MayUse(Parts.Companions);
    public static readonly bool DependentDraws = TParts.MayUse(Parts.DependentDraws);
    public static readonly bool Flows = TParts.MayUse(Parts.Flows);
    public static readonly bool Interruptions = TParts.MayUse(Parts.Interruptions);
    public static readonly bool Loops = TParts.MayUse(Parts.Loops);
    public static readonly bool Network = TParts.MayUse(Parts.Network);
    public static readonly bool Openings = TParts.MayUse(Parts.Openings);
    public static readonly bool OtherActivities = TParts.MayUse(Parts.OtherActivities);
    public static readonly bool OtherEvents = TParts.MayUse(Parts.OtherEvents);
    public static readonly bool OtherLines = TParts.MayUse(Parts.OtherLines);
    public static readonly bool OtherSteps = TParts.MayUse(Parts.OtherSteps);
    public static readonly bool OwnServers = TParts.MayUse(Parts.OwnServers);
    public static readonly bool Patience = TParts.MayUse(Parts.Patience);
    public static readonly bool Pools = TParts.MayUse(Parts.Pools);
    public static readonly bool Population = TParts.MayUse(Parts.Population);
    public static readonly bool Preemption = TParts.MayUse(Parts.Preemption);
    public static readonly bool Shifts = TParts.MayUse(Parts.Shifts);
    public static readonly bool Stages = TParts.MayUse(Parts.Stages);
    public static readonly bool WrapUp = TParts.MayUse(Parts.WrapUp);
}
