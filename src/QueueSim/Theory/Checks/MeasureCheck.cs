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
        ToOwn(measure) ?? ToArgument(measure) ?? ToHorizon(model.Horizon, measure.Kind) ?? ToScope(model, measure);

    public static bool HasCosts(QueueModel model) =>
        model.Groups().Any(group => group.Cost > 0)
        || model.Classes.Any(customers => customers.Costs != new CustomerCosts());

    private static string? ToOwn(Measure measure) =>
        measure.Kind.IsOwn() && measure.Definition is null ? "has no function. Make it with OwnMeasure."
        : measure.Definition is { IsOfState: true } && (measure.Class ?? measure.Station) is not null
            ? "sees the whole state. Name the class or the station within its function instead."
        : null;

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
            MaxWait when horizon is SteadyState =>
                "grows without end in a steady state. Give a finite horizon, or ask for waitQuantile(0.99).",
            OwnTotal when horizon is SteadyState =>
                "is a total, which never ends in a steady state. Give a finite horizon, or make it a mean.",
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

        if ((ToNarrowing(measure) ?? ToServers(model, measure)) is { } objection)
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

    private static string? ToNarrowing(Measure measure) =>
        measure switch
        {
            { Pool: not null, Kind: not Cost } when !measure.Kind.IsOfServers() =>
                "names a pool, which has only utilization, meanServers, availability and cost. "
                    + "Name a station or a class instead.",
            { Class: not null, Kind: MeanServers or Availability } =>
                "is about servers, whatever the class. Name a station or a pool instead.",
            { Class: not null, Kind: Cost } when (measure.Station ?? measure.Pool) is not null =>
                "is either that of a class's customers or that of some servers. Name only one.",
            { Station: not null, Kind: MeanAttempts } =>
                "is about whole stays, and at a station each try is a visit. Remove the station.",
            _ => null,
        };

    private static string? ToServers(QueueModel model, Measure measure)
    {
        if (!measure.Kind.IsOfServers() && measure is not { Kind: Cost, Station: not null })
        {
            return null;
        }

        var stations = model.Stations.Where(station => (measure.Station ?? station.Name) == station.Name).ToList();
        var pools = measure.Pool is not null
            ? model.Pools.Where(pool => pool.Name == measure.Pool).ToList()
            : [.. stations.SelectMany(station => station.ServedBy).Select(skill => model.Pools[skill.Pool])];
        if (measure.Station is not null && pools.Count > 0)
        {
            return "has no meaning, since that station has no servers of its own. "
                + $"Ask for {string.Join(" or ", pools.Select(pool => $"{measure.Kind.Keyword()}[{pool.Name}]"))}.";
        }

        var servers = stations
            .Where(station => measure.Pool is null && station.HasOwnServers())
            .Select(station => station.Servers)
            .Concat(pools.Select(pool => pool.Servers))
            .ToList();
        return servers.Exists(each => each.MostFinite > 0)
            || measure.Kind == Cost
            || (measure.Kind == MeanServers && !servers.Exists(each => each.IsEverInfinite))
                ? null
            : servers.Exists(each => each.IsEverInfinite)
                ? "has no meaning with infinite servers. Ask for meanInSystem, the mean number who are served."
            : measure.Pool is not null
                ? "has no meaning while the pool has no servers. Give it 1 or more, or remove the measure."
            : null;
    }
}
