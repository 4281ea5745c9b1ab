using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;
using QueueSim.Theory.Checks;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Studies.Plotting;

/// <summary>Measures for each class, station and pool, and the bottleneck.</summary>
internal static class PartBreakdowns
{
    public const int MostParts = 20;

    public static Breakdown Of(SideRuns runs)
    {
        QueueModel model = runs.Model;
        var traffic = Traffic.Of(model);
        Station[] stations =
            model.Stations.Count == 1
                ? []
                :
                [
                    .. Enumerable
                        .Range(0, model.Stations.Count)
                        .OrderByDescending(traffic.Load)
                        .Take(MostParts)
                        .Order()
                        .Select(index => model.Stations[index]),
                ];
        Features features = ModelFeatures.Of(model);
        Measure[] exits =
        [
            .. When(Features.Patience | Features.Timeouts, AbandonProbability),
            .. When(Features.Capacity | Features.Balking, LossProbability),
        ];
        Measure[] ofClass = [new(MeanWait), new(WaitQuantile, 0.95), .. exits],
            ofStation =

            [
                new(Utilization),
                new(MeanWait),
                new(MeanQueueLength),
                .. exits,
                .. When(Features.Breakdowns, Availability),
                .. When(Features.Scaling, MeanServers),
            ];
        Measure[] shown = Meaningful([
            .. model
                .Classes.Take(model.Classes.Count == 1 ? 0 : MostParts)
                .SelectMany(_ => ofClass, (customers, measure) => measure with { Class = customers.Name }),
            .. stations.SelectMany(_ => ofStation, (station, measure) => measure with { Station = station.Name }),
            .. model
                .Pools.Take(MostParts)
                .SelectMany(_ => ofStation, (pool, measure) => measure with { Pool = pool.Name }),
        ]);
        if (shown.Length == 0)
        {
            return new([], null);
        }

        Measure[] flows = features.HasAny(Features.Blocking)
            ? Meaningful(
                stations.SelectMany(
                    _ => model.Classes,
                    (station, customers) => new Measure(Throughput) { Class = customers.Name, Station = station.Name }
                )
            )
            : [];
        (Measure Measure, Estimate Estimate)[] rows =
        [
            .. shown
                .Concat(flows)
                .Zip(runs.Run([.. shown, .. flows]).Results, (measure, side) => (measure, FromMain(measure) ?? side)),
        ];
        return new(rows[..shown.Length], FindBottleneck(model, stations, rows));

        // A report gives one value for a measure, so the main run's stands, however the scenario spelt it.
        Estimate? FromMain(Measure measure)
        {
            string name = runs.Scenario.Measures.FirstOrDefault(asked =>
                asked with { Spelling = null } == measure
            )?.Name
                ?? measure.Name;
            return runs.Main.FirstOrDefault(row => row.Measure == name) is { } main
                ? main with
                {
                    Measure = measure.Name,
                }
                : null;
        }

        Measure[] When(Features some, MeasureKind kind) => features.HasAny(some) ? [new(kind)] : [];

        Measure[] Meaningful(IEnumerable<Measure> measures) =>
            [
                .. measures.Where(measure =>
                    (MeasureCheck.Objection(model, measure) ?? TailCheck.Objection(model, measure)) is null
                ),
            ];
    }

    private static Bottleneck? FindBottleneck(
        QueueModel model,
        Station[] stations,
        (Measure Measure, Estimate Estimate)[] rows
    )
    {
        // Servers that are often broken are the busier for it.
        CurvePoint OfWorkingOrder(string place, CurvePoint share) =>
            Array
                .Find(rows, row =>
                    row.Measure.Kind == Availability && (row.Measure.Station ?? row.Measure.Pool) == place
                )
                .Estimate
                is { Value: > 0 and var up }
                ? new(0, Math.Min(1, share.Value / up), share.Lower / up, share.Upper / up)
                : share;
        (string Name, CurvePoint Share)[] ranking =
        [
            .. stations
                .Where(station => station.HasOwnServers() && !station.Servers.IsInfinite)
                .Select(station =>
                    (
                        station.Name,
                        Share: WorkingShare(model, station, [.. rows.Where(row => row.Measure.Station == station.Name)])
                    )
                )
                .Concat(
                    rows.Where(row => row.Measure is { Pool: not null, Kind: Utilization })
                        .Select(row => (Name: row.Measure.Pool!, Share: CurvePoint.Of(0, row.Estimate)))
                )
                .Select(place => (place.Name, Share: OfWorkingOrder(place.Name, place.Share)))
                .Where(place => place.Share.Value > 0)
                .OrderByDescending(place => place.Share.Value),
        ];
        if (ranking is not [var (name, share), .. var rest])
        {
            return null;
        }

        bool IsKept(string place) =>
            model.Stations.Any(station => station.Takes.Any(need => model.Pools[need.Pool].Name == place));
        return new(
            name,
            share.Value,
            [.. rest.Where(other => other.Share.Upper >= share.Lower).Select(other => other.Name)]
        )
        {
            IsPool = model.Pools.Any(pool => pool.Name == name),
            BreaksDown = model.Groups().Any(group => group.Name == name && group.Breakdowns is not null),
            BusiestServing = IsKept(name)
                ? rest.Select(other => other.Name).FirstOrDefault(other => !IsKept(other))
                : null,
        };
    }

    /// <summary>
    /// Utilization counts blocked time, so it is high at every station ahead of the bottleneck too.
    /// With blocking, the share therefore comes from the work that is done: throughput times mean work, over the
    /// servers.
    /// </summary>
    private static CurvePoint WorkingShare(
        QueueModel model,
        Station station,
        (Measure Measure, Estimate Estimate)[] rows
    )
    {
        (double Weight, Estimate Estimate)[] terms =
            station.Servers.IsFixed
            && !model.HasStages(station)
            && station.Timeout is null
            && rows.Any(row => row.Measure.Kind == Throughput)
                ?
                [
                    .. from row in rows
                    join customers in model.Classes.Index() on row.Measure.Class equals customers.Item.Name
                    select (station.MeanWork(customers.Index) / station.Servers.Counts[0], row.Estimate),
                ]
                : [.. rows.Where(row => row.Measure.Kind == Utilization).Select(row => (1.0, row.Estimate))];
        double Sum(Func<Estimate, double> part) => terms.Sum(term => term.Weight * part(term.Estimate));
        return new(0, Math.Min(1, Sum(row => row.Value)), Sum(row => row.Lower), Sum(row => row.Upper));
    }
}
