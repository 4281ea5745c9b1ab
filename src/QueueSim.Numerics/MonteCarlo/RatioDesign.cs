using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>A weighted mean of the runs that give an output, with its error by the delta method.</summary>
internal sealed class RatioDesign(long seed, Func<IUniformSource, (double? Value, double LogWeight)> function)
    : Design(seed)
{
    private readonly List<(double Value, double LogWeight)> hits = [];

    public override void Extend(int runs)
    {
        for (; Runs < runs; Runs++)
        {
            if (function(Fresh()) is ({ } value, not double.NegativeInfinity and var logWeight))
            {
                hits.Add((Checked(value), Require.Finite(logWeight, "The logarithm of each likelihood ratio")));
            }
        }
    }

    public override Summary Summarise()
    {
        if (hits.Count < 2)
        {
            return new(hits.Count == 0 ? double.NaN : hits[0].Value, SamplingError.Of([]), null);
        }

        // Only the weights' ratios matter, so the event may be too rare for a double to hold its probability.
        double largest = hits.Max(hit => hit.LogWeight);
        var weighted = hits.ConvertAll(hit => (hit.Value, Weight: Math.Exp(hit.LogWeight - largest)));
        double total = weighted.Sum(hit => hit.Weight),
            mean = weighted.Sum(hit => hit.Weight * hit.Value) / total;
        double variance = weighted.Sum(hit => hit.Weight * Math.Pow(hit.Value - mean, 2)) / total,
            probability = Math.Exp(largest) * total / Runs;
        return new(
            mean,
            SamplingError.Of([.. weighted.Select(hit => hit.Weight * (hit.Value - mean) / total)]),
            probability > 0 ? variance / probability : null
        );
    }
}
