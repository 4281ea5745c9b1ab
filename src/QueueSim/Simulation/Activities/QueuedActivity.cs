using System.Runtime.CompilerServices;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>An activity in which each job waits in a queue, and then has a server to itself.</summary>
internal abstract class QueuedActivity(
    PathContext context,
    int station,
    Resource? own,
    JobQueue queue,
    bool hasPatience
) : Activity(context, station, own)
{
    protected JobQueue queue = queue;

    private readonly EventCalendar calendar = context.Calendar;
    private readonly ChangeLog? changes = context.Changes;

    public int Waiting => queue.Count;

    /// <summary>
    /// Cuts short the services that began last, until no more units of a resource are held than are on duty.
    /// </summary>
    /// <param name="context">The path.</param>
    /// <param name="resource">The resource that has shrunk.</param>
    /// <param name="holder">The activity in which a job's service holds a unit of it, or null.</param>
    public static void InterruptLatest(PathContext context, Resource resource, Func<Job, QueuedActivity?> holder)
    {
        var latestFirst = Enumerable
            .Range(0, resource.Free < 0 ? context.Jobs.Used : 0)
            .Where(id => context.Jobs[id].State == JobState.InService && holder(context.Jobs[id]) is not null)
            .OrderByDescending(context.Calendar.SequenceOf);
        foreach (int id in latestFirst.ToList().TakeWhile(_ => resource.Free < 0))
        {
            holder(context.Jobs[id])!.Interrupt(id);
        }
    }

    public override void Begin()
    {
        base.Begin();
        queue.Begin();
    }

    public override void Resize(int count)
    {
        Own!.SetOnDuty(count);
        if (Own.Servers.Interrupts)
        {
            InterruptLatest(Context, Own, job => job.Station == Station ? this : null);
        }

        Context.Allocator.Wake(this);
    }

    public override double ServedSoFar(int id) =>
        Context.Jobs[id] is var job && job.State == JobState.InService
            ? Math.Clamp(job.Service - (calendar.TimeOf(id) - Context.Now ?? 0), 0, job.Service)
            : job.Served;

    public override bool EndsNow(int id) =>
        Context.Jobs[id].State == JobState.InService
        && calendar.PhaseOf(id) == (int)Phase.Completion
        && !(calendar.TimeOf(id) > Context.Instant.End(Context.Now));

    /// <summary>
    /// Takes the last of a first-come-first-served queue out of it, to join another. It is not empty.
    /// </summary>
    public virtual int TakeLast() => queue.TakeLast();

    public override void Remove(int id)
    {
        if (Context.Jobs[id].State == JobState.InService)
        {
            Stop(id);
            Context.Jobs.Free(ref Context.Jobs[id], id);
        }
        else
        {
            calendar.Cancel(id);
            queue.Withdraw(id);
        }
    }

    /// <summary>Stops a service at the end of a shift. The job is the first to resume.</summary>
    protected abstract void Interrupt(int id);

    /// <summary>Stops a service, and gives back what it holds.</summary>
    protected virtual void Stop(int id)
    {
        ref var job = ref Context.Jobs[id];
        job.Served = ServedSoFar(id);
        job.State = JobState.Waiting;
        calendar.Cancel(id);
        changes.Note<AnyParts>(ChangeKinds.Stopped | ChangeKinds.Released, job);
    }

    /// <summary>A job has left the queue for a server, so it can no longer abandon.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void EndPatience<TParts>(int id)
        where TParts : struct, IParts
    {
        if (May<TParts>.Patience && hasPatience)
        {
            calendar.Cancel(id);
        }
    }

    /// <summary>Starts or resumes the service of a job that has all that it needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected void Serve<TParts>(ref Job job, int id, double now)
        where TParts : struct, IParts
    {
        job.State = JobState.InService;
        bool mayResume = May<TParts>.Interruptions;
        job.FirstStart = mayResume ? double.MinNative(job.FirstStart, now) : now;
        calendar.Schedule(id, now + (mayResume ? job.Service - job.Served : job.Service), (int)Phase.Completion);
        changes.Note<TParts>(ChangeKinds.Started, job);
    }
}
