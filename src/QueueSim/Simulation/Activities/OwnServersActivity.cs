using System.Runtime.CompilerServices;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// The common case: a job needs one server, which no other queue wants. So there is nothing to match, and a release and
/// the next start are one step.
/// </summary>
internal sealed class OwnServersActivity(
    PathContext context,
    int station,
    Resource own,
    JobQueue queue,
    bool hasPatience,
    Preemption? preemption
) : QueuedActivity(context, station, own, queue, hasPatience)
{
    public override int Overflow => queue.Count - Math.Max(Own!.Free, 0);

    public override Parts Uses => queue.Uses | Parts.Preemption.When(preemption is not null);

    public override void Begin()
    {
        base.Begin();
        preemption?.Begin();
    }

    public override void Join(ref Job job, int id) => Join<AnyParts>(ref job, id, Context.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join<TParts>(ref Job job, int id, double now)
        where TParts : struct, IParts
    {
        // Outside a busy instant it is settled, so nobody waits while a server is free.
        var servers = Own!;
        if (servers.Held < servers.OnDuty && (!May<TParts>.BusyInstants || (queue.Count == 0 && !Context.IsDeferring)))
        {
            servers.Held++;
            Start<TParts>(ref job, id, now);
            return;
        }

        queue.Add<TParts>(ref job, id);
        if ((May<TParts>.BusyInstants && servers.Free > 0) || (May<TParts>.Preemption && preemption is not null))
        {
            Context.Allocator.Wake(this);
        }
    }

    public override void ReleaseServer(int pool, int customerClass) => ReleaseServer<AnyParts>(Context.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void ReleaseServer<TParts>(double now)
        where TParts : struct, IParts
    {
        if (queue.Count == 0)
        {
            Own!.Held--;
        }
        else if (
            (May<TParts>.BusyInstants && Context.IsDeferring)
            || (May<TParts>.Preemption && preemption is not null)
            || (May<TParts>.Shifts && Own!.Free < 0)
        )
        {
            Own!.Held--;
            Context.Allocator.Wake(this);
        }
        else
        {
            // It was settled before, so the server goes straight to the next job.
            StartNext<TParts>(now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Settle()
    {
        while (queue.Count > 0 && Own!.Free > 0)
        {
            Own.Held++;
            StartNext<AnyParts>(Context.Now);
        }

        while (
            preemption is not null
            && queue.Count > 0
            && Own!.Free == 0
            && preemption.FindVictim(queue.FirstRank()) is >= 0 and int victim
        )
        {
            Interrupt(victim);
            Own.Held++;
            StartNext<AnyParts>(Context.Now);
        }
    }

    protected override void Interrupt(int id)
    {
        Stop(id);
        if (preemption is null)
        {
            queue.AddFirst(id);
        }
        else
        {
            // Whoever outranks it would take its server at once anyway.
            queue.Add<AnyParts>(ref Context.Jobs[id], id);
        }
    }

    protected override void Stop(int id)
    {
        base.Stop(id);
        Own!.Held--;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartNext<TParts>(double now)
        where TParts : struct, IParts
    {
        int id = queue.Take<TParts>();
        EndPatience<TParts>(id);
        Start<TParts>(ref Context.Jobs[id], id, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start<TParts>(ref Job job, int id, double now)
        where TParts : struct, IParts
    {
        Serve<TParts>(ref job, id, now);
        if (May<TParts>.Preemption)
        {
            preemption?.Started(queue.TicketOf(id, job), Own!.Held);
        }
    }
}
