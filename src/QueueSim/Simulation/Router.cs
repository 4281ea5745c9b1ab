using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Steps;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>
/// Moves jobs into, between and out of the stations, as their steps say. This file has the way of a job that is served.
/// </summary>
internal sealed partial class Router
{
    private readonly PathContext context;
    private readonly Recorder recorder;

    // The network's parts are kept here too, which saves each event a load.
    private readonly StationNode[] stations;
    private readonly StationNode firstStation;
    private readonly Journeys? journeys;
    private readonly StepTable? steps;
    private readonly Blocking? blocking;
    private readonly Holdings? holdings;
    private readonly bool hasLoops;

    public Router(PathContext context, QueueModel model, ServiceRules rules, Audience audience)
    {
        this.context = context;
        Network = new(context, model, rules, audience.Paths[0].Inputs, this);
        (stations, firstStation, journeys) = (Network.Stations, Network.Stations[0], Network.Journeys);
        (steps, blocking, holdings) = (Network.Steps, Network.Blocking, Network.Holdings);
        hasLoops = Network.Uses.HasFlag(Parts.Loops);
        recorder = new(context, audience, stations.Length, journeys);
    }

    public Network Network { get; }

    public VisitLog[] Logs => recorder.Logs;

    /// <summary>Told the first class of each job that leaves or is lost, for a closed population.</summary>
    public Action<int>? Exited { get; set; }

    public int Inside { get; private set; }

    public double LastDeparture { get; private set; }

    public void Begin()
    {
        (Inside, LastDeparture) = (0, 0);
        underWay.Clear();
        onTrial.Clear();
        decided.Clear();
        (Orphans, away) = (0, 0);
        Network.Begin();
    }

    /// <summary>
    /// A job comes from outside. Unless its class has a step of its own for that, it enters at a station.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter<TParts>(ref Job job, int id, int station, double now)
        where TParts : struct, IParts
    {
        Inside++;
        if (IsNetwork<TParts>())
        {
            journeys!.Begin<TParts>(job, id, now);
            Arrive<TParts>(
                id,
                May<TParts>.OtherSteps ? steps!.Entry(job, ref journeys[id]) : station,
                ChangeKinds.FromOutside,
                now
            );
        }
        else if (!firstStation.Admit<TParts>(ref job, id, 0, ChangeKinds.FromOutside, now))
        {
            TurnAway(id, 0, ChangeKinds.FromOutside);
        }
    }

    public void Complete(int id) => Complete<AnyParts>(id, context.Now);

    /// <summary>A job's service ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete<TParts>(int id, double now)
        where TParts : struct, IParts
    {
        ref var job = ref context.Jobs[id];
        if (IsNetwork<TParts>())
        {
            if (May<TParts>.Flows && journeys![id].IsOrphan)
            {
                CompleteOrphan(id);
                return;
            }

            int next = steps!.IfServed<TParts>(job, ref journeys![id]);
            if (May<TParts>.Blocking && blocking is not null)
            {
                MoveOrHold(id, next);
                return;
            }

            stations.At(job.Station).Complete<TParts>(ref job, id, next);
            Move<TParts>(id, next, now, heldFor: null);
            return;
        }

        // With one station and no way back to it, a visit is the whole stay.
        firstStation.Complete<TParts>(ref job, id, Step.Exit);
        firstStation.Dismiss<TParts>(job, id, visit: 0, now);
        if (May<TParts>.WrapUp)
        {
            // A wrap-up's timer may have moved the store.
            job = ref context.Jobs[id];
        }

        recorder.AddOnlyVisit<TParts>(job, Outcome.Served, now);
        context.Jobs.Free(ref job, id);
        Exit<TParts>(job, id, now);
    }

    /// <summary>The end of a stage, or a return: the events under a job's handle that plain stations lack.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Continue(int id)
    {
        ref var job = ref context.Jobs[id];
        if (job.State == JobState.InService)
        {
            ((StagedActivity)stations[job.Station].ActivityOf(job)).EndStage(id);
        }
        else
        {
            Return(id);
        }
    }

    /// <summary>Lets those who are blocked for a station move, while it has room.</summary>
    public void Unblock(int station)
    {
        while (blocking is not null && blocking.TryRelease(station, poolsHaveChosen: false, out var blocked))
        {
            MoveAndUnblock(blocked.Id, station, context.Now - blocked.Since);
        }
    }

