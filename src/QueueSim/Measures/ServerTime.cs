using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Measures;

/// <summary>
/// Utilization on a recursion with shifts or wrap-up: the time for which visits hold servers, over the time on duty.
/// A server that is still busy after its shift is on duty until it is done.
/// </summary>
internal sealed record ServerTime(Windows? Windows) : Probe
{
    public override Observer CreateObserver(QueueModel model) =>
        new Reader(Windows, model.Stations[0].Servers, model.Horizon.Close);

    private sealed class Reader(Windows? windows, Servers servers, double close) : Observer(2 * (windows?.Count ?? 1))
    {
        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                if (visits.OutcomeOf(i) != Outcome.None && double.IsFinite(visits.Delays[i]))
                {
                    double start = visits.Arrivals[i] + visits.Delays[i];
                    Spread(0, i % Lanes, start, Math.Min(start + visits.Services[i] + visits.WrapUps[i], close), 1);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                var path = paths[lane];
                void AddDuty(double from, double to, int count) =>
                    Spread(1, lane, Math.Max(from, path.From), Math.Min(to, path.To), count);
                path.Overstays.ForEach(spell => AddDuty(spell.From, spell.To, 1));
                for (long shift = 0; servers.StartOf(shift) < path.To; shift++)
                {
                    AddDuty(servers.StartOf(shift), servers.StartOf(shift + 1), servers.CountOf(shift));
                }
            }
        }

        private void Spread(int column, int lane, double from, double to, double weight)
        {
            if (windows is null)
            {
                Add(column, lane, weight * Math.Max(to - from, 0));
            }
            else if (to > from)
            {
                windows.Spread(from, to, weight, Sums.AsSpan(column * Lanes + lane), 2 * Lanes);
            }
        }
    }
}
