using QueueSim.Model;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// The most general activity. Each service is a <see cref="Turn"/> that knows its units, and may begin with a set-up,
/// be shared by a load, end after a quantum, or wait for a repair.
/// </summary>
internal sealed partial class StagedActivity(
    PathContext context,
    Station rules,
    int station,
    Resource? own,
    JobQueue queue,
    bool hasPatience,
    Demand demand,
    Journeys journeys,
    JobDraws?[]? setups
) : PooledActivity(context, station, own, queue, hasPatience, demand, journeys, rules.ServeTogether?.Within is not null)
{
    private readonly bool usesPools = rules.UsesPools();
    private readonly BulkService loads = rules.ServeTogether ?? new(Max: 1);
    private readonly Dictionary<int, Turn> turns = [];
    private readonly Dictionary<int, Turn> wrapUps = [];
    private readonly Stack<Turn> spare = new();
    private Action<int>? onWrapUp;
    private bool isLastCall;

    /// <summary>Told when a server has come free after its job was served.</summary>
    public Action OnRelease { get; set; } = () => { };

    /// <summary>Told when a timer may have made room.</summary>
    public Action<int> OnRoom { get; set; } = _ => { };

    public override Parts Uses =>
        base.Uses | Parts.Stages | Parts.Claims | Parts.Openings | Parts.Shifts | Parts.OtherActivities;

    public override int Overflow =>
        usesPools ? base.Overflow : (int)Math.Max(queue.Count - (long)Math.Max(Own!.Free, 0) * loads.Max, -1);

    /// <summary>Those who wait only because they are too few for a load.</summary>
    public int ShortLoad => queue.Count > 0 && !IsReady(Context.Jobs[First]) ? queue.Count : 0;

    public override void Begin()
    {
        base.Begin();
        turns.Clear();
        wrapUps.Clear();
        isLastCall = false;
    }

    public override void Join(ref Job job, int id)
    {
        queue.Add<AnyParts>(ref job, id);
        Context.Allocator.Waiting++;
        if (usesPools && !Context.Allocator.IsAwake && !Context.IsDeferring && CanStartFirst(Context.Now))
        {
            StartFirst<AnyParts>(Context.Now);
        }

        Choose();
    }

    public override void Settle()
    {
        if (usesPools)
        {
            base.Settle();
            return;
        }

        while (CanStartFirst(Context.Now))
        {
            StartFirst<AnyParts>(Context.Now);
        }
    }

    /// <summary>Nobody else can come, so the short load starts as soon as it has a server.</summary>
    public void CallLast()
    {
        isLastCall = true;
        if (CanStartFirst(Context.Now))
        {
            StartFirst<AnyParts>(Context.Now);
        }
    }

    /// <summary>A job's preparation or its slice is over.</summary>
    public void EndStage(int id)
    {
        var turn = turns[id];
        if (turn.Stage == Stage.Preparation)
        {
            Serve(turn);
            return;
        }

        Stop(id);
        queue.Add<AnyParts>(ref Context.Jobs[id], id);
        Context.Allocator.Waiting++;
        Open();
    }

    public void Complete(int id) => turns[id].Complete();

    /// <summary>
    /// A served job goes. After the last of its load the server wraps up, if there is a time for that.
    /// </summary>
    public void Dismiss(int id, double? wrapUp)
    {
        turns.Remove(id, out var turn);
        turn!.Jobs.Remove(id);
        ReleaseNeeds(turn);
        if (turn.Jobs.Count == 0 && wrapUp is { } time)
        {
            wrapUps[turn.Timer = Context.Timers.Create(new(onWrapUp ??= EndWrapUp))] = turn;
            turn.Begin(Stage.WrapUp, time);
        }
        else if (turn.Jobs.Count == 0)
        {
            Release(turn);
        }
    }

    public override void ReleaseNeeds(in Job job, int id)
    {
        if (turns.TryGetValue(id, out var turn))
        {
            ReleaseNeeds(turn);
        }
    }

    public override double ServedSoFar(int id) =>
        Context.Jobs[id].Served + (turns.GetValueOrDefault(id)?.ServedLately ?? 0);

    /// <summary>Whether a job is the one of its load that stands for their server.</summary>
    public bool Leads(int id) => turns[id].Jobs[0] == id;

    /// <summary>Whether another could have the server of a job at once, if that were removed.</summary>
    public bool WouldFreeServer(int id) =>
        Own!.Free >= 0 && turns[id] is { Jobs.Count: 1, Unit: not { IsBroken: true } };

    public override long UnitsWanted(Resource resource) =>
        ShortLoad > 0 ? 0 : (base.UnitsWanted(resource) + loads.Max - 1) / loads.Max;

    protected override bool IsReady(in Job first) =>
        queue.Count >= loads.Min || isLastCall || (loads.Within is { } within && HasWaited(first, within, Context.Now));

    protected override double NextOpening(in Job first) =>
        loads.Within is { } within && !HasWaited(first, within, Context.Now)
            ? Math.Min(base.NextOpening(first), first.Arrival + within)
            : base.NextOpening(first);

    protected override void Open()
    {
        Choose();
        OnRoom(Station);
    }

    protected override void StartInStages(int server)
    {
        var turn = spare.Count > 0 ? spare.Pop() : new(Context, this);
        int first = First;
        var job = Context.Jobs[first];
        isLastCall = false;
        turn.Open(Demand.Servers[server], job.Class);
        Seize(turn, job, first);
        while (queue.Count > 0 && turn.Jobs.Count < loads.Max)
        {
            turn.Jobs.Add(TakeFirst<AnyParts>());
        }

        double work = (job.Service - job.Served + loads.EachAdds * (turn.Jobs.Count - 1)) / turn.Server.Speed;
        foreach (int id in turn.Jobs)
        {
            ref var member = ref Context.Jobs[id];
            (member.State, member.Service, member.Pool, turns[id]) = (
                JobState.InService,
                member.Served + work,
                (short)(turn.Server.Pool?.Index ?? 0),
                turn
            );
        }

        bool needsSetup = setups is not null && (turn.Unit!.LastClass ?? job.Class) != job.Class;
        if (
            rules.SwitchTime + (needsSetup ? setups![job.Class]!.For(job, Journeys[first].Visit) : 0)
            is > 0
                and var time
        )
        {
            turn.Begin(Stage.Preparation, time);
        }
        else
        {
            Serve(turn);
        }
    }

    protected override void Interrupt(int id)
    {
        // One who was still being prepared for will take its units again.
        for (int kind = 0; !Context.Jobs[id].HasStarted && kind < Demand.Takes.Length; kind++)
        {
            Holdings.GiveBackLatest(Journeys[id].Holdings, Demand.Takes[kind].Pool, Demand.Takes[kind].Count, Station);
        }

        base.Interrupt(id);
    }

    protected override void Stop(int id)
    {
        turns.Remove(id, out var turn);
        turn!.Drop(id);
        ref var job = ref Context.Jobs[id];
        job.State = JobState.Waiting;
        RestoreSpeed(ref job);
        if (turn.Jobs.Count == 0)
        {
            ReleaseNeeds(turn);
            GiveBackServer(turn);
        }
    }

    private void Choose()
    {
        OnQueueChanged();
        if (!usesPools)
        {
            Context.Allocator.Wake(this);
        }
    }

    private void Serve(Turn turn)
    {
        ref var job = ref Context.Jobs[turn.Jobs[0]];
        double left = job.Service - job.Served;
        bool isSlice = Context.Now + left > Context.Instant.End(Context.Now + rules.Quantum ?? double.PositiveInfinity);
        turn.Unit?.LastClass = turn.Class;
        turn.Begin(isSlice ? Stage.Slice : Stage.Service, isSlice ? rules.Quantum!.Value : left);
    }

    private void EndWrapUp(int timer)
    {
        wrapUps.Remove(timer, out var turn);
        turn!.Complete();
        Context.Timers.Free(timer);
        Release(turn);
        OnRoom(Station);
    }

    private void Release(Turn turn)
    {
        GiveBackServer(turn);
        if (Own is not null)
        {
            Context.Allocator.Wake(this);
        }

        OnRelease();
    }
}
