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
            return $"names no class. The classes are {string.Join(", ", model.Classes.Select(customers => customers.Name))}.";
        }

        if (measure.Station is not null && !model.Stations.Any(station => station.Name == measure.Station))
        {
            return $"names no station. The stations are {string.Join(", ", model.Stations.Select(station => station.Name))}.";
        }

        if (
            measure.Kind == Utilization
            && model
                .Stations.Where(station => (measure.Station ?? station.Name) == station.Name)
                .All(station => station.Servers is { IsEverInfinite: true, MostFinite: 0 })
        )
        {
            return "has no meaning with infinite servers. Ask for meanInSystem, the mean number who are served.";
        }

        if (measure is { Class: null, Station: null })
        {
            return null;
        }

        return measure.Kind is LastWait or LastWaitExceeds
                ? "is about one customer's whole stay, whatever its class. Remove the brackets."
            : Scope.Of(model, measure).Count == 0 && Certainty.Of(model, measure) is null
                ? "covers nobody: no such customer ever comes there. "
                    + "Check arrivals, entry and next, or remove the measure."
            : null;
    }
}
