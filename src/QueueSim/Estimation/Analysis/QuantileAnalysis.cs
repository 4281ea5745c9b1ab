using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// Reads a quantile off a histogram. Its interval is that of the share above it, mapped back to times (Woodruff 1952).
/// </summary>
internal sealed class QuantileAnalysis
{
    private const double Rounding = 1e-9;

    private readonly List<HistogramBin> bins;
    private readonly double[] weights;
    private readonly Ratio tail;
    private readonly bool hasAtoms;
    private readonly double leastHit;

    /// <param name="histogram">The times.</param>
    /// <param name="tail">
    /// The counts, and the controls' corrections to the number above a time near the quantile.
    /// </param>
    /// <param name="hasAtoms">
    /// Whether the times may bunch on single values, so that nothing can be said of where they lie within a bin.
    /// </param>
    /// <param name="leastHit">The weight from which a group counts as having seen a time on an ordinary path.</param>
    public QuantileAnalysis(LogHistogram histogram, Ratio tail, bool hasAtoms, double leastHit)
    {
        (bins, this.tail, this.hasAtoms, this.leastHit) = (histogram.Bins(), tail, hasAtoms, leastHit);
        weights = new double[bins.Count];
        for (int bin = 0; bin < bins.Count; bin++)
        {
            foreach (double weight in bins[bin].Weights.Span)
            {
                weights[bin] += weight;
            }
        }
    }

    /// <summary>Whether a law gives some single values a chance of their own.</summary>
    public static bool HasAtoms(Distribution? law) =>
        law switch
        {
            MixtureDistribution mixture => mixture.Components.Any(HasAtoms),
            SumDistribution sum => sum.Terms.All(HasAtoms),
            TruncatedDistribution truncated => HasAtoms(truncated.Of),
            OrderStatisticDistribution ranked => HasAtoms(ranked.Of),
            _ => law?.IsDiscrete == true,
        };

    public Statistic Read(double probability, bool isRandom, double trials, double confidence)
    {
        double above = 1 - probability + tail.Corrections.Sum() / tail.Count;
        var (bin, part, value) = Locate(above);
        var (least, greatest, _) = bins[bin];
        if (!isRandom)
        {
            return Statistic.Certain(value, new(value - least, greatest - value));
        }

        // Within an atom the share above jumps, and it is the nearer edge that decides whether the quantile could leave
        // it.
        var beyond = tail with
        {
            Sums = WeightsAbove(
                bin,
                least < greatest ? part
                    : bin == 0 ? 0
                    : Math.Round(part)
            ),
        };
        var share = new ErrorBudget(beyond.Contributions());

        // Paths that were drawn on purpose weigh little, and say nothing of how often the others come so high.
        int groups = beyond.Sums.Length,
            hits = beyond.Sums.Count(sum => sum >= leastHit),
            fewest = Math.Min(hits, beyond.Misses);
        bool isSparse = Math.Min(beyond.Hits, beyond.Misses) < SparseEvents.LeastHits(groups);

        Margin Woodruff(double level)
        {
            double unseen = SparseEvents.Doubt(fewest, groups) * SparseEvents.MissedChance(trials, level);
            var (less, more) = share.MarginAt(level) + new Margin(unseen, unseen);
            var (low, high) = (Locate(above + less), Locate(above - more));
            double upper =
                above <= more && isSparse ? double.PositiveInfinity
                : hasAtoms ? bins[high.Bin].Greatest
                : high.Value;
            return new(value - (hasAtoms ? bins[low.Bin].Least : low.Value), upper - value);
        }

        // As much of the margin as is in proportion to the share's goes into terms, which pair up in a difference.
        var (whole, ofShare) = (Woodruff(confidence), share.MarginAt(confidence));
        double slope = Math.Min(whole.Below / ofShare.Below, whole.Above / ofShare.Above);
        var linear = double.IsFinite(slope) ? slope * share : ErrorBudget.None;
        Margin Rest(double level)
        {
            var (all, counted) = (Woodruff(level), linear.MarginAt(level));
            return new(Math.Max(all.Below - counted.Below, 0), Math.Max(all.Above - counted.Above, 0));
        }

        double error = share.Sampling.StandardError;
        return new(value, linear + new ErrorBudget([]) { Allowance = Rest, IsSparse = isSparse })
        {
            IsCertain = isSparse && whole.HalfWidth <= Rounding * value,
            VarianceRatio = error > 0 ? Math.Pow(beyond.Uncorrected().StandardError() / error, 2) : null,
        };
    }

    /// <summary>
    /// The least time with no more than a share above it: its bin, the part of that bin above it, and the time itself.
    /// </summary>
    private (int Bin, double Part, double Value) Locate(double share)
    {
        double left = Math.Max(share, 0) * tail.Count * (1 + 1e-12);
        int bin = bins.Count - 1,
            lowest = Math.Max(Array.FindIndex(weights, weight => weight > 0), 0);
        for (; bin > lowest && weights[bin] <= left; bin--)
        {
            left -= weights[bin];
        }

        double part = weights[bin] > 0 ? Math.Min(left / weights[bin], 1) : 0;
        return (bin, part, bins[bin].Greatest - part * (bins[bin].Greatest - bins[bin].Least));
    }

    private double[] WeightsAbove(int first, double partOfFirst)
    {
        double[] sums = new double[tail.Sums.Length];
        for (int bin = first; bin < bins.Count; bin++)
        {
            var byGroup = bins[bin].Weights.Span;
            for (int group = 0; group < sums.Length; group++)
            {
                sums[group] += byGroup[group] * (bin == first ? partOfFirst : 1);
            }
        }

        return sums;
    }
}
