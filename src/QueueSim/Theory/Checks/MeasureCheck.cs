using QueueSim.Model;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Theory.Checks;

/// <summary>Measures that have no meaning for a model.</summary>
internal static class MeasureCheck
{
    public static void Check(QueueModel model, IReadOnlyList<Measure> measures, Findings findings)
    {
        foreach (var measure in measures)
        {
            if (Objection(model, measure) is { } objection)
            {
                findings.Refuse("measures", $"{measure.Name} {objection}");
            }
        }
    }

    /// <summary>The rest of a sentence that starts with the measure's name, or null if it has a meaning.</summary>
    public static string? Objection(QueueModel model, Measure measure) =>
        ToArgument(measure) ?? ToHorizon(model.Horizon, measure.Kind) ?? ToScope(model, measure);

    private static string? ToArgument(Measure measure) =>
        measure.Kind.IsQuantile() && measure.Argument is not (> 0 and < 1)
            ? "needs a probability between 0 and 1, such as 0.95."
        : measure.Kind.TakesThreshold() && !(measure.Argument >= 0 && double.IsFinite(measure.Argument))
            ? "needs a finite time of 0 or more."
        : null;

    private static string? ToHorizon(Horizon horizon, MeasureKind kind) =>
        kind switch
        {
            LastWait or LastWaitExceeds when horizon is not FirstCustomers =>
                "is about the last of n customers. Give the horizon {\"customers\": n}.",
            InSystemAtClose or Overtime when horizon is not UntilClose =>
                "needs a closing time. Give the horizon {\"time\": T}.",
            Makespan when horizon is SteadyState => "needs a last departure, and a steady state has none. "
                + "Give a finite horizon, such as {\"customers\": 100}.",
            _ when kind.IsTotal() && horizon is SteadyState => "is a total, which never ends in a steady state. "
                + $"Give a finite horizon, or ask for {AverageOf(kind).Keyword()}.",
            _ => null,
        };

    private static MeasureKind AverageOf(MeasureKind total) =>
        total switch
        {
            Lost => LossProbability,
            Abandoned => AbandonProbability,
            TotalWait => MeanWait,
            TotalSojourn => MeanSojourn,
            _ => Throughput,
        };

    private static string? ToScope(QueueModel model, Measure measure)
    {
        if (measure.Class is not null && !model.Classes.Any(customers => customers.Name == measure.Class))
        {
            return "names no class. "
                + $"The classes are {string.Join(", ", model.Classes.Select(customers => customers.Name))}.";
        }

        if (measure.Station is not null && !model.Stations.Any(station => station.Name == measure.Station))
        {
            return "names no station. "
                + $"The stations are {string.Join(", ", model.Stations.Select(station => station.Name))}.";
        }

        if (
            measure.Pool is not null
            && (measure.Station is not null || !model.Pools.Any(pool => pool.Name == measure.Pool))
        )
        {
            return "must name one of the pools, and then no station.";
        }

        if (measure.Pool is not null && measure.Kind != Utilization)
        {
            return "names a pool, which has only a utilization. Name a station or a class instead.";
        }

        if (measure.Kind == Utilization && ToUtilization(model, measure) is { } objection)
        {
            return objection;
        }

        if (measure is { Class: null, Station: null })
        {
            return null;
        }

        return measure.Kind is LastWait or LastWaitExceeds
                ? "is about one customer's whole stay, whatever its class. Remove the brackets."
            : Scope.Of(model, measure).Count == 0 && Certainty.Of(model, measure) is null
                ? measure is { Station: null, Class: { } name } && ModelFeatures.Of(model).HasAny(Features.ClassChanges)
                        ? "covers nobody: a whole stay counts under the class that its customer arrived as. "
                            + $"Name a station too, as in [{name},{model.Stations[^1].Name}]."
                    : "covers nobody: no such customer ever comes there. "
                        + "Check arrivals, entry and next, or remove the measure."
            : null;
    }

    private static string? ToUtilization(QueueModel model, Measure measure)
    {
        var stations = model.Stations.Where(station => (measure.Station ?? station.Name) == station.Name).ToList();
        var pools = measure.Pool is not null
            ? model.Pools.Where(pool => pool.Name == measure.Pool).ToList()
            : [.. stations.SelectMany(station => station.ServedBy).Select(skill => model.Pools[skill.Pool])];
        if (measure.Station is not null && pools.Count > 0)
        {
            return "has no meaning, since that station has no servers of its own. "
                + $"Ask for {string.Join(" or ", pools.Select(pool => $"utilization[{pool.Name}]"))}.";
        }

        var servers = stations
            .Where(station => measure.Pool is null && station.HasOwnServers())
            .Select(station => station.Servers)
            .Concat(pools.Select(pool => pool.Servers))
            .ToList();
        return servers.Exists(each => each.MostFinite > 0) ? null
            : servers.Exists(each => each.IsEverInfinite)
                ? "has no meaning with infinite servers. Ask for meanInSystem, the mean number who are served."
            : measure.Pool is not null
                ? "has no meaning while the pool has no servers. Give it 1 or more, or remove the measure."
            : null;
    }
}
