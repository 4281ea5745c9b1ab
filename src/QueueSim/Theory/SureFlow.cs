using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// The flow that nothing can turn away, however long the lines are. It bounds each station's work from below.
/// </summary>
internal sealed class SureFlow
{
    // Following a held unit solves the traffic equations once more for each stop that takes one.
    private const int MostStopsFollowed = 100;

    private readonly QueueModel model;
    private readonly Traffic traffic;
    private readonly double[,] rates;

    public SureFlow(QueueModel model)
    {
        (this.model, traffic, rates) = (
            model,
            Traffic.Of(model),
            new double[model.Classes.Count, model.Stations.Count]
        );
        Held = new double[model.Pools.Count];
        foreach (
            var (cls, routing) in traffic
                .Routes.Index()
                .Where(each => model.Classes[each.Index].Arrivals is not PopulationArrivals)
        )
        {
            foreach (
                var (stop, visits) in routing.Stops.Zip(routing.Visits(stop => PassedOn(routing, stop), onlySure: true))
            )
            {
                var station = model.Stations[stop.Station];
                if (
                    (station.ByClass[stop.Class].Patience is null || Insists(stop))
                    && (station.Timeout is null || station.FinishesAfterTimeout)
                    && BusiestRate(model, cls) * visits * Joins(routing, stop, station.BalkingAt(int.MaxValue))
                        is > 0
                            and var rate
                )
                {
                    rates[stop.Class, stop.Station] += rate;
                    foreach (
                        var (pool, count) in routing.Stops.Count <= MostStopsFollowed
                        && !ModelFeatures.Of(model).HasAny(ModelFeatures.AnyFlows)
                            ? station.Takes
                            : []
                    )
                    {
                        Held[pool] += rate * count * TimeKept(routing, stop, pool);
                    }
                }
            }
        }
    }

    /// <summary>The mean units of each pool that are kept during services after the one that took them.</summary>
    public double[] Held { get; }

    /// <summary>The long-run rate under the largest rate factor.</summary>
    public static double BusiestRate(QueueModel model, int cls) =>
        model.Classes[cls].Arrivals
            is PoissonArrivals { RateFactor.Distribution: { Mean: > 0 } factor, Rate.LongRunRate: > 0 }
            ? Traffic.Of(model).ClassRate(cls) * factor.Maximum / factor.Mean
            : Traffic.Of(model).ClassRate(cls);

    /// <summary>The services per unit of time of a class at a station.</summary>
    public double Rate(int cls, int station) => rates[cls, station];

    /// <summary>Whether a customer tries again and again until it is served, whatever its service time.</summary>
    private bool Insists(Stop stop) =>
        model.Stations[stop.Station]
            is { Retry.IsEndless: true, IfLost: null, IfAbandoned: null, DisplacesWhenFull: false } station
        && (station.Retry.At ?? stop.Station) == stop.Station
        && station.Discipline is not ("sjf" or "ljf" or "srpt");

    private double TimeKept(Routing routing, Stop taken, int pool)
    {
        double[] visits = routing.Visits(
            stop => model.Stations[stop.Station].Releases.Contains(pool) ? 0 : PassedOn(routing, stop),
            onlySure: true,
            start: taken
        );
        return routing
            .Stops.Zip(visits, (stop, count) =>
                (count - (stop == taken ? 1 : 0)) * PassedOn(routing, stop) is > 0 and var served
                    ? served * ShortestService(stop)
                    : 0
            )
            .Sum();
    }

    private double ShortestService(Stop stop)
    {
        var station = model.Stations[stop.Station];
        return station.ByClass[stop.Class].Service.Distribution.Mean
            / (station.HasOwnServers() ? 1 : station.ServedBy.Max(model.SpeedOf));
    }

    private double PassedOn(Routing routing, Stop stop) =>
        model.Stations[stop.Station] is { Timeout: null } station
        && (station.ByClass[stop.Class].Patience is null || station.ServesAllAtOnce() || Insists(stop))
            ? Joins(routing, stop, station.Balking.Append(0).Max())
            : 0;

    private double Joins(Routing routing, Stop stop, double balking)
    {
        var station = model.Stations[stop.Station];
        bool mayBeTurnedAway =
            station.HasFiniteRoom() && (!station.BlocksWhenFull || routing.ComesUnblocked(stop.Station));
        return Insists(stop) ? 1
            : mayBeTurnedAway || station.Balking.Contains(1) ? 0
            : 1 - (station.HasFiniteRoom() ? station.Balking.Append(0).Max() : balking);
    }
}
