using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation;

/// <summary>Runs one path on an engine, and keeps every visit.</summary>
internal static class Tracer
{
    public static List<TraceRow> Run(IEngine engine, QueueModel model, StreamKey path)
    {
        List<TraceRow> rows = [];
        var paths = new PathGroup(engine.Width, model.Classes.Count, sampling: null);
        Observer[] keepers = [.. model.Stations.Select((_, station) => new Keeper(model, station, rows))];
        var runner = engine.CreateRunner(model, new(paths, keepers, () => { }));
        for (int lane = 0; lane < paths.Count; lane++)
        {
            paths[lane].Inputs.Begin(path, 0);
        }

        runner.Run(layout: null, CancellationToken.None);
        return [.. rows.OrderBy(row => row.Customer)];
    }

    private sealed class Keeper(QueueModel model, int station, List<TraceRow> rows) : Observer(0)
    {
        public override int? Station => station;

        internal override bool ReadsAtOnce => true;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i += paths.Count)
            {
                if (visits.OutcomeOf(i) != Outcome.None)
                {
                    double arrival = visits.Arrivals[i];
                    rows.Add(
                        new TraceRow(
                            visits.NumberOf(i) + 1,
                            model.Classes[visits.ClassOf(i)].Name,
                            model.Stations[station].Name,
                            arrival,
                            double.IsFinite(visits.Delays[i]) ? arrival + visits.Delays[i] : null,
                            arrival + visits.Sojourns[i],
                            visits.Services[i],
                            visits.Waits[i],
                            visits.OutcomeOf(i)
                        )
                        {
                            Pool =
                                double.IsFinite(visits.Delays[i]) && !model.Stations[station].HasOwnServers()
                                    ? model.Pools[visits.LastPool].Name
                                    : null,
                        }
                    );
                }
            }
        }
    }
}
