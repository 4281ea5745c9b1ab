using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;
using QueueSim.Theory;

namespace QueueSim.Studies.Plotting;

/// <summary>The curves that are read off single replications.</summary>
internal static class TracedCurves
{
    private const int Bins = 40;
    private const int LongestTrace = 100_000;

    /// <summary>Tracing a customer costs several times more than counting it.</summary>
    private const int TraceCost = 4;

    /// <summary>
    /// Welch's plot: the mean wait of the n-th customer over independent starts, with neighbours pooled.
    /// </summary>
    public static StartProfile WaitByCustomer(SideRuns runs)
    {
        long wanted = runs.Model.Horizon is SteadyState ? Math.Max(200, 2 * (runs.WarmUp ?? 0)) : runs.CustomersEach;
        int customers = (int)Math.Min(wanted, LongestTrace),
            replications = (int)Math.Clamp(runs.Budget / TraceCost / customers, 20, 2000);

        // The last customer of each bin. The way to a steady state is steep at first, so there the bins grow
        // geometrically.
        long[] ends =
        [
            .. Enumerable
                .Range(0, Bins + 1)
                .Select(i => (double)i / Bins)
                .Select(part =>
                    (long)
                        Math.Max(
                            1,
                            Math.Round(runs.Model.Horizon is SteadyState ? Math.Pow(customers, part) : customers * part)
                        )
                )
                .Distinct(),
        ];
        double[][] waits = [.. ends.Select(_ => new double[replications])],
            counts = [.. waits.Select(_ => new double[replications])];

        // Later arrivals may pass those who are counted, so a trace that is cut short goes on beyond them.
        long? traced =
            runs.Model.Horizon is SteadyState ? customers * 3 / 2
            : wanted > LongestTrace ? Math.Min(wanted, customers * 3 / 2)
            : null;
        for (int replication = 0; replication < replications; replication++)
        {
            foreach (
                var stay in runs.Trace(replication, traced)
                    .Where(visit => visit.Customer <= customers)
                    .GroupBy(visit => visit.Customer)
            )
            {
                if (WaitOf([.. stay]) is { } wait)
                {
                    int found = Array.BinarySearch(ends, stay.Key),
                        bin = found < 0 ? ~found : found;
                    waits[bin][replication] += wait;
                    counts[bin][replication]++;
                }
            }
        }

        double Middle(int bin) => (ends.ElementAtOrDefault(bin - 1) + 1 + ends[bin]) / 2.0;
        return new(
            [.. ends.Select((_, bin) => Ratio(Middle(bin), waits[bin], counts[bin], runs.Scenario.Run.Confidence))],
            replications,
            runs.WarmUp
        );
    }

    /// <summary>
    /// Enough of a steady state for the servers to fill and turn over several times, and for a whole period.
    /// </summary>
    public static long CustomersOfPath(QueueModel model)
    {
        var traffic = Traffic.Of(model);
        double busy = Enumerable
            .Range(0, model.Stations.Count)
            .Select(traffic.OfferedWork)
            .Where(double.IsFinite)
            .Sum();
        return (long)
            Math.Clamp(Math.Max(12 * busy, 1.1 * traffic.ArrivalRate * traffic.Period ?? 0), 150, LongestTrace);
    }

    /// <summary>
    /// The number inside through the first replication, or through its first customers if it is long.
    /// </summary>
    public static PathOutline NumberInside(SideRuns runs, long customersOfSteadyState)
    {
        long? customers =
            runs.Model.Horizon is SteadyState ? customersOfSteadyState
            : runs.CustomersEach > LongestTrace ? LongestTrace
            : null;
        (double From, double To)[] stays =
        [
            .. runs.Trace(0, customers)
                .GroupBy(visit => visit.Customer)
                .Select(visits => (visits.Min(visit => visit.Arrival), visits.Max(visit => visit.Departure))),
        ];

        // After the last arrival of a trace that was cut short, the path would miss those who came later.
        double end = stays.Select(stay => customers is null ? stay.To : stay.From).DefaultIfEmpty().Max();
        List<(double Time, double Value)> path = [(0, 0)];
        foreach (
            (double time, int change) in stays
                .SelectMany(stay => new[] { (Time: stay.From, 1), (Time: stay.To, -1) })
                .Where(move => move.Time <= end)
                .OrderBy(move => move.Time)
        )
        {
            double inside = path[^1].Value + change;
            if (path[^1].Time == time)
            {
                path.RemoveAt(path.Count - 1);
            }

            path.Add((time, inside));
        }

        var servers = runs.Model.Groups().Any(group => group.Varies)
            ? runs.Follow(0, customers, Tracer.WorkingServers)
            : null;
        return PathOutline.Of(new StepCurve(path, end)) with
        {
            Servers = servers is null
                ? null
                : PathOutline.Of(new StepCurve(servers.FindAll(step => step.Time <= end), end)),
        };
    }

    /// <summary>
    /// The wait of a whole stay without forks, the time between tries included; null if it ended lost.
    /// </summary>
    private static double? WaitOf(TraceRow[] stay) =>
        stay[^1].Outcome == Outcome.Lost
            ? null
            : stay.Sum(visit => visit.Wait)
                + stay.Skip(1)
                    .Zip(stay)
                    .Sum(pair => pair.First.Try > pair.Second.Try ? pair.First.Arrival - pair.Second.Departure : 0);

    private static CurvePoint Ratio(double x, double[] sums, double[] counts, double confidence)
    {
        double count = counts.Sum(),
            mean = sums.Sum() / count;
        if (count == 0)
        {
            return new(x, double.NaN, double.NaN, double.NaN);
        }

        var interval = ConfidenceInterval.Around(
            mean,
            SamplingError.Of([.. sums.Select((sum, i) => (sum - (mean * counts[i])) / count)]),
            confidence
        );
        return new(x, mean, Math.Max(0, interval.Lower), interval.Upper);
    }
}
