using System.Runtime.CompilerServices;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

// Starts that wait for a time: a pool that opens late, or a load that does not fill.
internal partial class PooledActivity
{
    public bool HasWaited(in Job job, double time, double now) => job.Arrival + time <= Context.Instant.End(now);

    /// <summary>The units of a pool that those who wait here are asking for.</summary>
    public virtual long UnitsWanted(Resource resource) =>
        (long)queue.Count * (Demand.CountOf(demand.UnitsFor(Newcomer), resource) + (IsOpenToFirst(resource) ? 1 : 0));

    /// <summary>The next time at which the first job may be able to start, for having waited.</summary>
    protected virtual double NextOpening(in Job first)
    {
        double next = double.PositiveInfinity;
        foreach (var server in servers)
        {
            next = HasWaited(first, server.After, Context.Now) ? next : Math.Min(next, first.Arrival + server.After);
        }

        return next;
    }

    protected virtual void Open() => OnQueueChanged();

    private bool IsOpenToFirst(Resource resource)
    {
        foreach (var server in queue.Count > 0 ? servers : [])
        {
            if (server.Resource == resource)
            {
                return HasWaited(Context.Jobs[First], server.After, Context.Now);
            }
        }

        return false;
    }

    /// <summary>The first job may be able to start, because it is another or has waited longer.</summary>
    protected void OnQueueChanged()
    {
        allocator.Wake();
        SetOpening<AnyParts>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetOpening<TParts>()
        where TParts : struct, IParts
    {
        if (May<TParts>.Openings && onOpening is not null)
        {
            SetOpening();
        }
    }

    /// <summary>Sets the timer to when the next pool opens to the first job.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SetOpening()
    {
        double next = queue.Count > 0 ? NextOpening(Context.Jobs[First]) : double.PositiveInfinity;
        if (next != opensAt)
        {
            Context.Calendar.Cancel(openingTimer);
            if (double.IsFinite(opensAt = next))
            {
                Context.Schedule(openingTimer, next, Phase.Opening);
            }
        }
    }
}
