using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// How many customers the calendar has to keep in memory at once. The engine and the check before a run take their
/// limits from the same estimate, so that they agree.
/// </summary>
internal static class Crowd
{
    /// <summary>At some 80 bytes each, these take 2 GB.</summary>
    public const double MostForeseen = 25_000_000;

    /// <summary>One that may retry, time out or fork takes about four times the memory.</summary>
    private const double MostWithFlows = 6_000_000;

    /// <summary>A queue that is this much longer than foreseen is taken to grow without bound.</summary>
    private const double MostUnforeseen = 4_000_000;

    /// <summary>A batch, or a pile of them, that is rarer than this is not provided for.</summary>
    private const double Rare = 1e-4;

    /// <summary>Nearer to a load of 1 than this many batches imply, the run itself must tell.</summary>
    private const double MostBatches = 100;

    /// <summary>Those who are there from time 0, inside or thinking.</summary>
    public static double AtStart(QueueModel model) =>
        model
            .Classes.Select(
                (customers, cls) =>
                    (double)
                        Math.Max((customers.Arrivals as PopulationArrivals)?.Size ?? 0, cls == 0 ? model.Initial : 0)
            )
            .Sum();

    /// <summary>The most that the engine lets in before it gives up.</summary>
    public static int Limit(QueueModel model) =>
        (int)(MostUnforeseen + 2 * Math.Min(Foreseen(model), MostFor(model)) + TimersOfUnits(model));

    /// <summary>Each thread keeps a crowd of its own, so a great one is given fewer threads than were wanted.</summary>
    public static int Threads(QueueModel model, int wanted) =>
        (int)Math.Min(wanted, Math.Max(1, MostFor(model) / 2 / Math.Max(1, Foreseen(model))));

    /// <summary>Refuses a model that is known to need more than the calendar may keep.</summary>
    public static void Check(QueueModel model)
    {
        if (Foreseen(model) is var crowd && crowd > MostFor(model))
        {
            throw new InputException(
                $"About {Checks.Findings.Number(crowd)} customers"
                    + (ModelFeatures.Of(model).HasAny(ModelFeatures.AnyFlows) ? ", copies and timeouts" : "")
                    + " would be inside at once, and the limit is "
                    + $"{Checks.Findings.Number(MostFor(model))}. Lower the rate, the batch or the population, "
                    + "add servers, or set a capacity.",
                new Checks.Findings(model).ClassKey(0, "arrivals")
            );
        }
    }

    private static double MostFor(QueueModel model) =>
        ModelFeatures.Of(model).HasAny(ModelFeatures.AnyFlows) ? MostWithFlows : MostForeseen;

    private static double TimersOfUnits(QueueModel model) =>
        model
            .Groups()
            .Sum(group => group.Breakdowns is null && group.Servers.Scaling is null ? 0 : 2.0 * group.Servers.Most);

    private static double Foreseen(QueueModel model) =>
        Checks.ForkCheck.JobsPerCustomer(model)
        * (AtStart(model) + model.Classes.Select((_, cls) => AtEntry(model, cls)).Sum());

    /// <summary>What the arrivals of a class pile up at its first station, as a fluid and in batches.</summary>
    private static double AtEntry(QueueModel model, int cls)
    {
        if (model.Classes[cls].Arrivals is not (not PopulationArrivals and { } arrivals))
        {
            return 0;
        }

        var traffic = Traffic.Of(model);
        Station[] entries = [.. traffic.Routes[cls].Entries.Select(move => model.Stations[move.To.Station])];
        var (station, duration) = (entries[0], traffic.ExpectedDuration);
        var treatment = station.ByClass[cls];
        bool ends = double.IsFinite(duration);
        double all = ends ? Math.Min(arrivals.ExpectedBefore(duration), traffic.ExpectedCustomers) : duration,
            rate = ends && duration > 0 ? all / duration : arrivals.OpenRate(),
            offered = rate * treatment.Service.Distribution.Mean,
            servers = entries.Sum(model.MostServers);
        double excess = offered > servers ? rate * (1 - servers / offered) : 0,
            stay = Math.Min(
                (treatment.Patience ?? (station.FinishesAfterTimeout ? null : station.Timeout))?.Distribution.Mean
                    ?? duration,
                duration
            ),
            backlog = excess > 0 && double.IsFinite(stay) && station.Balking.Count == 0 ? excess * stay : 0;

        // Batches queue like single customers, so k of them are inside with a chance of about load^k.
        double load = offered / servers,
            batches = load is > 0 and < 1 && arrivals is not RenewalArrivals { Gap.IsRandom: false }
                ? 1 + Math.Log(Rare) / Math.Log(load)
                : 1,
            batched = arrivals.Batch?.Distribution is { } sizes
                ? sizes.SurvivalQuantile(Rare) + (Math.Min(batches, MostBatches) - 1) * sizes.Mean
                : 0;

        // Those who all come at time 0 have no rate, and the fluid says nothing of them.
        double most = Math.Min(entries.Sum(each => each.Places()), all + batched / batches);
        return Math.Min(offered, servers) + backlog + batched is var fluid && fluid < most ? fluid : most;
    }
}
