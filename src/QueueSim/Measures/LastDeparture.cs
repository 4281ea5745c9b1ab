using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>The time of the last departure, or by how much it follows the close.</summary>
internal sealed record LastDeparture(bool AfterClose, Narrowing Narrowing) : Probe
{
    public override Observer CreateObserver(QueueModel model) =>
        new Reader(Narrowing, AfterClose ? ((UntilClose)model.Horizon).Time : 0);

    private sealed class Reader(Narrowing narrowing, double since) : Observer(2)
    {
        private readonly double[] latest = new double[Lanes];

        public override int? Station => narrowing.Station;

        public override bool ReadsVisits => narrowing != default;

        public override void Begin(PathGroup paths) => Array.Clear(latest);

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                bool wasInside =
                    visits.OutcomeOf(i) > Outcome.Lost
                    || (visits.OutcomeOf(i) == Outcome.Lost && visits.Sojourns[i] > 0);
                if (wasInside && visits.ClassOf(i) == (narrowing.Class ?? visits.ClassOf(i)))
                {
                    latest[i % paths.Count] = Math.Max(
                        latest[i % paths.Count],
                        visits.Arrivals[i] + visits.Sojourns[i]
                    );
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                double excess = (ReadsVisits ? latest[path] : paths[path].LastDeparture) - since;
                Add(0, path, excess > paths.Tolerance ? excess : 0);
                Add(1, path, 1);
            }
        }
    }
}
