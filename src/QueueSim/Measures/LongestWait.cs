using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>The longest wait of those who entered in a replication, or 0 if none did.</summary>
internal sealed record LongestWait(Narrowing Narrowing) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new Reader(Narrowing);

    private sealed class Reader(Narrowing narrowing) : Observer(2)
    {
        private readonly double[] longest = new double[Lanes];

        public override int? Station => narrowing.Station;

        public override void Begin(PathGroup paths) => Array.Clear(longest);

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                if (
                    visits.OutcomeOf(i) > Outcome.Lost
                    && visits.Numbers[i] >= paths.Inherited
                    && visits.ClassOf(i) == (narrowing.Class ?? visits.ClassOf(i))
                )
                {
                    longest[i % paths.Count] = Math.Max(longest[i % paths.Count], visits.Waits[i]);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                Add(0, path, longest[path]);
                Add(1, path, 1);
            }
        }
    }
}
