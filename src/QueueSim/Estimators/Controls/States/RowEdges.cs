using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// A visit counts in the row in which it ends, while the state follows it as it passes. These covariates take that
/// difference out of the fit, by Little's law: the area under a count less the times of the visits that ended, and the
/// change in the number inside.
/// </summary>
internal sealed record RowEdges(Narrowing Narrowing, bool OfWaits) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new Reader(this);

    private sealed class Reader(RowEdges probe) : Observer(2)
    {
        private double now,
            level;

        public override int? Station => probe.Narrowing.Station;

        public override bool ReadsChanges => true;

        internal override int Covariates => 2;

        public override void Begin(PathGroup paths) => (now, level) = (0, 0);

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            double[] times = probe.OfWaits ? visits.Waits : visits.Sojourns;
            for (int i = 0; i < visits.Count; i++)
            {
                bool counts =
                    visits.OutcomeOf(i) != Outcome.None
                    && visits.ClassOf(i) == (probe.Narrowing.Class ?? visits.ClassOf(i));
                Add(0, i, counts ? -times[i] : 0);
            }
        }

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            var (wanted, station, ofWaits) = (probe.Narrowing.Class ?? -1, Station ?? -1, probe.OfWaits);
            var (area, joined, time, count) = (0.0, 0, now, level);
            foreach (ref readonly var change in changes)
            {
                int isOwn = ((station < 0) | (station == change.Station)) & ((wanted < 0) | (wanted == change.Class))
                        ? 1
                        : 0,
                    step = isOwn * change.Step(ChangeKinds.Joined, ChangeKinds.Left);
                (area, joined) = (area + count * (change.Time - time), joined + step);
                (time, count) = (change.Time, count + (step - (ofWaits ? isOwn * change.ServingStep : 0)));
            }

            (now, level) = (time, count);
            Add(0, 0, area);
            Add(1, 0, joined);
        }

        public override void Finish(PathGroup paths) => Pause(paths);

        internal override void Pause(PathGroup paths)
        {
            Add(0, 0, level * Math.Max(paths[0].To - now, 0));
            now = Math.Max(paths[0].To, now);
        }
    }
}
