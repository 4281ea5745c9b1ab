using QueueSim.Model;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// A delay that the model holds for a customer who comes at a bad moment: a closure, a cold start, a slow pool, a long
/// service far down a sequence. No single draw brings it about, so it cannot be drawn on purpose, and the run's spread
/// does not show it until it has come.
/// </summary>
internal static class LongDelay
{
    // The spread of the ordinary delays speaks for one of up to this many services.
    private const double OrdinaryServices = 10;

    /// <summary>The longest that could add to a measure; 0 if none could, or if it is of the ordinary size.</summary>
    public static double Of(QueueModel model, Measure measure)
    {
        if (measure.Kind.DimensionOf() != Dimension.Time || measure.Kind.IsQuantile() || measure.Kind.IsDeviation())
        {
            return 0;
        }

        double longest = 0;
        foreach (var station in model.Stations)
        {
            double service = station.ByClass.Max(treatment => Typical(treatment.Service)),
                patience = station.ByClass.Max(treatment =>
                    (treatment.Patience ?? station.Timeout)?.Distribution.Quantile(0.99) ?? double.PositiveInfinity
                ),
                delay = Math.Min(LongestWaitForAServer(model, station), patience);
            foreach (var skill in station.ServedBy)
            {
                delay = Math.Max(delay, service / model.SpeedOf(skill));
            }

            // With the same customers in every replication, each value of a sequence is met always or never.
            if (model.Horizon is not SteadyState && !SparseEvents.IsFixed(model, new(MeasureKind.Arrivals)))
            {
                delay = Math.Max(
                    delay,
                    station.ByClass.Max(each => each.Service.Sequence is null ? 0 : each.Service.Distribution.Maximum)
                );
            }

            longest = delay > OrdinaryServices * service ? Math.Max(longest, delay) : longest;
        }

        return model.Horizon is UntilClose { AtClose: CloseRule.Stop } close ? Math.Min(longest, close.Time) : longest;
    }

    private static double Typical(Law? law) => law?.Distribution.Quantile(0.75) ?? 0;

    private static double LongestWaitForAServer(QueueModel model, Station station)
    {
        var needed = station.Needs.Concat(station.Takes).Select(claim => model.Pools[claim.Pool].Servers);
        double forAny = station.HasOwnServers()
            ? LongestWait(station.Servers)
            : station.ServedBy.Min(skill => LongestWait(model.Pools[skill.Pool].Servers));
        return needed.Select(LongestWait).Append(forAny).Max();
    }

    /// <summary>A start-up, or the longest closure that ends.</summary>
    private static double LongestWait(Servers servers)
    {
        double longest = Typical(servers.Scaling?.StartUp),
            closed = 0;
        for (int shift = 0; shift < 2 * servers.Counts.Count && double.IsFinite(servers.StartOf(shift + 1)); shift++)
        {
            closed = servers.CountOf(shift) == 0 ? closed + servers.StartOf(shift + 1) - servers.StartOf(shift) : 0;
            longest = Math.Max(longest, closed);
        }

        return longest;
    }
}
