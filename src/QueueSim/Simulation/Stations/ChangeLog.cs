using System.Runtime.CompilerServices;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>Gathers changes of state, and hands them to their observers a block at a time.</summary>
internal sealed class ChangeLog(Floor floor, Audience audience)
{
    private readonly Change[] changes = new Change[256];
    private int count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ChangeKinds kind, in Customer customer) => Add(kind, customer.Service, customer.Station, customer.Class);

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
