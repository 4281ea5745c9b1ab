using System.Runtime.CompilerServices;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// Matches free units to the heads of queues. Nothing is reserved: a service starts when all that it needs is free at
/// once. A station's own servers choose by themselves, and come here only to wait for the end of a busy instant.
/// </summary>
internal sealed class Allocator(PathContext context)
{
    private readonly List<Activity> deferred = [];

    /// <summary>In the order in which they choose.</summary>
    public SharedPool[] Pools { get; set; } = [];

    /// <summary>
    /// Activities in which an interrupted job may wait for nothing but a server of the station's own.
    /// </summary>
    public PooledActivity[] Resumers { get; set; } = [];

    /// <summary>How many wait in the queues of activities that use pools, or for a repairer.</summary>
    public int Waiting { get; set; }

    /// <summary>Whether the pools have yet to choose. Otherwise no head of a queue can start.</summary>
    public bool IsAwake { get; private set; }

    public void Begin()
    {
        deferred.Clear();
        (Waiting, IsAwake) = (0, false);
    }

    public void Wake() => IsAwake = true;

    /// <summary>Lets an activity's own servers choose now, or once all of this instant has happened.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Wake(Activity activity)
    {
        if (!context.IsDeferring)
        {
            activity.Settle();
        }
        else if (!activity.IsDeferred)
        {
            activity.IsDeferred = true;
            deferred.Add(activity);
        }
    }

    /// <summary>Lets the own servers that had to wait choose.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void SettleDeferred()
    {
        foreach (var activity in deferred)
        {
            activity.IsDeferred = false;
            activity.Settle();
        }

        deferred.Clear();
    }

    /// <summary>The pools choose in their order, one job at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Match<TParts>(double now)
        where TParts : struct, IParts
    {
        // A start frees nothing, but it may bring a job that an earlier pool can take to the head of its queue.
        var pools = Pools;
        for (int index = 0; May<TParts>.Stages && index < pools.Length; index++)
        {
            pools[index].Repairs?.Serve();
        }

        for (int index = 0; Waiting > 0 && index <= pools.Length; index++)
        {
            var chosen =
                index == pools.Length ? Resumer<TParts>(now)
                : pools.At(index).Free > 0 ? pools.At(index).Choose<TParts>(now)
                : null;
            if (chosen is not null)
            {
                chosen.StartFirst<TParts>(now);
                index = -1;
            }
        }

        IsAwake = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private PooledActivity? Resumer<TParts>(double now)
        where TParts : struct, IParts
    {
        for (int index = 0; May<TParts>.Shifts && index < Resumers.Length; index++)
        {
            if (Resumers[index].CanStartFirst(now))
            {
                return Resumers[index];
            }
        }

        return null;
    }
}
