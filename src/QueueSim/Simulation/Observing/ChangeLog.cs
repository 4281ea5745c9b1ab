using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Observing;

/// <summary>Gathers changes of state, and hands them to their observers a block at a time.</summary>
internal sealed class ChangeLog(PathContext context, Audience audience)
{
    private readonly Change[] changes = new Change[256];
    private int count;

    public bool NotesArrivals { get; } = Array.Exists(audience.ChangeReaders, observer => observer.ReadsArrivals);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Add(ChangeKinds kind, double amount, int station, int customerClass, int firstClass = 0, int pool = 0)
    {
        changes[count] = new(context.Now, amount, kind, station, customerClass)
        {
            FirstClass = (short)firstClass,
            Pool = pool,
        };
        if (++count == changes.Length)
        {
            Flush();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Flush()
    {
        audience.Paths.Tolerance = context.Instant.ToleranceUpTo(context.Now);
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
    public static void Note<TParts>(this ChangeLog? log, ChangeKinds kind, in Job job)
        where TParts : struct, IParts
    {
        if (May<TParts>.ChangeLog)
        {
            log?.Add(kind, job.Service, job.Station, job.Class, job.FirstClass);
        }
    }
}
