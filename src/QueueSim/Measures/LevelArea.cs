using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// A time average or the servers' cost, integrated from the changes of state, where the visits do not tell it.
/// </summary>
internal sealed record LevelArea(MeasureKind Kind, Narrowing Narrowing, Windows? Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new LevelObserver(this, model);

    /// <summary>Which stations, and then which pools, it adds up. With none named, all who serve.</summary>
    public bool[] Covered(QueueModel model)
    {
        bool isOfServers = Kind.IsOfServers() || Kind == MeasureKind.Cost;
        bool IsAmongAll(int pool) =>
            Kind == MeasureKind.Cost
            || model.Stations.Any(station => station.IsServedBy(pool))
            || (Kind == MeasureKind.Availability && model.Pools[pool].Breakdowns is not null);
        return
        [
            .. model.Stations.Select(
                (station, index) =>
                    Narrowing.Pool is null
                    && index == (Narrowing.Station ?? index)
                    && (!isOfServers || station.HasOwnServers())
            ),
            .. model.Pools.Select(
                (_, pool) =>
                    Narrowing.Pool is not null
                        ? Narrowing.Pool == pool
                        : isOfServers && Narrowing.Station is null && IsAmongAll(pool)
            ),
        ];
    }
}

internal class LevelObserver(LevelArea probe, QueueModel model) : Observer(2 * (probe.Windows?.Count ?? 1))
{
    // Sums of fractional shares leave crumbs.
    private const double Crumb = 1e-9;

    // The stations, and then the pools.
    private readonly ServerGroup[] groups = model.Groups();
    private readonly bool[] covered = probe.Covered(model);
    private readonly Levels[] places = new Levels[model.Stations.Count + model.Pools.Count];
    private readonly int firstPool = model.Stations.Count;
    private readonly MeasureKind kind = probe.Kind;
    private readonly bool isOfWholeStays = probe is { Kind: MeasureKind.MeanQueueLength, Narrowing.Station: null };
    private readonly double close = model.Horizon.Close;
    private readonly bool endsAtLastDeparture =
        model.Horizon is FirstCustomers or UntilAllLeave && probe.Windows is null;
    private double now,
        level,
        divisor;
    private bool isClosed;

    // On a horizon that ends at the last departure, time counts only once another departure has followed it.
    private double area,
        divisorArea;

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    /// <summary>Whether it is a total for each replication, and not per unit of time.</summary>
    protected bool IsTotal { get; } = probe.Kind == MeasureKind.Cost && model.Horizon is not SteadyState;

    public override void Begin(PathGroup paths)
    {
        bool isPerTime = !IsTotal && kind is not (MeasureKind.Utilization or MeasureKind.Availability);
        (now, level, divisor, area, divisorArea, isClosed) = (0, 0, isPerTime ? 1 : 0, 0, 0, false);
        for (int index = 0; index < places.Length; index++)
        {
            places[index] = new() { OnDuty = groups[index].Servers.Counts[0] };
            Refresh(index);
        }
    }

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
    {
        foreach (ref readonly var change in changes)
        {
            AdvanceTo(change.Time);
            int place = change.IsOfPool ? firstPool + change.Pool : change.Station,
                inside = change.Step(ChangeKinds.Joined, ChangeKinds.Left),
                customerClass = isOfWholeStays ? change.FirstClass : change.Class;
            double busy = change.Kind == ChangeKinds.PoolUnits ? change.Amount : change.BusyStep;
            ref var at = ref places[place];
            at.Busy += busy;
            at.OnDuty = change.Kind is ChangeKinds.Shift or ChangeKinds.PoolShift ? (int)change.Amount : at.OnDuty;
            at.Broken += change.Kind is ChangeKinds.Outage or ChangeKinds.PoolOutage ? change.Amount : 0;
            if (customerClass == (probe.Narrowing.Class ?? customerClass))
            {
                at.Own +=
                    kind == MeasureKind.Utilization ? busy
                    : kind == MeasureKind.MeanInSystem ? inside
                    : isOfWholeStays && change.Kind == ChangeKinds.BetweenTries ? change.Amount
                    : inside - change.ServingStep;
            }

            Refresh(place);
            if (inside < 0 && endsAtLastDeparture)
            {
                Commit();
            }
        }
    }

    internal override void Pause(PathGroup paths)
    {
        if (!endsAtLastDeparture)
        {
            AdvanceTo(paths[0].To);
            Commit();
        }
    }

    public override void Finish(PathGroup paths)
    {
        // The last customer may have left from no station, as one does who times out and leaves its work behind.
        if (!endsAtLastDeparture || now <= paths[0].To)
        {
            AdvanceTo(Math.Max(paths[0].To, probe.Windows is { Repeats: false } windows ? windows.Span : 0));
            Commit();
        }

        for (int column = 1; IsTotal && column < Columns; column += 2)
        {
            Add(column, 0, 1);
        }
    }

    private void AdvanceTo(double time)
    {
        Integrate(double.MinNative(time, close));
        if (time > close && kind == MeasureKind.Cost)
        {
            for (int index = 0; !isClosed && index < places.Length; index++)
            {
                Refresh(index, isAfterClose: true);
            }

            isClosed = true;
            Integrate(time);
        }
    }

    private void Integrate(double time)
    {
        if (time <= now)
        {
            return;
        }

        if (probe.Windows is { } windows)
        {
            windows.Spread(now, time, level, Sums, 2 * Lanes);
            windows.Spread(now, time, divisor, Sums.AsSpan(Lanes), 2 * Lanes);
        }
        else
        {
            (area, divisorArea) = (area + level * (time - now), divisorArea + divisor * (time - now));
        }

        now = time;
    }

    private void Commit()
    {
        Add(0, 0, area);
        Add(1, 0, divisorArea);
        (area, divisorArea) = (0, 0);
    }

    private void Refresh(int place, bool isAfterClose = false)
    {
        ref var at = ref places[place];
        if (!covered[place])
        {
            return;
        }

        // Infinitely many servers have no time on duty. Those who finish after their shift are still on it.
        bool isEndless = at.OnDuty == int.MaxValue;
        double own = at.Own > Crumb ? at.Own : 0,
            busy = at.Busy > Crumb ? at.Busy : 0,
            duty = isEndless ? 0 : Math.Max(at.OnDuty, at.Busy);
        var (counted, divided) = kind switch
        {
            MeasureKind.Utilization => (isEndless ? 0 : own, duty),
            MeasureKind.Availability => (duty - at.Broken, duty),
            MeasureKind.MeanServers => (duty, 0),
            MeasureKind.Cost => (groups[place].Cost * (isEndless || isClosed || isAfterClose ? busy : duty), 0),
            _ => (own, 0.0),
        };
        (level, divisor) = (level - at.Level + counted, divisor - at.Duty + divided);
        (at.Level, at.Duty) = (counted, divided);
    }

    private struct Levels
    {
        public int OnDuty;
        public double Busy,
            Broken,
            Own,
            Level,
            Duty;
    }
}
