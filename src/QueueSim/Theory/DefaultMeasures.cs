using QueueSim.Model;
using QueueSim.Theory.Checks;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Theory;

/// <summary>
/// What to estimate when a scenario names no measures. It follows the models' structure, so that a sweep's points
/// agree.
/// </summary>
internal static class DefaultMeasures
{
    /// <summary>With more classes or stations than this, a row for each would bury the totals.</summary>
    private const int MostParts = 12;

    public static IReadOnlyList<Measure> For(IReadOnlyList<QueueModel> models)
    {
        // The checks report a malformed model; until then any measure will do.
        return models.All(StructureCheck.IsSound)
            ?
            [
                .. Candidates(models)
                    .Where(measure =>
                        models.All(model =>
                            MeasureCheck.Objection(model, measure) is null
                            && TailCheck.Objection(model, measure) is null
                        )
                    ),
            ]
            : [new Measure(MeanWait)];
    }

    private static IEnumerable<Measure> Candidates(IReadOnlyList<QueueModel> models)
    {
        var stations = models.SelectMany(model => model.Stations).ToList();
        var arrivals = models.SelectMany(model => model.Classes).Select(customers => customers.Arrivals).ToList();
        bool waits = stations.Exists(station =>
            !station.ServesAllAtOnce() || station.Retry is not null || station.ServeTogether is not null
        );
        bool losses = stations.Exists(station => station.HasFiniteRoom() || station.Balking.Count > 0);
        bool impatience =
            stations.SelectMany(station => station.ByClass).Any(treatment => treatment.Patience is not null)
            || stations.Exists(station => station.Timeout is not null);
        var features = models.Aggregate(Features.None, (all, model) => all | ModelFeatures.Of(model));
        (MeasureKind Kind, bool Wanted)[] overall =
        [
            (MeanWait, waits),
            (WaitExceeds, waits),
            (MeanSojourn, true),
            (waits ? MeanQueueLength : MeanInSystem, true),
            (Utilization, models.All(model => model.Stations is [var only] && only.HasOwnServers())),
            (LossProbability, losses),
            (AbandonProbability, impatience),
            (Throughput, losses || impatience || arrivals.OfType<PopulationArrivals>().Any()),
            (MeanAttempts, features.HasAny(Features.Retries)),
            (Availability, features.HasAny(Features.Breakdowns)),
            (MeanServers, features.HasAny(Features.Scaling)),
            (Cost, models.Any(MeasureCheck.HasCosts)),
            (Makespan, arrivals.TrueForAll(process => process is null)),
        ];

        var first = models[0];
        return overall
            .Where(choice => choice.Wanted)
            .Select(choice => new Measure(choice.Kind))
            .Concat(
                Parts(first.Classes)
                    .Select(customers => new Measure(waits ? MeanWait : MeanSojourn) { Class = customers.Name })
            )
            .Concat(
                Parts(first.Stations)
                    .Where(station => !station.ServesAllAtOnce())
                    .SelectMany(
                        station => new[] { MeanWait, Utilization },
                        (station, kind) => new Measure(kind) { Station = station.Name }
                    )
            )
            .Concat(first.Pools.Take(MostParts).Select(pool => new Measure(Utilization) { Pool = pool.Name }))
            .Concat(first.Stations.Count > MostParts ? [new Measure(Utilization)] : []);
    }

    private static IReadOnlyList<T> Parts<T>(IReadOnlyList<T> parts) =>
        parts.Count is > 1 and <= MostParts ? parts : [];
}
