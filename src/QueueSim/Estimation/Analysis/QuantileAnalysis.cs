using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// Reads a quantile off a histogram. Its interval is that of the share above it, mapped back to times (Woodruff 1952).
/// </summary>
internal sealed class QuantileAnalysis
{
    private readonly List<HistogramBin> bins;
    private readonly double[] weights;
    private readonly Ratio tail;
    private readonly bool hasAtoms;

    /// <param name="histogram">The times.</param>
    /// <param name="tail">
    /// The counts, and the controls' corrections to the number above a time near the quantile.
    /// </param>
    /// <param name="hasAtoms">
    /// Whether the times may bunch on single values, so that nothing can be said of where they lie within a bin.
    /// </param>
    public QuantileAnalysis(LogHistogram histogram, Ratio tail, bool hasAtoms)
    {
        (bins, this.tail, this.hasAtoms) = (histogram.Bins(), tail, hasAtoms);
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
        if (!isRandom)
        {
            var (least, greatest, _) = bins[bin];
            return new(value, [], Evidence.Certain)
            {
                Error = new((greatest - least) / 4, 1, 0),
                Interval = _ => new(least, greatest),
            };
        }

        // Within an atom the share above jumps, and it is the nearer edge that decides whether the quantile could leave
        // it.
        var beyond = tail with
        {
            Sums = WeightsAbove(
                bin,
                bins[bin].Least < bins[bin].Greatest ? part
                    : bin == 0 ? 0
                    : Math.Round(part)
            ),
        };
        double[] contributions = beyond.Contributions();
        var error = SamplingError.Of(contributions);
        int leastHits = Unseen.LeastHits(contributions.Length);
        bool isSparse = beyond.Hits < leastHits || beyond.Misses < leastHits;

        ConfidenceInterval IntervalAt(double level)
        {
            var shares = ConfidenceInterval.Around(above, error, level);
            double unseen = isSparse ? Unseen.Share(trials, level) : 0;
            var (low, high) = (
                Locate(Math.Max(2 * above - shares.Lower, above + unseen)),
                Locate(Math.Min(2 * above - shares.Upper, above - unseen))
            );
            double upper =
                above <= unseen ? double.PositiveInfinity
                : hasAtoms ? bins[high.Bin].Greatest
                : high.Value;
            return new(hasAtoms ? bins[low.Bin].Least : low.Value, upper);
        }

        var interval = IntervalAt(confidence);
        double standardError =
            interval.HalfWidth / ConfidenceInterval.Around(0, error with { StandardError = 1 }, confidence).HalfWidth;
        double slope =
            error.StandardError > 0 && double.IsFinite(standardError) ? standardError / error.StandardError : 0;
        double plain = beyond.Uncorrected().StandardError();
        var evidence =
            !isSparse ? Evidence.Enough
            : interval.HalfWidth < 1e-9 * value || interval.Upper == 0 ? Evidence.Certain
            : Evidence.Little;
        return new(value, Array.ConvertAll(contributions, term => term * slope), evidence)
        {
            Error = error with { StandardError = standardError },
            Interval = IntervalAt,
            VarianceRatio = error.StandardError > 0 ? Math.Pow(plain / error.StandardError, 2) : null,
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
