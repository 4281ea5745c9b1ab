using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// Units of a pool that a job keeps from station to station, and the class that it had when it took them.
/// </summary>
internal readonly record struct Holding(SharedPool Pool, int Count, int Class, Unit? Unit = null);

/// <summary>A resource with a name, which several activities use. It chooses among the heads of their queues.</summary>
internal sealed class SharedPool : Resource
{
    /// <summary>The class for which a repair holds a unit.</summary>
    public const int NoClass = -1;

    private readonly PathContext context;
    private readonly Pool pool;
    private readonly double[]? priorities;
    private User[] users = [];

    public SharedPool(PathContext context, QueueModel model, int index)
        : base(model.Pools[index].Servers)
    {
        (this.context, pool, Index) = (context, model.Pools[index], index);
        priorities = pool.Order == PoolOrder.Priority ? [.. model.Classes.Select(each => each.Priority)] : null;
        Shifts = ShiftRule.For(context, this, Resize);
    }

    public int Index { get; }

    public string Name => pool.Name;

    public ShiftRule? Shifts { get; }

    /// <summary>The repairs that it does, before any customer.</summary>
    public RepairLine? Repairs { get; set; }

    /// <summary>The units that all who wait for it are asking for.</summary>
    public int Demand()
    {
        long units = 0;
        foreach (var user in users)
        {
            units += user.Activity.UnitsWanted(this);
        }

        return (int)Math.Min(units, int.MaxValue);
    }

    /// <summary>Adds an activity, which can use this pool once its first job has waited for a time.</summary>
    public void AddUser(PooledActivity activity, double after)
    {
        int rank = pool.FirstStations.TakeWhile(station => station != activity.Station).Count();
        users = [.. users.Append(new(activity, rank, after)).OrderBy(user => user.Rank)];
    }

    /// <summary>Takes units for a class at a station.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Seize<TParts>(int count, int station, int customerClass)
        where TParts : struct, IParts
    {
        Held += count;
        if (May<TParts>.ChangeLog)
        {
            context.Changes?.Add(ChangeKinds.PoolUnits, count, station, customerClass, pool: Index);
        }
    }

    /// <summary>Gives units back. The allocator finds them new work once their job has moved on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release<TParts>(int count, int station, int customerClass)
        where TParts : struct, IParts
    {
        Seize<TParts>(-count, station, customerClass);
        context.Allocator.Wake();
    }

    /// <summary>The activity whose first job a free unit takes, among those that can start; null if none can.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public PooledActivity? Choose<TParts>(double now)
        where TParts : struct, IParts
    {
        PooledActivity? best = null;
        var (bestRank, bestPriority, bestOrder) = (0, 0.0, 0L);
        foreach (ref readonly var user in users.AsSpan())
        {
            if (best is not null && user.Rank > bestRank)
            {
                break;
            }

            if (user.Activity.Waiting == 0)
            {
                continue;
            }

            ref var job = ref context.Jobs[user.Activity.First];
            double priority =
                priorities is not null && user.Rank == pool.FirstStations.Count ? priorities[job.Class] : 0;
            if (
                (best is null || priority < bestPriority || (priority == bestPriority && job.Order < bestOrder))
                && (!May<TParts>.Openings || user.Activity.HasWaited(job, user.After, now))
                && (!May<TParts>.Claims || user.Activity.FindServer<TParts>(job, now) >= 0)
            )
            {
                (best, bestRank, bestPriority, bestOrder) = (user.Activity, user.Rank, priority, job.Order);
            }
        }

        return best;
    }

    private void Resize(int count)
    {
        context.Changes?.Add(ChangeKinds.PoolShift, count, 0, 0, pool: Index);
        SetOnDuty(count);
        if (Servers.Interrupts)
        {
            QueuedActivity.InterruptLatest(context, this, HolderOf);
        }

        context.Allocator.Wake();
    }

    /// <summary>
    /// The activity in which a job's service holds a unit of this pool. What a job has taken stays with it.
    /// </summary>
    private PooledActivity? HolderOf(Job job) =>
        Array.Find(users, user => user.Activity.Station == job.Station).Activity is { } activity
        && activity.HoldsInService(job, this)
            ? activity
            : null;

    /// <param name="Activity">An activity that this pool serves, or that needs or takes its units.</param>
    /// <param name="Rank">Its station's place among those that the pool takes first.</param>
    /// <param name="After">How long its first job must have waited.</param>
    private readonly record struct User(PooledActivity Activity, int Rank, double After);
}
