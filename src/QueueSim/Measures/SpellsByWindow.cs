using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>A time average in each window, from the spells that visits spend inside, waiting or in service.</summary>
internal sealed record SpellsByWindow(MeasureKind Kind, Narrowing Narrowing, Windows Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) =>
        new Reader(
            this,
            Kind == MeasureKind.Utilization ? model.Stations[Narrowing.Station ?? 0].Servers.Counts[0] : 1
        );

    private sealed class Reader(SpellsByWindow probe, double servers) : Observer(2 * probe.Windows.Count)
    {
        public override int? Station => probe.Narrowing.Station;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                if (
                    visits.OutcomeOf(i) == Outcome.None
                    || visits.ClassOf(i) != (probe.Narrowing.Class ?? visits.ClassOf(i))
                )
                {
                    continue;
                }

                double arrival = visits.Arrivals[i],
                    start = arrival + visits.Waits[i],
                    departure = arrival + visits.Sojourns[i];
                if (probe.Kind != MeasureKind.Throughput)
                {
                    var (from, to) = (
                        probe.Kind == MeasureKind.Utilization ? start : arrival,
                        probe.Kind == MeasureKind.MeanQueueLength ? start : departure
                    );
                    probe.Windows.Spread(from, to, 1, Sums.AsSpan(i % Lanes), 2 * Lanes);
                }
                else if (
                    visits.OutcomeOf(i) == Outcome.Served
                    && probe.Windows.IndexOf(departure - paths.Tolerance) is >= 0 and int window
                )
                {
                    Add(2 * window, i, 1);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                for (int window = 0; window < probe.Windows.Count; window++)
                {
                    Add(2 * window + 1, path, servers * probe.Windows.TimeIn(window, paths[path].From, paths[path].To));
                }
            }
        }
    }
}
