using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// A station on one path: the door to its activity. It lets jobs in and out and gives them their draws. Each optional
/// feature is a part of its own, null if the model lacks it.
/// </summary>
internal sealed partial class StationNode
{
    private readonly PathContext context;
    private readonly int index;
    private readonly bool shares;
    private readonly Activity[] activities;

    // The usual activities are called directly, so that they can be inlined.
    private readonly OwnServersActivity? ownServers;
    private readonly PooledActivity? pooled;

    // Likewise, code for one class takes its draws from here, without waiting for the job's class to be read back.
    private readonly JobDraws? firstService;
    private readonly JobDraws?[] service;
    private readonly JobDraws?[]? patience;
    private readonly ChangeLog? changes;
    private readonly SeparateLines? lines;
    private readonly Admission? admission;
    private readonly WrapUp? wrapUp;
    private readonly ShiftRule? shifts;
    private readonly Jockeying? jockeying;
    private readonly bool isStaged;

    /// <param name="context">The path.</param>
    /// <param name="model">The model.</param>
    /// <param name="index">The station's index in it.</param>
    /// <param name="inputs">What it draws from.</param>
    /// <param name="activities">Its one activity, or one for each server's line.</param>
    /// <param name="lines">Who chooses among those.</param>
    /// <param name="madeRoom">Told when a timer may have made room here.</param>
    public StationNode(
        PathContext context,
        QueueModel model,
        int index,
        PathInputs inputs,
        Activity[] activities,
        SeparateLines? lines,
        Action<int> madeRoom
    )
    {
        var station = model.Stations[index];
        (this.context, this.index, this.activities, this.lines, changes) = (
            context,
            index,
            activities,
            lines,
            context.Changes
        );
        (shares, isStaged) = (activities[0] is SharingActivity, activities[0] is StagedActivity);
        pooled = station.UsesPools() ? (PooledActivity)activities[0] : null;
        jockeying = station.Jockeying && lines is not null ? new(context, activities, lines) : null;
        ownServers = lines is null ? activities[0] as OwnServersActivity : null;
        service = JobDraws.ByClass(inputs, Purpose.Service, model, index, treatment => treatment.Service)!;
        firstService = service[0];
        patience = JobDraws.ByClass(inputs, Purpose.Patience, model, index, treatment => treatment.Patience);
        admission = Admission.For(context, model, index, inputs);
        Blocks = station.BlocksWhenFull;
        Displacement = station.DisplacesWhenFull && admission is not null ? new(context, model) : null;
        wrapUp = JobDraws.ByClass(inputs, Purpose.WrapUp, model, index, _ => station.WrapUp) is { } times
            ? new(context, times, activities, lines, jockeying, madeRoom)
            : null;
        shifts = ShiftRule.For(context, activities[0].Own, count =>
        {
            changes?.Add(ChangeKinds.Shift, count, index, 0);
            activities[0].Resize(count);
            madeRoom(index);
        });
        foreach (var (line, staged) in activities.OfType<StagedActivity>().Index())
        {
            Connect(staged, line, madeRoom);
        }

        Uses =
            service.Concat(patience ?? []).Aggregate(activities[0].Uses, (uses, draws) => uses | (draws?.Uses ?? 0))
            | (ownServers is not null ? Parts.OwnServers : Parts.OtherActivities.When(pooled is null))
            | Parts.Admission.When(admission is not null)
            | Parts.Shifts.When(shifts is not null)
            | Parts.Patience.When(patience is not null)
            | Parts.WrapUp.When(wrapUp is not null);
    }

    public Parts Uses { get; }

    public int Inside { get; private set; }

    /// <summary>Whether one who comes from another station waits there until this one has room.</summary>
    public bool Blocks { get; }

    public Displacement? Displacement { get; }

    public Timeouts? Timeouts { get; init; }

    public bool UsesPools => pooled is not null;

    /// <summary>Whether it has room, if its free servers start all whom they can.</summary>
    public bool HasRoom => admission?.HasRoom(Inside, activities[0], lines) ?? true;

    /// <summary>Whether more wait than may, because the pools that they counted on have not taken them.</summary>
    public bool IsOverfull => pooled?.Waiting > admission?.WaitingRoom;

    /// <summary>Whether it has room, whatever the pools choose.</summary>
    public bool HasSureRoom(bool poolsHaveChosen) =>
        HasRoom && (poolsHaveChosen || !(pooled?.Waiting >= admission?.WaitingRoom));

    public Activity ActivityOf(in Job job) => activities[job.Line];

    public void Begin()
    {
        Inside = 0;
        foreach (var activity in activities)
        {
            activity.Begin();
        }

        lines?.Begin();
        shifts?.Begin();
        Displacement?.Begin();
    }

