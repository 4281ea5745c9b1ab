using System.Runtime.InteropServices;
using QueueSim.Model;
using QueueSim.Simulation.Calendar;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// Lets each unit of a crew fail by itself. Uptime passes only on duty, and repairs go on regardless.
/// </summary>
/// <param name="context">The path.</param>
/// <param name="crew">The units.</param>
/// <param name="clock">When the uptime passes.</param>
/// <param name="draws">Their uptimes and repair times.</param>
/// <param name="firstServer">The number in those draws of the crew's first unit.</param>
/// <param name="repairs">The line for a repairer, if one is needed.</param>
internal sealed class BreakdownRule(
    PathContext context,
    Crew crew,
    UptimeClock clock,
    (UnitDraws Uptime, UnitDraws Repair) draws,
    int firstServer,
    RepairLine? repairs
)
{
    private readonly List<Wear> wear = [];
    private Action<int>? onTimer;

    public void Begin() => wear.Clear();

    public void Enlist(Unit unit) =>
        wear.Add(
            new()
            {
                Timer = context.Timers.Create(new(onTimer ??= Fire, unit.Index)),
                Left = draws.Uptime.For(firstServer + unit.Index, 0),
            }
        );

    /// <summary>Starts or stops a unit's uptime, after a change in what it does.</summary>
    public void Review(Unit unit)
    {
        ref var state = ref WearOf(unit);
        bool shouldPass = unit is { Duty: Duty.On, IsBroken: false } && (clock == UptimeClock.Always || unit.IsServing);
        if (shouldPass && !state.IsPassing)
        {
            state.IsPassing = true;
            context.Schedule(state.Timer, context.Now + state.Left, Phase.Failure);
        }
        else if (
            !shouldPass
            && state.IsPassing
            && context.Calendar.TimeOf(state.Timer) is { } due
            && due > context.Instant.End(context.Now)
        )
        {
            // An uptime that runs out at this very instant is left to end.
            (state.IsPassing, state.Left) = (false, due - context.Now);
            context.Calendar.Cancel(state.Timer);
        }
    }

    public void StartRepair(Unit unit, double speed)
    {
        ref var state = ref WearOf(unit);
        double time = draws.Repair.For(firstServer + unit.Index, state.Failures++) / speed;
        context.Schedule(state.Timer, context.Now + time, Phase.ServerReady);
    }

    private ref Wear WearOf(Unit unit) => ref CollectionsMarshal.AsSpan(wear)[unit.Index];

    private void Fire(int timer)
    {
        var unit = crew[context.Timers[timer].Subject];
        ref var state = ref WearOf(unit);
        if (unit.IsBroken)
        {
            state.Left = draws.Uptime.For(firstServer + unit.Index, state.Failures);
            repairs?.Finish();
            crew.SetBroken(unit, false);
            Review(unit);
            return;
        }

        state.IsPassing = false;
        crew.SetBroken(unit, true);
        if (repairs is null)
        {
            StartRepair(unit, speed: 1);
        }
        else
        {
            repairs.Add(unit);
        }
    }

    private struct Wear
    {
        /// <summary>Set to its failure while its uptime passes, and to the end of its repair during that.</summary>
        public int Timer;
        public int Failures;
        public double Left;
        public bool IsPassing;
    }
}
