using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// The queue's length or the servers' utilization, integrated from the changes of state, for models whose visits do not
/// tell when a server was busy.
/// </summary>
internal sealed record LevelArea(MeasureKind Kind, Narrowing Narrowing, Windows? Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new Reader(this, model);

    /// <summary>Which stations, and then which pools, it adds up. A bare utilization covers all who serve.</summary>
    private bool[] Covered(QueueModel model) =>
        [
            .. model.Stations.Select(
                (station, index) =>
                    Narrowing.Pool is null
                    && index == (Narrowing.Station ?? index)
                    && (Kind != MeasureKind.Utilization || station.HasOwnServers())
            ),
            .. model.Pools.Select(
                (_, pool) =>
                    Narrowing.Pool is not null
                        ? Narrowing.Pool == pool
                        : Kind == MeasureKind.Utilization
                            && Narrowing.Station is null
                            && model.Stations.Any(station => station.IsServedBy(pool))
            ),
        ];

    private sealed class Reader(LevelArea probe, QueueModel model) : Observer(2 * (probe.Windows?.Count ?? 1))
    {
        // The stations, and then the pools.
        private readonly Servers[] servers = [.. model.AllServers()];
        private readonly bool[] covered = probe.Covered(model);
        private readonly Levels[] places = new Levels[model.Stations.Count + model.Pools.Count];
        private readonly int firstPool = model.Stations.Count;
        private readonly bool isUtilization = probe.Kind == MeasureKind.Utilization;
        private readonly bool isOfWholeStays = probe is { Kind: MeasureKind.MeanQueueLength, Narrowing.Station: null };
        private readonly double close = model.Horizon.Close;
        private readonly bool endsAtLastDeparture =
            model.Horizon is FirstCustomers or UntilAllLeave && probe.Windows is null;
        private double now,
            level,
            divisor;

        // On a horizon that ends at the last departure, time counts only once another departure has followed it.
        private double area,
            divisorArea;

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public override void Begin(PathGroup paths)
        {
            (now, level, divisor, area, divisorArea) = (0, 0, isUtilization ? 0 : 1, 0, 0);
            for (int index = 0; index < places.Length; index++)
            {
                places[index] = new() { OnDuty = servers[index].Counts[0] };
                Refresh(index);
            }
        }

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                AdvanceTo(change.Time);
                int place = change.Kind is ChangeKinds.PoolUnits or ChangeKinds.PoolShift
                        ? firstPool + change.Pool
                        : change.Station,
                    inside = change.Step(ChangeKinds.Joined, ChangeKinds.Left),
                    customerClass = isOfWholeStays ? change.FirstClass : change.Class;
                double busy = change.Kind == ChangeKinds.PoolUnits ? change.Amount : change.BusyStep;
                ref var at = ref places[place];
                at.Busy += busy;
                at.OnDuty = change.Kind is ChangeKinds.Shift or ChangeKinds.PoolShift ? (int)change.Amount : at.OnDuty;
                if (customerClass == (probe.Narrowing.Class ?? customerClass))
                {
                    at.Own += isUtilization ? busy : inside - change.ServingStep;
                }

                Refresh(place);
                if (inside < 0 && endsAtLastDeparture)
                {
                    Commit();
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            if (!endsAtLastDeparture)
            {
                AdvanceTo(Math.Max(paths[0].To, probe.Windows is { Repeats: false } windows ? windows.Span : 0));
                Commit();
            }
        }

        private void AdvanceTo(double time)
        {
            time = double.MinNative(time, close);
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

        private void Refresh(int place)
        {
            ref var at = ref places[place];
            if (!covered[place])
            {
                return;
            }

            // Infinitely many servers have no utilization. Sums of fractional shares leave crumbs.
            bool isLeftOut = isUtilization && at.OnDuty == int.MaxValue;
            double own = at.Own > 1e-9 && !isLeftOut ? at.Own : 0,
                duty = isUtilization && !isLeftOut ? Math.Max(at.OnDuty, at.Busy) : 0;
            (level, divisor) = (level - at.Level + own, divisor - at.Duty + duty);
            (at.Level, at.Duty) = (own, duty);
        }
    }

    private struct Levels
    {
        public int OnDuty;
        public double Busy,
            Own,
            Level,
            Duty;
    }
}
