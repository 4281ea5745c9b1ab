using System.Runtime.CompilerServices;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>Gathers changes of state, and hands them to their observers a block at a time.</summary>
internal sealed class ChangeLog(Floor floor, Audience audience)
{
    private readonly Change[] changes = new Change[256];
    private int count;

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(ChangeKinds kind, double amount, int station, int customerClass)
    {
        changes[count] = new(floor.Now, amount, kind, station, customerClass);
        if (++count == changes.Length)
        {
            Flush();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Flush()
    {
        audience.Paths.Tolerance = floor.Instant.Tolerance(floor.Now);
        foreach (var observer in audience.ChangeReaders)
        {
            observer.Read(changes.AsSpan(0, count), audience.Paths);
        }

        count = 0;
    }
}

/// <summary>Adds to a log that a run may lack.</summary>
internal static class OptionalChangeLog
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Note<TParts>(this ChangeLog? log, ChangeKinds kind, in Customer customer)
        where TParts : struct, IParts
    {
        if (TParts.MayUse(Parts.ChangeLog))
        {
            log?.Add(kind, customer.Service, customer.Station, customer.Class);
        }
    }
}
