using QueueSim.Estimation.Planning;
using QueueSim.Estimation.Replications;

namespace QueueSim.Estimation.Analysis;

/// <summary>Reads any statistic of a sampler's means, with its error from leaving out one group at a time.</summary>
internal static class Jackknife
{
    /// <summary>Null if no unit has seen anything. The last of the columns counts the units.</summary>
    public static Statistic? Read(UnitSampler sampler, Collector collector, Range columns)
    {
        double[] totals = collector.Totals(columns);
        double Without(ReadOnlySpan<double> part)
        {
            double[] means = new double[sampler.Columns];
            for (int column = 0; column < means.Length; column++)
            {
                means[column] = (totals[column] - part[column]) / (totals[^1] - part[^1]);
            }

            return sampler.Statistic(means);
        }

        double value = Without(new double[totals.Length]);
        double[] contributions =
        [
            .. collector.Sums.Select(row =>
                (value - Without(row.AsSpan(columns))) * (1 - row[columns.End.Value - 1] / totals[^1])
            ),
        ];
        int hits = collector.Sums.Count(row => row[columns.Start.Value] != 0);
        var error = new ErrorBudget(contributions)
        {
            Floor = sampler.LeastError(totals.AsSpan(..^1)),
            IsSparse = hits < SparseEvents.LeastHits(collector.Sums.Count),
        };
        return !double.IsFinite(value) ? Statistic.Missing
            : hits == 0 && value == 0 ? null
            : new(value, error);
    }
}