    // Tailored code knows which it is, and code for any parts asks.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsNetwork<TParts>()
        where TParts : struct, IParts => May<TParts>.Network && (!May<TParts>.BusyInstants || journeys is not null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive<TParts>(int id, int destination, ChangeKinds origin, double now)
        where TParts : struct, IParts
    {
        if (May<TParts>.Flows && destination < Step.Exit && steps!.ForkOf(destination) is { } fork)
        {
            Split(id, fork);
            return;
        }

        int index =
            May<TParts>.OtherSteps && destination < Step.Exit
                ? steps!.PickerOf(destination)!.Choose(context.Jobs[id].Class, context.Now, leaving: -1)
                : destination;
        int visit =
            !May<TParts>.Loops || !hasLoops ? 0
            : IsCopy<TParts>(id) ? journeys!.EnterAsCopy(id, index)
            : journeys!.Enter(id, index);
        var station = stations.At(index);
        if (!station.Admit<TParts>(ref context.Jobs[id], id, visit, origin, now))
        {
            TurnAway(id, visit, origin);
        }
        else if (May<TParts>.Pools && May<TParts>.Admission && station.IsOverfull)
        {
            PutOnTrial(id);
        }
    }

    /// <summary>
    /// Takes a served job to its destination. One that was held has given back all but its server already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move<TParts>(int id, int next, double now, double? heldFor)
        where TParts : struct, IParts
    {
        ref var job = ref context.Jobs[id];
        recorder.AddVisit<TParts>(job, id, Outcome.Served, now);
        journeys!.Add(job, id);
        if (next == Step.Exit && !IsCopy<TParts>(id))
        {
            recorder.AddStay<TParts>(job, id, Outcome.Served, now);
        }

        stations.At(job.Station).Dismiss<TParts>(job, id, journeys[id].Visit, now, heldFor ?? 0);
        if (May<TParts>.WrapUp)
        {
            // A wrap-up's timer may have moved the store.
            job = ref context.Jobs[id];
        }

        if (May<TParts>.Claims && heldFor is null)
        {
            holdings?.EndService(job, id);
        }

        if (next == Step.Exit)
        {
            context.Jobs.Free(ref job, id);
            if (IsCopy<TParts>(id))
            {
                EndCopy(job, id, Outcome.Served);
            }
            else
            {
                Exit<TParts>(job, id, now);
            }

            return;
        }

        job.State = JobState.Absent;
        if (May<TParts>.OtherSteps && steps!.Uses.HasFlag(Parts.OtherSteps))
        {
            (job.Class, journeys[id].Unserved) = (journeys[id].NextClass, 0);
        }

        // The room that a blocking station had for it must not go to another.
        if (
            May<TParts>.BusyInstants
            && context.IsDeferring
            && !(blocking is not null && next >= 0 && stations[next].Blocks)
        )
        {
            underWay.Add((id, next));
        }
        else
        {
            Arrive<TParts>(id, next, ChangeKinds.None, now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveOrHold(int id, int next)
    {
        ref var job = ref context.Jobs[id];
        int here = job.Station;
        if (next < Step.Exit && steps!.PickerOf(next) is { } picker && steps.MayLeadTo(next, station => station.Blocks))
        {
            int onward = steps.Uses.HasFlag(Parts.OtherSteps) ? journeys![id].NextClass : job.Class;
            next = picker.Choose(onward, context.Now, leaving: here);
        }

        stations[here].Complete<AnyParts>(ref job, id, next);
        if (
            next >= 0
            && next != here
            && stations[next].Blocks
            && (
                blocking!.IsAwaited(next) && stations[next].UsesPools
                || !stations[next].HasSureRoom(poolsHaveChosen: false)
            )
        )
        {
            holdings?.EndService(job, id);
            blocking.Hold(id, next);
            if (stations[next].UsesPools)
            {
                context.Allocator.Wake();
            }
        }
        else
        {
            MoveAndUnblock(id, next, heldFor: null);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveAndUnblock(int id, int next, double? heldFor)
    {
        int here = context.Jobs[id].Station;
        Move<AnyParts>(id, next, context.Now, heldFor);
        Unblock(here);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit<TParts>(in Job job, int id, double now)
        where TParts : struct, IParts
    {
        Inside--;
        LastDeparture = now;
        if (May<TParts>.Claims)
        {
            holdings?.EndStay(job, id);
        }

        if (May<TParts>.Population)
        {
            Exited?.Invoke(job.FirstClass);
        }
    }
}