    /// <summary>A job comes for its first visit here (0) or a later one. False if it does not get in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit<TParts>(ref Job job, int id, int visit, ChangeKinds origin, double now)
        where TParts : struct, IParts
    {
        job.Arrival = now;
        job.Served = 0;
        job.FirstStart = double.PositiveInfinity;

        // Without these parts there is one station with one line, which keeps its order by itself.
        if (May<TParts>.Network || May<TParts>.OtherActivities || May<TParts>.OtherLines || May<TParts>.Patience)
        {
            (job.Station, job.Order) = ((short)index, context.NextOrder++);
            job.Line = May<TParts>.OtherActivities && lines is not null ? lines.Choose(job.Class) : 0;
        }

        job.Service = (May<TParts>.Classes ? service.At(job.Class) : firstService)!.For<TParts>(job, visit);
        if (
            May<TParts>.Admission
            && admission is not null
            && (!admission.HasRoom(Inside, ActivityOf(job), lines) || admission.Balks(job, visit, Inside))
        )
        {
            return false;
        }

        Accept<TParts>(ref job, id, visit, origin, now);
        return true;
    }

    /// <summary>Lets in a job that has its draws and a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Accept<TParts>(ref Job job, int id, int visit, ChangeKinds origin, double now)
        where TParts : struct, IParts
    {
        Inside++;
        changes.Note<TParts>(ChangeKinds.Joined | origin, job);
        if (IsOwnServers<TParts>())
        {
            ownServers!.Join<TParts>(ref job, id, now);
        }
        else if (IsPooled<TParts>())
        {
            pooled!.Join<TParts>(ref job, id, now);
        }
        else
        {
            JoinOther(ref job, id);
        }

        if (May<TParts>.Admission && May<TParts>.OtherSteps)
        {
            Displacement?.Add(job, id, Inside);
        }

        if (May<TParts>.Patience && patience is not null && job.State == JobState.Waiting)
        {
            StartPatience<TParts>(job, id, visit, now);
        }

        // Last, since a timer may move the store.
        if (May<TParts>.Flows)
        {
            Timeouts?.Start(id, visit);
        }
    }

    /// <summary>
    /// A service is done, and the job is bound for a destination. It holds its server until it is dismissed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete<TParts>(ref Job job, int id, int next)
        where TParts : struct, IParts
    {
        if (May<TParts>.Flows)
        {
            Timeouts?.Cancel(id);
        }

        if (May<TParts>.Stages && isStaged)
        {
            ((StagedActivity)ActivityOf(job)).Complete(id);
        }

        job.Served = job.Service;
        job.State = JobState.Blocked;
        if (May<TParts>.ChangeLog)
        {
            changes?.Add(
                shares ? ChangeKinds.Completed : ChangeKinds.Completed | ChangeKinds.Stopped,
                next < Step.Exit ? double.NaN : next,
                index,
                job.Class,
                job.FirstClass
            );
        }
    }

    /// <summary>A served job goes, after holding its server for a time, and the server moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dismiss<TParts>(in Job job, int id, int visit, double now, double heldFor = 0)
        where TParts : struct, IParts
    {
        Inside--;
        if (May<TParts>.Stages && isStaged)
        {
            changes.Note<AnyParts>(ChangeKinds.Left, job);
            ((StagedActivity)ActivityOf(job)).Dismiss(id, wrapUp?.TimeFor(job, visit));
            return;
        }

        if (May<TParts>.WrapUp && wrapUp is not null)
        {
            wrapUp.Start(job, visit, heldFor);
            return;
        }

        changes.Note<TParts>(shares ? ChangeKinds.Left : ChangeKinds.Left | ChangeKinds.Released, job);
        if (IsOwnServers<TParts>())
        {
            ownServers!.ReleaseServer<TParts>(now);
        }
        else if (IsPooled<TParts>())
        {
            pooled!.ReleaseServer<TParts>(job.Pool, job.Class);
        }
        else
        {
            ReleaseOther(job, heldFor);
        }
    }

    private void Connect(StagedActivity activity, int line, Action<int> madeRoom)
    {
        activity.OnRoom = madeRoom;
        activity.OnRelease = () =>
        {
            lines?.Update(line, -1, 0);
            jockeying?.Into(line);
        };
        activity
            .Own
            ?.Crew
            ?.OnFree = () =>
            {
                context.Allocator.Wake(activity);
                madeRoom(index);
            };
        (activity.Own?.Crew?.Scaling as DemandRule)?.Demand = () =>
            (int)Math.Min(activity.UnitsWanted(activity.Own!), int.MaxValue);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOwnServers<TParts>()
        where TParts : struct, IParts =>
        !(May<TParts>.OtherActivities || May<TParts>.Pools) || (May<TParts>.OwnServers && ownServers is not null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsPooled<TParts>()
        where TParts : struct, IParts =>
        May<TParts>.Pools && (!May<TParts>.OtherActivities || (pooled is not null && !isStaged));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void JoinOther(ref Job job, int id)
    {
        lines?.Joined(job.Line, job.Service);
        ActivityOf(job).Join(ref job, id);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReleaseOther(in Job job, double heldFor)
    {
        lines?.Update(job.Line, -1, heldFor);
        ActivityOf(job).ReleaseServer(job.Pool, job.Class);
        jockeying?.Into(job.Line);
    }
}
