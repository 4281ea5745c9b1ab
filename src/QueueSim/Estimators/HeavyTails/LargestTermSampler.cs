using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.HeavyTails;

/// <summary>
/// Asmussen and Kroese's estimator. The M/G/1 wait is a sum of a geometric number of residual service times. Of n
/// terms, any is the largest with equal chance; given the other n − 1, the chance that the last is the largest and
/// passes the threshold is known.
/// </summary>
/// <remarks>
/// One path serves every n up to its length. It is drawn in one of several ways and weighted against their mixture,
/// which keeps the weights even where the wait is long through many terms, not one.
/// </remarks>
internal sealed class LargestTermSampler(Distribution service, double load, double[] thresholds, bool includesService)
    : ChanceSampler(thresholds.Length)
{
    private readonly ResidualProposal proposal = new(service, load, Math.Max(thresholds[^1], 1e-9 * service.Mean));
    private readonly double beyond = service.ExpectedExcess(thresholds[^1]) / service.Mean;

    /// <summary>In a long sum neighbouring n tell much the same, so only every so many are evaluated.</summary>
    private readonly int stride = (int)Math.Clamp(0.25 / (1 - load), 1, 1e9);

    private readonly int paths = (int)Math.Clamp(4000 * (1 - load), 16, 256);

    public override double CustomersPerUnit => paths / (1 - load);

    public override long Sample(StreamKey key, Tally tally, CancellationToken cancellation)
    {
        var stream = new RandomStream(key);
        int ways = proposal.Ways;
        double[] boosts = new double[ways],
            chances = new double[thresholds.Length];
        long customers = 0;
        for (int path = 0; path < paths; path++)
        {
            Array.Fill(boosts, 1);
            Array.Clear(chances);
            int way = (int)(stream.NextUniform() * ways),
                phase = (int)(stream.NextUniform() * stride),
                overlong = 0;
            double sum = 0,
                largest = 0,
                ratio = 1;
            for (long terms = 1; ; terms++, customers++)
            {
                if (terms % stride == phase)
                {
                    cancellation.ThrowIfCancellationRequested();
                    double weight = stride * terms * (1 - load) * load * ratio * ways / boosts.Sum();
                    for (int i = 0; i < chances.Length; i++)
                    {
                        // Terms beyond every threshold are alike, so each is the largest with equal chance.
                        chances[i] +=
                            weight
                            * (overlong > 0 ? beyond / (overlong + 1) : LastTermPasses(thresholds[i] - sum, largest));
                    }
                }

                int cell = proposal.NextCell(way, stream.NextUniform());
                if (cell < 0)
                {
                    break;
                }

                var (term, termRatio) = proposal.Place(cell, stream.NextUniform());
                (sum, largest, ratio, overlong) = (
                    sum + term,
                    Math.Max(largest, term),
                    ratio * termRatio,
                    overlong + (double.IsInfinity(term) ? 1 : 0)
                );
                for (int other = 0; other < ways; other++)
                {
                    boosts[other] *= proposal.Boost(other, cell);
                }
            }

            for (int i = 0; i < chances.Length; i++)
            {
                tally.Add(i, chances[i]);
            }
        }

        tally.CountTrials(paths);
        return customers + paths;
    }

    /// <summary>
    /// By level crossing, P(sojourn > x) = P(wait > x) + (the wait's density at x)/λ, and the largest term gives that
    /// density too.
    /// </summary>
    private double LastTermPasses(double missing, double largest) =>
        service.ExpectedExcess(Math.Max(missing, largest)) / service.Mean
        + (includesService && missing >= largest ? service.Survival(missing) / load : 0);
}
