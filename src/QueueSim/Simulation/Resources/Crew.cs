using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Resources;

/// <summary>
/// The units of a resource one by one, for rules that must tell them apart. It keeps the resource's count such that
/// only the units that could start work are free.
/// </summary>
/// <param name="context">The path.</param>
/// <param name="resource">The resource.</param>
/// <param name="place">The index of its station, or if it is a pool of that.</param>
internal sealed class Crew(PathContext context, Resource resource, int place)
{
    private readonly bool isPool = resource is SharedPool;
    private readonly List<Unit> units = [];
    private readonly Stack<Unit> offDuty = new();

    // In the order in which they came free.
    private readonly LinkedList<Unit> free = new();
    private int enlisted,
        wanted,
        held;

    public BreakdownRule? Breakdowns { get; set; }

    public ScalingRule? Scaling { get; set; }

    /// <summary>Told when a repair or a start has given it a free unit.</summary>
    public Action OnFree { get; set; } = context.Allocator.Wake;

    /// <summary>Those on duty: also the starting, the broken, and those who finish after their time.</summary>
    public int Present { get; private set; }

    public int Starting { get; private set; }

    /// <summary>Those that are held and not broken.</summary>
    public int Busy { get; private set; }

    public int Free => free.Count;

    public Unit this[int index] => units[index];

    public void Begin()
    {
        offDuty.Clear();
        free.Clear();
        (enlisted, held, Present, Starting, Busy, wanted) = (0, 0, 0, 0, 0, resource.Servers.Counts[0]);
        Breakdowns?.Begin();
        Scaling?.Begin();
        while (Present < wanted)
        {
            PutOnDuty(Call());
        }

        Recount();
    }

    /// <summary>
    /// Adds units, or sends home the starting and then the idle. The busy go when they are given back.
    /// </summary>
    public void Resize(int count)
    {
        for (wanted = count; Present < wanted; )
        {
            var unit = Call();
            if (Scaling is null)
            {
                PutOnDuty(unit);
                continue;
            }

            (unit.Duty, unit.LastClass) = (Duty.Starting, null);
            Starting++;
            Scaling.Start(unit);
        }

        foreach (var duty in (ReadOnlySpan<Duty>)[Duty.Starting, Duty.On])
        {
            for (int index = enlisted - 1; index >= 0 && Present > wanted; index--)
            {
                if (units[index].Duty == duty && units[index].HeldFor is null)
                {
                    SendHome(units[index]);
                }
            }
        }

        Recount();
        ReportPresent();
    }

    /// <summary>A unit has started up.</summary>
    public void Ready(Unit unit)
    {
        Starting--;
        PutOnDuty(unit);
        Recount();
        OnFree();
    }

    /// <summary>An idle unit stops.</summary>
    public void Stop(Unit unit)
    {
        wanted--;
        SendHome(unit);
        Recount();
        ReportPresent();
    }

    /// <summary>The unit that came free last, or if it matters the last that needs no set-up for the class.</summary>
    public Unit Take(int station, int customerClass, bool avoidsSetup = false)
    {
        Unit? fitting = null;
        for (var node = free.Last; avoidsSetup && node is not null && fitting?.LastClass is null; node = node.Previous)
        {
            int? last = node.Value.LastClass;
            fitting = last == customerClass || (last is null && fitting is null) ? node.Value : fitting;
        }

        var unit = fitting ?? free.Last!.Value;
        free.Remove(unit.Node);
        unit.HeldFor = (station, customerClass);
        held++;
        AddBusy(1);
        Scaling?.Forget(unit);
        return unit;
    }

    /// <summary>Takes a unit back. Its holder reports that it is no longer busy.</summary>
    public void GiveBack(Unit unit)
    {
        if (unit.IsBroken)
        {
            ReportBusy(unit, 1);
        }

        AddBusy(-1);
        held--;
        (unit.HeldFor, unit.Work) = (null, null);
        if (Present > wanted)
        {
            SendHome(unit);
            ReportPresent();
        }
        else
        {
            StandIdle(unit);
        }

        Recount();
    }

    public void SetBroken(Unit unit, bool isBroken)
    {
        unit.IsBroken = isBroken;
        if (unit.Duty != Duty.Off)
        {
            ReportOutage(isBroken ? 1 : -1);
        }

        if (unit.HeldFor is not null)
        {
            ReportBusy(unit, isBroken ? -1 : 1);
            unit.Work!.Halt(isBroken ? 1 : -1);
        }
        else if (unit.Duty == Duty.On && isBroken)
        {
            free.Remove(unit.Node);
            Recount();
        }
        else if (unit.Duty == Duty.On)
        {
            free.AddLast(unit.Node);
            Recount();
            OnFree();
        }
    }

    private Unit Call()
    {
        if (!offDuty.TryPop(out var unit))
        {
            if (enlisted == units.Count)
            {
                units.Add(new(this, enlisted));
            }

            unit = units[enlisted++];
            (unit.IsBroken, unit.IsServing, unit.HeldFor, unit.Work, unit.LastClass) = (false, false, null, null, null);
            Breakdowns?.Enlist(unit);
            Scaling?.Enlist(unit);
        }

        Present++;
        ReportOutage(unit.IsBroken ? 1 : 0);
        return unit;
    }

    private void PutOnDuty(Unit unit)
    {
        unit.Duty = Duty.On;
        Breakdowns?.Review(unit);
        StandIdle(unit);
    }

    private void StandIdle(Unit unit)
    {
        if (!unit.IsBroken)
        {
            free.AddLast(unit.Node);
        }

        Scaling?.Idle(unit);
    }

    private void SendHome(Unit unit)
    {
        unit.Node.List?.Remove(unit.Node);
        Starting -= unit.Duty == Duty.Starting ? 1 : 0;
        Present--;
        unit.Duty = Duty.Off;
        offDuty.Push(unit);
        ReportOutage(unit.IsBroken ? -1 : 0);
        Breakdowns?.Review(unit);
        Scaling?.Forget(unit);
    }

    private void Recount() => resource.OnDuty = held + free.Count - (Present - wanted);

    private void AddBusy(int step)
    {
        Scaling?.BeforeBusyChanges();
        Busy += step;
    }

    // Broken time is not busy time, although the unit stays held.
    private void ReportBusy(Unit unit, int step)
    {
        AddBusy(step);
        var (station, customerClass) = unit.HeldFor!.Value;
        var kind =
            isPool ? ChangeKinds.PoolUnits
            : step > 0 ? ChangeKinds.Seized
            : ChangeKinds.Released;
        context.Changes?.Add(kind, isPool ? step : 0, station, customerClass, pool: isPool ? place : 0);
    }

    private void ReportPresent() => Report(isPool ? ChangeKinds.PoolShift : ChangeKinds.Shift, Present);

    private void ReportOutage(int step)
    {
        if (step != 0)
        {
            Report(isPool ? ChangeKinds.PoolOutage : ChangeKinds.Outage, step);
        }
    }

    private void Report(ChangeKinds kind, int amount) =>
        context.Changes?.Add(kind, amount, isPool ? 0 : place, 0, pool: isPool ? place : 0);
}
