using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;

namespace QueueSim.Studies.Plotting;

/// <summary>The curves that are read off single replications.</summary>
internal static class TracedCurves
{
    private const int Bins = 60;
    private const int LongestTrace = 100_000;
    private const int MostSteps = 800;

    /// <summary>Welch's plot: the mean wait of the n-th customer over independent starts, with neighbours pooled.</summary>
    public static StartProfile WaitByCustomer(SideRuns runs, long budget)
    {
        long wanted = runs.Model.Horizon is SteadyState ? Math.Max(200, 2 * (runs.WarmUp ?? 0)) : runs.CustomersEach;
        int customers = (int)Math.Min(wanted, LongestTrace), pooled = (customers + Bins - 1) / Bins, bins = (customers + pooled - 1) / pooled;
        int replications = (int)Math.Clamp(budget / customers, 10, 2000);
        double[][] waits = [.. Enumerable.Range(0, bins).Select(_ => new double[replications])], counts = [.. waits.Select(_ => new double[replications])];
        for (int replication = 0; replication < replications; replication++)
        {
            long previous = 0;
            foreach (TraceRow visit in runs.Trace(replication, runs.Model.Horizon is SteadyState || wanted > LongestTrace ? customers : null))
            {
                if (visit.Customer <= customers && visit.Outcome != Outcome.Lost)
                {
                    long bin = (visit.Customer - 1) / pooled;
                    waits[bin][replication] += visit.Wait;
                    counts[bin][replication] += visit.Customer == previous ? 0 : 1;
                    previous = visit.Customer;
                }
            }
        }

        double Middle(int bin) => ((bin * pooled) + 1 + Math.Min(customers, (bin + 1) * pooled)) / 2.0;
        return new([.. Enumerable.Range(0, bins).Select(bin => Ratio(Middle(bin), waits[bin], counts[bin], runs.Scenario.Run.Confidence))], replications, runs.WarmUp);
    }

    /// <summary>The number inside through the first replication, or through its first customers if it is long.</summary>
    public static StepCurve NumberInside(SideRuns runs, long customersOfSteadyState)
    {
        long? customers = runs.Model.Horizon is SteadyState ? customersOfSteadyState : runs.CustomersEach > LongestTrace ? LongestTrace : null;
        IReadOnlyList<TraceRow> visits = runs.Trace(0, customers);

        // After the last arrival of a trace that was cut short, the path would miss those who came later.
        double end = (customers is null ? visits.Select(visit => visit.Departure) : visits.DistinctBy(visit => visit.Customer).Select(visit => visit.Arrival)).DefaultIfEmpty().Max();
        List<(double Time, double Value)> path = [(0, 0)];
        foreach ((double time, int change) in visits.SelectMany(visit => new[] { (Time: visit.Arrival, 1), (Time: visit.Departure, -1) }).Where(move => move.Time <= end).OrderBy(move => move.Time))
        {
            double inside = path[^1].Value + change;
            if (path[^1].Time == time)
            {
                path.RemoveAt(path.Count - 1);
            }

            path.Add((time, inside));
        }

        return new(path.Count <= MostSteps ? path : Thin(path), end);
    }

    /// <summary>Keeps the lowest, the highest and the last of each stretch, which look the same as the whole at a chart's size.</summary>
    private static List<(double Time, double Value)> Thin(List<(double Time, double Value)> path) =>
        [.. path.Chunk(1 + (3 * path.Count / MostSteps)).SelectMany(part => new[] { part.MinBy(step => step.Value), part.MaxBy(step => step.Value), part[^1] }.Distinct().Order())];

    private static CurvePoint Ratio(double x, double[] sums, double[] counts, double confidence)
    {
        double count = counts.Sum(), mean = sums.Sum() / count;
        if (count == 0)
        {
            return new(x, double.NaN, double.NaN, double.NaN);
        }

        var interval = ConfidenceInterval.Around(mean, SamplingError.Of([.. sums.Select((sum, i) => (sum - (mean * counts[i])) / count)]), confidence);
        return new(x, mean, Math.Max(0, interval.Lower), interval.Upper);
    }
}
