using QueueSim.Model;
using QueueSim.Theory.Solutions;

namespace QueueSim.Theory.Checks;

/// <summary>
/// Stable systems that are never, or hardly ever, empty: arrivals that continue until then would not end.
/// </summary>
internal static class EmptyingCheck
{
    public const Features ValidFor = ModelFeatures.Classic;

    public static void Check(QueueModel model, Findings findings)
    {
        findings.RefuseIf(
            ModelFeatures.Of(model).IsWithin(ValidFor)
                && (
                    Enumerable.Range(0, model.Classes.Count).Any(cls => AlwaysOverlap(model, cls))
                    || LogChanceOfEmpty(model) < -Math.Log(SizeCheck.MostEvents)
                ),
            "horizon.atClose",
            "\"continue\" waits until the system is empty, but at this load it may never be, or not within "
                + $"{Findings.Number(SizeCheck.MostEvents)} customers. Use \"drain\" or \"stop\"."
        );
    }

    /// <summary>Whether the next customer always comes before the last can have left.</summary>
    private static bool AlwaysOverlap(QueueModel model, int cls)
    {
        var entry = model.Stations[model.Classes[cls].Entry];
        var treatment = entry.ByClass[cls];
        return entry.Places() > 1
            && entry.Balking.All(chance => chance == 0)
            && treatment.Patience is null
            && model.Classes[cls].Arrivals switch
            {
                RenewalArrivals { Batch: null or { Distribution.Minimum: > 0 } } renewal => renewal
                    .Gap
                    .Distribution
                    .Maximum < treatment.Service.Distribution.Minimum,
                PopulationArrivals { Size: > 1 } members => members.Think.Distribution.Maximum == 0,
                _ => false,
            };
    }

    /// <summary>
    /// As if every law were exponential. A rate that repeats may have quiet hours in which the system empties, so it is
    /// left to the run.
    /// </summary>
    private static double LogChanceOfEmpty(QueueModel model)
    {
        var traffic = Traffic.Of(model);
        if (
            traffic.Periods.Count > 0
            || model.Classes.Any(customers =>
                customers.Arrivals is MarkovModulatedArrivals || customers.Arrivals?.Batch is not null
            )
        )
        {
            return 0;
        }

        if (
            model is { Classes: [_], Stations: [{ ByClass: [{ Next: [] }] }] }
            && new BirthDeath(model).Probabilities() is [var empty, ..]
        )
        {
            return Math.Log(empty);
        }

        // Where everyone is served, no station is emptier than with a server for each.
        bool servesAll = model.Stations.All(station =>
            !station.HasFiniteRoom()
            && station.Balking.Count == 0
            && station.ByClass.All(treatment => treatment.Patience is null)
        );
        return servesAll ? -Enumerable.Range(0, model.Stations.Count).Sum(traffic.OfferedWork) : 0;
    }
}
