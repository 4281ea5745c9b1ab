using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// Processor sharing. All inside are served at one speed, so a single virtual clock measures the service that each has
/// had, and the order in which they finish never changes. Those past the concurrency wait in order of arrival.
/// </summary>
internal sealed class SharingActivity(
    PathContext context,
    int station,
    Resource own,
    int? concurrency,
    Action<int> complete
) : Activity(context, station, own)
{
    // Entries stay after their jobs have been removed, and are dropped when they surface or grow many.
    private const int MostStale = 16;

    private readonly RankHeap finishes = new();
    private readonly Queue<(int Id, long Order)> line = new();
    private readonly List<int> unstarted = [];
    private readonly List<(int Class, int FirstClass, int Count, double Share)> classes = [];
    private Action<int>? onTimer;
    private int timer,
        sharing,
        waiting;
    private double virtualTime,
        updatedAt;

    public override int Overflow =>
        (int)Math.Max(sharing + waiting - (concurrency is null ? Servers : Places), int.MinValue);

    public override Parts Uses => Parts.OtherActivities;

    private int Servers => Own!.OnDuty;

    private double Speed => sharing <= Servers ? 1 : (double)Servers / sharing;

    private long Places => (long?)concurrency * Servers ?? long.MaxValue;

    private double VirtualNow => virtualTime + Speed * (Context.Now - updatedAt);

    public override void Begin()
    {
        base.Begin();
        finishes.Clear();
        line.Clear();
        (sharing, waiting) = (0, 0);
        unstarted.Clear();
        classes.Clear();
        (timer, virtualTime, updatedAt) = (Context.Timers.Create(new(onTimer ??= _ => complete(TakeFinished()))), 0, 0);
    }

    public override void Join(ref Job job, int id)
    {
        if (sharing < Places && waiting == 0)
        {
            Share(ref job, id);
            Settle();
            return;
        }

        job.State = JobState.Waiting;
        line.Enqueue((id, job.Order));
        waiting++;
    }

    public override void Remove(int id)
    {
        ref var job = ref Context.Jobs[id];
        CatchUp();
        if (job.State == JobState.InService)
        {
            sharing--;
            unstarted.Remove(id);
            ReportShares(job, -1);
        }
        else
        {
            waiting--;
            Context.Calendar.Cancel(id);
        }

        Context.Jobs.Free(ref job, id);
        if (finishes.Count > 2 * sharing + MostStale)
        {
            finishes.KeepOnly(IsCurrent);
        }

        Settle();
    }

    public override bool EndsNow(int id) =>
        Context.Jobs[id].State == JobState.InService
        && Context.Jobs[id].HasStarted
        && Context.Jobs[id].Service - ServedSoFar(id) <= Context.Instant.Tolerance(Context.Now);

    public override void ReleaseServer(int pool, int customerClass) { }

    public override void Resize(int count)
    {
        CatchUp();
        Own!.OnDuty = count;
        ReportShares(default, 0);
        if (count > 0)
        {
            unstarted.ForEach(id => Context.Jobs[id].FirstStart = Context.Now);
            unstarted.Clear();
        }

        Settle();
    }

    public override void Settle()
    {
        while (sharing < Places && line.TryDequeue(out var next))
        {
            if (Context.Jobs[next.Id] is { State: JobState.Waiting } job && job.Order == next.Order)
            {
                waiting--;
                Share(ref Context.Jobs[next.Id], next.Id);
            }
        }

        while (finishes.Count > 0 && !IsCurrent(finishes.First))
        {
            finishes.Take();
        }

        Context.Calendar.Cancel(timer);
        double left = finishes.Count > 0 ? finishes.First.Rank - virtualTime : double.PositiveInfinity;
        if (left <= Context.Instant.Tolerance(Context.Now) && unstarted.Count == 0)
        {
            Context.Schedule(timer, Context.Now, Phase.SharedCompletion);
        }
        else if (finishes.Count > 0 && Servers > 0)
        {
            Context.Schedule(timer, Context.Now + left / Speed, Phase.SharedCompletion);
        }
    }

    public override double ServedSoFar(int id) =>
        Context.Jobs[id].State == JobState.InService ? VirtualNow - Context.Jobs[id].Served : 0;

    /// <summary>Under sharing, nobody waits for a server.</summary>
    public override bool CouldStart(in Job job, Func<Resource, int> spare) => true;

    private void Share(ref Job job, int id)
    {
        CatchUp();

        // The handle's last event must not pass for this service, or a preemptive station would take the customer for
        // its own.
        Context.Calendar.Cancel(id);
        (job.State, job.Served) = (JobState.InService, virtualTime);
        if (Servers > 0)
        {
            job.FirstStart = Context.Now;
        }
        else
        {
            unstarted.Add(id);
        }

        finishes.Add(new(virtualTime + job.Service, job.Order, id));
        sharing++;
        ReportShares(job, 1);
    }

    /// <summary>The job whose service the timer has just completed.</summary>
    private int TakeFinished()
    {
        CatchUp();
        int id = finishes.Take().Id;
        sharing--;
        ReportShares(Context.Jobs[id], -1);
        Settle();
        return id;
    }

    /// <summary>
    /// Counts a customer in or out, and tells observers how the servers are now divided among the classes.
    /// </summary>
    private void ReportShares(in Job job, int step)
    {
        if (Context.Changes is not { } changes)
        {
            return;
        }

        bool isKnown = false;
        for (int index = 0; index < classes.Count; index++)
        {
            var (customerClass, firstClass, count, share) = classes[index];
            bool isJobs = customerClass == job.Class && firstClass == job.FirstClass;
            isKnown |= isJobs;
            count += isJobs ? step : 0;
            classes[index] = (customerClass, firstClass, count, count * Speed);
            if (count * Speed != share)
            {
                changes.Add(ChangeKinds.ShareChanged, count * Speed - share, Station, customerClass, firstClass);
            }
        }

        if (!isKnown && step > 0)
        {
            classes.Add((job.Class, job.FirstClass, 1, Speed));
            changes.Add(ChangeKinds.ShareChanged, Speed, Station, job.Class, job.FirstClass);
        }
    }

    private void CatchUp() => (virtualTime, updatedAt) = (sharing == 0 ? 0 : VirtualNow, Context.Now);

    private bool IsCurrent(RankHeap.Entry entry) =>
        Context.Jobs[entry.Id].State == JobState.InService && Context.Jobs[entry.Id].Order == entry.Order;
}
