using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Resources;

/// <summary>Starts and stops a crew's units as the work comes and goes.</summary>
internal abstract class ScalingRule
{
    private readonly Draws? startUps;
    private readonly Action<int> onTimer;

    // Each unit's timer is set to the end of its start-up, or of its idle time.
    private readonly List<int> timers = [];

    protected ScalingRule(PathContext context, Crew crew, ServerGroup group, PathInputs inputs)
    {
        (Context, Crew, Min, Max) = (context, crew, group.Servers.Counts[0], group.Servers.Most);
        startUps = group.Servers.Scaling!.StartUp is { } law
            ? inputs.Open(new(Purpose.StartUp, station: group.Name), law)
            : null;
        onTimer = timer => Fire(crew[context.Timers[timer].Subject]);
    }

    protected PathContext Context { get; }

    protected Crew Crew { get; }

    protected int Min { get; }

    protected int Max { get; }

    public static ScalingRule? For(PathContext context, Crew crew, ServerGroup group, PathInputs inputs) =>
        group.Servers.Scaling switch
        {
            ScalingOnDemand rule => new DemandRule(context, crew, group, inputs, rule),
            ScalingByLoad rule => new LoadRule(context, crew, group, inputs, rule),
            _ => null,
        };

    public virtual void Begin() => timers.Clear();

    public void Enlist(Unit unit) => timers.Add(Context.Timers.Create(new(onTimer, unit.Index)));

    public void Start(Unit unit) => SetTimer(unit, startUps?.Next() ?? 0, Phase.ServerReady);

    /// <summary>A unit has been taken, or has gone off duty.</summary>
    public virtual void Forget(Unit unit) => Context.Calendar.Cancel(timers[unit.Index]);

    public virtual void Idle(Unit unit) { }

    public virtual void BeforeBusyChanges() { }

    protected virtual void Fire(Unit unit) => Crew.Ready(unit);

    protected void SetTimer(Unit unit, double time, Phase phase) =>
        Context.Schedule(timers[unit.Index], Context.Now + time, phase);
}

/// <summary>Scaling on demand.</summary>
internal sealed class DemandRule(
    PathContext context,
    Crew crew,
    ServerGroup group,
    PathInputs inputs,
    ScalingOnDemand rule
) : ScalingRule(context, crew, group, inputs)
{
    private readonly Draws idleTimes = inputs.Open(new(Purpose.Idling, station: group.Name), rule.IdleFor);

    // Idle units that could not stop, since only the least number ran or somebody waited for them and for something
    // else. Their idle time begins anew once they could.
    private readonly List<Unit> spared = [];

    /// <summary>How many units those who wait are asking for.</summary>
    public Func<int> Demand { get; set; } = () => 0;

    private bool MayStop => Crew.Present - Crew.Starting > Min && Demand() == 0;

    public override void Begin()
    {
        base.Begin();
        spared.Clear();
    }

    /// <summary>
    /// Starts a unit for each that is asked for, once all who can start at this instant have done so.
    /// </summary>
    public void Review()
    {
        if (Math.Min((long)Demand() - Crew.Starting - Crew.Free, Max - Crew.Present) is > 0 and var more)
        {
            Crew.Resize(Crew.Present + (int)more);
        }

        if (spared.Count > 0 && MayStop)
        {
            spared.ForEach(Idle);
            spared.Clear();
        }
    }

    public override void Idle(Unit unit) => SetTimer(unit, idleTimes.Next(), Phase.IdleEnd);

    public override void Forget(Unit unit)
    {
        base.Forget(unit);
        spared.Remove(unit);
    }

    protected override void Fire(Unit unit)
    {
        if (unit.Duty == Duty.Starting)
        {
            base.Fire(unit);
        }
        else if (MayStop)
        {
            Crew.Stop(unit);
        }
        else
        {
            spared.Add(unit);
        }
    }
}

/// <summary>Scaling by load.</summary>
internal sealed class LoadRule(PathContext context, Crew crew, ServerGroup group, PathInputs inputs, ScalingByLoad rule)
    : ScalingRule(context, crew, group, inputs)
{
    // A load that is a whole number but for rounding asks for no more than that.
    private const double Rounding = 1e-9;

    private Action<int>? onDecision;
    private long decisions;
    private double busyTime,
        countedTo;

    public override void Begin()
    {
        base.Begin();
        (decisions, busyTime, countedTo) = (0, 0, 0);
        Context.Timers.Set(new(onDecision ??= Decide), rule.Every, Phase.ShiftChange);
    }

    public override void BeforeBusyChanges() =>
        (busyTime, countedTo) = (busyTime + Crew.Busy * (Context.Now - countedTo), Context.Now);

    private void Decide(int timer)
    {
        BeforeBusyChanges();
        Crew.Resize((int)Math.Clamp(Math.Ceiling(busyTime / rule.Every / rule.Target * (1 - Rounding)), Min, Max));
        busyTime = 0;
        Context.Schedule(timer, (++decisions + 1) * rule.Every, Phase.ShiftChange);
    }
}
