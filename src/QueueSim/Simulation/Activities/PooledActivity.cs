using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>An activity that competes with others for pools. The allocator says when its first job starts.</summary>
internal partial class PooledActivity : QueuedActivity
{
    private static readonly Job Newcomer = new() { FirstStart = double.PositiveInfinity };

    private readonly Demand demand;
    private readonly Server[] servers;
    private readonly SharedPool[] pools;
    private readonly Allocator allocator;
    private readonly Journeys journeys;
    private readonly Action<int>? onOpening;
    private readonly bool isStaged;
    private int openingTimer;
    private double opensAt;

    public PooledActivity(
        PathContext context,
        int station,
        Resource? own,
        JobQueue queue,
        bool hasPatience,
        Demand demand,
        Journeys journeys,
        bool waitsForLoads = false
    )
        : base(context, station, own, queue, hasPatience)
    {
        (this.demand, servers, this.journeys) = (demand, demand.Servers, journeys);
        (allocator, pools) = (context.Allocator, context.Allocator.Pools);
        onOpening = Array.Exists(servers, server => server.After > 0) || waitsForLoads ? _ => Open() : null;
        isStaged = this is StagedActivity;
        SharedPool[] claimed = [.. demand.UnitsFor(Newcomer).Select(units => units.Pool)];
        Array.ForEach(claimed, pool => pool.AddUser(this, after: 0));
        foreach (var server in servers.Where(server => !claimed.Contains(server.Pool)))
        {
            server.Pool?.AddUser(this, server.After);
        }

        Uses =
            queue.Uses
            | Parts.Pools
            | Parts.Claims.When(claimed.Length > 0)
            | Parts.Openings.When(onOpening is not null);
    }

    public override Parts Uses { get; }

    /// <summary>
    /// Exact while the allocator sleeps. Otherwise other queues may yet win the units that it counts on.
    /// </summary>
    public override int Overflow =>
        queue.Count
        - (
            queue.Count == 0 ? Starts(Newcomer, 0)
            : allocator.IsAwake ? Starts(Context.Jobs[First], Context.Instant.End(Context.Now))
            : 0
        );

    /// <summary>The job at the head of the queue, which is not empty.</summary>
    public int First => queue.First();

    protected Demand Demand => demand;

    protected Journeys Journeys => journeys;

    public override void Begin()
    {
        base.Begin();
        (openingTimer, opensAt) = (
            onOpening is null ? 0 : Context.Timers.Create(new(onOpening)),
            double.PositiveInfinity
        );
    }

