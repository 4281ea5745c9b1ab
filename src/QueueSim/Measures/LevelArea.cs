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

    private sealed class Reader(LevelArea probe, QueueModel model) : Observer(2 * (probe.Windows?.Count ?? 1))
    {
        private readonly Levels[] stations = new Levels[model.Stations.Count];
        private readonly bool isUtilization = probe.Kind == MeasureKind.Utilization;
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
            for (int index = 0; index < stations.Length; index++)
            {
                stations[index] = new() { OnDuty = model.Stations[index].Servers.Counts[0] };
                Refresh(index);
            }
        }

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                AdvanceTo(change.Time);
                ref var at = ref stations[change.Station];
                int inside = change.Step(ChangeKinds.Joined, ChangeKinds.Left);
                at.Busy += change.BusyStep;
                at.OnDuty = change.Kind == ChangeKinds.Shift ? (int)change.Amount : at.OnDuty;
                if (change.Class == (probe.Narrowing.Class ?? change.Class))
                {
                    at.Own += isUtilization ? change.BusyStep : inside - change.ServingStep;
                }

                Refresh(change.Station);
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

        private void Refresh(int station)
        {
            ref var at = ref stations[station];
            if (station != (probe.Narrowing.Station ?? station))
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
