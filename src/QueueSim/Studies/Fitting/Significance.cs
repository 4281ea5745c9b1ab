using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Studies.Fitting;

/// <summary>A test of a model against the log. A small p-value speaks against the model.</summary>
internal sealed record FitTest(string Name, double PValue);

/// <summary>The p-values of the tests that fits share.</summary>
internal static class Significance
{
    /// <summary>The chance that a true model is turned down, or that a feature is found that is not there.</summary>
    public const double Level = 0.01;

    /// <summary>
    /// The most values that a test reads. With more it would reject faults too small to move a queue.
    /// </summary>
    public const int MostValues = 100_000;

    /// <summary>Whether a model passes all its tests, which share the level between them.</summary>
    public static bool Pass(IReadOnlyList<FitTest> tests) => tests.All(test => !(test.PValue < Level / tests.Count));

    public static double ChiSquared(double statistic, double degrees) =>
        degrees <= 0 || double.IsNaN(statistic) ? double.NaN
        : double.IsInfinity(statistic) ? 0
        : GammaDistribution.ChiSquared(degrees).Survival(statistic);

    /// <summary>
    /// Kolmogorov and Smirnov's test that values are uniform, with Stephens's correction for small samples. Sorts them.
    /// </summary>
    public static double Uniformity(List<double> values)
    {
        values.Sort();
        double n = values.Count,
            distance = 0,
            sum = 0;
        for (int i = 0; i < values.Count; i++)
        {
            distance = Math.Max(distance, Math.Max((i + 1) / n - values[i], values[i] - i / n));
        }

        double scaled = distance * (Math.Sqrt(n) + 0.12 + 0.11 / Math.Sqrt(n));
        for (int k = 100; k >= 1; k--)
        {
            sum = Math.Exp(-2 * k * k * scaled * scaled) - sum;
        }

        return n == 0 ? double.NaN
            : scaled < 0.2 ? 1
            : Math.Min(1, 2 * sum);
    }

    /// <summary>
    /// A test that a series is independent, on its ranks so that a heavy tail does no harm: neighbours must be
    /// uncorrelated, and sums over blocks of 8, 64, ... must vary no more than chance allows.
    /// </summary>
    public static double Independence(double[] series)
    {
        double[] ranks = Ranks(series);
        double variance = ranks.Average(rank => rank * rank);
        if (variance == 0)
        {
            return 1;
        }

        List<double> chances = [ChiSquared(ranks.Length * Math.Pow(LagOne(ranks), 2), 1)];
        for (int block = 8; block * 4 <= ranks.Length; block *= 8)
        {
            chances.Add(
                ChiSquared(
                    ranks.Chunk(block).Sum(part => Math.Pow(part.Sum(), 2) / part.Length) / variance,
                    (ranks.Length - 1) / block
                )
            );
        }

        return Math.Min(1, chances.Min() * chances.Count);
    }

    /// <summary>Spearman's test that two series are unrelated.</summary>
    public static double Unrelated(double[] first, double[] second)
    {
        var (a, b) = (Ranks(first), Ranks(second));
        double squares = a.Sum(rank => rank * rank) * b.Sum(rank => rank * rank);
        return squares > 0 ? ChiSquared((a.Length - 1) * Math.Pow(a.Zip(b, (x, y) => x * y).Sum(), 2) / squares, 1) : 1;
    }

    /// <summary>Pearson's correlation between successive values.</summary>
    public static double LagOne(double[] series)
    {
        double mean = series.Average(),
            squares = series.Sum(value => (value - mean) * (value - mean));
        return squares > 0 ? series.Zip(series.Skip(1), (a, b) => (a - mean) * (b - mean)).Sum() / squares : 0;
    }

    // About their mean, with equal values sharing one.
    private static double[] Ranks(double[] series)
    {
        double[] sorted = [.. series.Order()];
        return Array.ConvertAll(series, value =>
            (Sorted.CountBelow(sorted, value) + Sorted.CountUpTo(sorted, value) - sorted.Length) / 2.0
        );
    }
}