    public override void Join(ref Job job, int id) => Join<AnyParts>(ref job, id, Context.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join<TParts>(ref Job job, int id, double now)
        where TParts : struct, IParts
    {
        // Where nobody else can use what is free, the job need not wait for the pools to choose.
        bool isBusy = May<TParts>.BusyInstants && Context.IsDeferring;
        if (
            !isBusy
            && queue.Count == 0
            && (!allocator.IsAwake || allocator.Waiting == 0)
            && FindServer<TParts>(job, now) is >= 0 and int server
        )
        {
            Start<TParts>(ref job, id, server, now);
            return;
        }

        queue.Add<TParts>(ref job, id);
        allocator.Waiting++;
        if (isBusy)
        {
            allocator.Wake();
        }

        SetOpening<TParts>();
    }

    /// <summary>The index of the first server with which a job can start now, or -1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FindServer<TParts>(in Job job, double now)
        where TParts : struct, IParts
    {
        if (May<TParts>.Stages && isStaged && !IsReady(job))
        {
            return -1;
        }

        var units = May<TParts>.Claims ? demand.UnitsFor(job) : null;
        for (int index = 0; May<TParts>.Claims && index < units!.Length; index++)
        {
            if (units[index].Pool.Free < units[index].Count)
            {
                return -1;
            }
        }

        var servers = this.servers;
        for (int index = 0; index < servers.Length; index++)
        {
            ref readonly var server = ref servers[index];
            if (
                server.Resource.Free > (May<TParts>.Claims ? Demand.CountOf(units!, server.Resource) : 0)
                && (!May<TParts>.Openings || HasWaited(job, server.After, now))
            )
            {
                return index;
            }
        }

        return -1;
    }

    public bool CanStartFirst(double now) => queue.Count > 0 && FindServer<AnyParts>(Context.Jobs[First], now) >= 0;

    /// <summary>Starts the first job, which can start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void StartFirst<TParts>(double now)
        where TParts : struct, IParts
    {
        if (May<TParts>.Stages && isStaged)
        {
            StartInStages(FindServer<AnyParts>(Context.Jobs[First], now));
            SetOpening<AnyParts>();
            return;
        }

        int id = TakeFirst<TParts>();
        ref var job = ref Context.Jobs[id];
        Start<TParts>(ref job, id, FindServer<TParts>(job, now), now);
        SetOpening<TParts>();
    }

    public override void ReleaseServer(int pool, int customerClass) => ReleaseServer<AnyParts>(pool, customerClass);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReleaseServer<TParts>(int pool, int customerClass)
        where TParts : struct, IParts
    {
        if (May<TParts>.Claims && Own is not null)
        {
            Own.Held--;
            Settle();
        }
        else
        {
            pools.At(pool).Release<TParts>(1, Station, customerClass);
        }
    }

    /// <summary>Gives back what a service needed besides its server.</summary>
    public virtual void ReleaseNeeds(in Job job, int id)
    {
        foreach (var (pool, count) in demand.Needs)
        {
            pool.Release<AnyParts>(count, Station, job.Class);
        }
    }

    /// <summary>
    /// Its own servers may start with units that lay idle, but not with those that a pool has yet to give out.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Settle()
    {
        if (!Context.IsDeferring && !allocator.IsAwake && CanStartFirst(Context.Now))
        {
            StartFirst<AnyParts>(Context.Now);
        }

        allocator.Wake();
    }

    public override void Remove(int id)
    {
        allocator.Waiting -= Context.Jobs[id].State == JobState.Waiting ? 1 : 0;
        bool wasResuming = Context.Jobs[id].HasStarted;
        base.Remove(id);
        if (onOpening is not null || wasResuming)
        {
            OnQueueChanged();
        }
    }

    public override int TakeLast()
    {
        allocator.Waiting--;
        return base.TakeLast();
    }

    public bool HoldsInService(in Job job, SharedPool pool) =>
        ServerOf(job) == pool || Demand.CountOf(demand.Needs, pool) > 0;

    public override Resource ServerOf(in Job job) => Own ?? pools[job.Pool];

    public override bool CouldStart(in Job job, Func<Resource, int> spare) =>
        demand.Starts(job, double.PositiveInfinity, spare) > 0;

    protected override void Interrupt(int id)
    {
        Stop(id);
        queue.AddFirst(id);
        allocator.Waiting++;
        OnQueueChanged();
    }

    protected override void Stop(int id)
    {
        base.Stop(id);
        ref var job = ref Context.Jobs[id];
        ReleaseNeeds(job, id);
        if (Own is not null)
        {
            Own.Held--;
            allocator.Wake();
            return;
        }

        pools[job.Pool].Release<AnyParts>(1, Station, job.Class);
        RestoreSpeed(ref job);
    }

    /// <summary>The rest of a service that has stopped may be done at another speed.</summary>
    protected void RestoreSpeed(ref Job job)
    {
        var server = ServerOf(job);
        job.Service =
            job.Served + (job.Service - job.Served) * Array.Find(servers, each => each.Resource == server).Speed;
    }

    /// <summary>For a <see cref="StagedActivity"/>: whether its first job is to start if it can.</summary>
    protected virtual bool IsReady(in Job first) => true;

    /// <summary>For a <see cref="StagedActivity"/>: starts its first job with the server of that index.</summary>
    protected virtual void StartInStages(int server) { }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int TakeFirst<TParts>()
        where TParts : struct, IParts
    {
        int id = First;
        queue.RemoveFirst();
        allocator.Waiting--;
        EndPatience<TParts>(id);
        return id;
    }

    private int Starts(in Job job, double time) => demand.Starts(job, time, resource => resource.Free);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start<TParts>(ref Job job, int id, int index, double now)
        where TParts : struct, IParts
    {
        ref readonly var server = ref servers.At(index);
        if (May<TParts>.Claims)
        {
            SeizeUnits(job, id);
        }

        if (May<TParts>.Claims && server.Pool is null)
        {
            server.Resource.Held++;
        }
        else
        {
            server.Pool!.Seize<TParts>(1, Station, job.Class);
            job.Pool = (short)server.Pool.Index;
            job.Service = May<TParts>.Shifts
                ? job.Served + (job.Service - job.Served) / server.Speed
                : job.Service / server.Speed;
        }

        Serve<TParts>(ref job, id, now);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void SeizeUnits(in Job job, int id)
    {
        foreach (var (pool, count) in demand.UnitsFor(job))
        {
            pool.Seize<AnyParts>(count, Station, job.Class);
        }

        foreach (var (pool, count) in job.HasStarted ? [] : demand.Takes)
        {
            (journeys[id].Holdings ??= []).Add(new(pool, count, job.Class));
        }
    }
}
