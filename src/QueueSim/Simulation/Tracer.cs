using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation;

/// <summary>Runs one path on an engine, and keeps every visit.</summary>
internal static class Tracer
{
    /// <summary>Retries and copies can make many visits of few customers.</summary>
    public const int MostVisitsWithFlows = 10_000_000;

    public static List<TraceRow> Run(IEngine engine, QueueModel model, StreamKey path)
    {
        List<TraceRow> rows = [];
        Watch(engine, model, path, [.. model.Stations.Select((_, station) => new Keeper(model, station, rows))]);
        return [.. rows.OrderBy(row => row.Customer)];
    }

    /// <summary>
    /// From each time on, how many servers are on duty and not broken, in all groups in which that varies.
    /// </summary>
    public static List<(double Time, double Value)> WorkingServers(IEngine engine, QueueModel model, StreamKey path)
    {
        var counter = new ServerCounter(model);
        Watch(engine, model, path, [counter]);
        return counter.Steps;
    }

    public static void Watch(
        IEngine engine,
        QueueModel model,
        StreamKey path,
        Observer[] observers,
        CancellationToken cancellation = default
    )
    {
        var paths = new PathGroup(engine.Width, model.Classes.Count, sampling: null);
        var runner = engine.CreateRunner(model, new(paths, observers, () => { }));
        for (int lane = 0; lane < paths.Count; lane++)
        {
            paths[lane].Inputs.Begin(path, 0);
        }

        runner.Run(layout: null, cancellation);
    }

    private sealed class ServerCounter : Observer
    {
        private readonly int firstPool;

        // Null for a group that is left out.
        private readonly double?[] onDuty;

        public ServerCounter(QueueModel model)
            : base(0)
        {
            firstPool = model.Stations.Count;
            onDuty = [.. model.Groups().Select(group => group.Varies ? group.Servers.Counts[0] : (double?)null)];
            Steps = [(0, onDuty.Sum() ?? 0)];
        }

        public List<(double Time, double Value)> Steps { get; }

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (var change in changes)
            {
                ref double? count = ref onDuty[change.IsOfPool ? firstPool + change.Pool : change.Station];
                bool isShift = change.Kind is ChangeKinds.Shift or ChangeKinds.PoolShift;
                if (count is null || !(isShift || change.Kind is ChangeKinds.Outage or ChangeKinds.PoolOutage))
                {
                    continue;
                }

                double working = Steps[^1].Value + (isShift ? change.Amount - count.Value : -change.Amount);
                count = isShift ? change.Amount : count;
                if (Steps[^1].Time == change.Time)
                {
                    Steps.RemoveAt(Steps.Count - 1);
                }

                Steps.Add((change.Time, working));
            }
        }
    }

    private sealed class Keeper(QueueModel model, int station, List<TraceRow> rows) : Observer(0)
    {
        private readonly int most = ModelFeatures.Of(model).HasAny(ModelFeatures.AnyFlows)
            ? MostVisitsWithFlows
            : int.MaxValue;

        public override int? Station => station;

        internal override bool ReadsAtOnce => true;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            if (rows.Count >= most)
            {
                throw new InputException(
                    FormattableString.Invariant(
                        $"A trace holds at most {most:N0} tries and copies. Ask for fewer customers."
                    ),
                    "horizon"
                );
            }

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
                            Try = visits.LastLabel.Retries + 1,
                            Branch = visits.LastLabel.Branch,
                        }
                    );
                }
            }
        }
    }
}
