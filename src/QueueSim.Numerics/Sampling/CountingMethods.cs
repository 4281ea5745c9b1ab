using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>The textbooks' methods for laws on whole numbers.</summary>
internal static class CountingMethods
{
    /// <summary>Below this mean Atkinson's envelope is not known to cover the law.</summary>
    public const double LeastAtkinsonMean = 20;

    // Up to this mean, a product of uniforms is quicker than a gamma value.
    private const double SmallMean = 16;

    // A uniform stretched this much has 32 of its 52 bits left.
    private const double MostStretch = 1 << 20;

    public static double Successes(int trials, double p, IUniformSource source)
    {
        int successes = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            successes += source.NextUniform() < p ? 1 : 0;
        }

        return successes;
    }

    /// <summary>
    /// Bernoulli trials that share a uniform: given a trial's outcome, it is uniform on what is left.
    /// </summary>
    public static double SuccessesByRecycling(int trials, double p, IUniformSource source)
    {
        int successes = 0;
        double u = 0,
            stretch = double.PositiveInfinity;
        for (int trial = 0; trial < trials; trial++)
        {
            (u, stretch) = stretch > MostStretch ? (source.NextUniform(), 1) : (u, stretch);
            successes += u < p ? 1 : 0;
            (u, stretch) = u < p ? (u / p, stretch / p) : ((u - p) / (1 - p), stretch / (1 - p));
        }

        return successes;
    }

    public static double TrialsToSuccess(double p, IUniformSource source)
    {
        double trials = 1;
        while (source.NextUniform() >= p)
        {
            trials++;
        }

        return trials;
    }

    /// <summary>The marked items among those drawn one by one.</summary>
    public static double FromUrn(int population, int marked, int draws, IUniformSource source)
    {
        int found = 0;
        for (int drawn = 0; drawn < draws; drawn++)
        {
            found += source.NextUniform() * (population - drawn) < marked - found ? 1 : 0;
        }

        return found;
    }

    /// <summary>
    /// A Poisson value by Atkinson's rejection from a rounded logistic law of the same mean and variance.
    /// </summary>
    public static double Atkinson(double mean, IUniformSource source)
    {
        while (true)
        {
            var (count, chance) = AtkinsonProposal(mean, source.NextUniform());
            if (source.NextUniform() < chance)
            {
                return count;
            }
        }
    }

    /// <summary>The count that a uniform proposes, and the chance of keeping it.</summary>
    public static (double Count, double Chance) AtkinsonProposal(double mean, double u)
    {
        double steepness = Math.PI / Math.Sqrt(3 * mean),
            count = Math.Floor(mean + Math.Log(u / (1 - u)) / steepness + 0.5),
            kept = 0.767 - 3.36 / mean;
        return (count, count < 0 ? 0 : kept * Special.PoissonTerm(count, mean) / (steepness * u * (1 - u)));
    }

    /// <summary>
    /// A Poisson value from the time of one late event of its process. If that falls short of the mean the rest is
    /// Poisson again, and if not the events before it are uniform.
    /// </summary>
    public static double PoissonBySplitting(double mean, IUniformSource source)
    {
        double count = 0;
        while (mean > SmallMean)
        {
            int events = (int)(mean * 7 / 8);
            double time = Math.Exp(ClassicMethods.LogGamma(events, source));
            if (time >= mean)
            {
                return count + Successes(events - 1, mean / time, source);
            }

            (count, mean) = (count + events, mean - time);
        }

        return count + ClassicMethods.PoissonByProduct(mean, source);
    }
}
