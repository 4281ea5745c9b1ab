using System.Globalization;
using QueueSim.Numerics.Random;

namespace QueueSim.Studies.Fitting;

/// <summary>The rounding in a log's values, and that of the parameters fitted to them.</summary>
internal static class Rounding
{
    /// <summary>The coarsest usual tick that all the sorted values are multiples of, or 0.</summary>
    public static double TickOf(double[] sorted, double second) =>
        Enumerable
            .Range(0, 7)
            .SelectMany(digits => new[] { Math.Pow(10, -digits), Math.Pow(10, -digits) * second })
            .Append(60 * second)
            .OrderDescending()
            .FirstOrDefault(tick =>
                tick <= sorted[^1] - sorted[0]
                && sorted[^1] < 1e12 * tick
                && Array.TrueForAll(sorted, value => Math.Abs(value / tick - Math.Round(value / tick)) < 1e-3)
            );

    /// <summary>
    /// Moves each time to a random place in its tick, which makes a rounded Poisson process Poisson again.
    /// </summary>
    public static double[] Spread(double[] times, double tick, RandomStream random)
    {
        if (tick == 0)
        {
            return times;
        }

        double[] spread = Array.ConvertAll(times, time => time + tick * random.NextUniform());
        foreach (var (from, count) in Ties(times))
        {
            Array.Sort(spread, from, count);
        }

        return spread;
    }

    /// <summary>The runs of equal values in a sorted list, lone values included.</summary>
    public static IEnumerable<(int From, int Count)> Ties(IReadOnlyList<double> sorted)
    {
        for (int from = 0, to = 1; to <= sorted.Count; to++)
        {
            if (to == sorted.Count || sorted[to] != sorted[from])
            {
                yield return (from, to - from);
                from = to;
            }
        }
    }

    /// <summary>A parameter with few enough digits to be read.</summary>
    public static double Tidy(double value, int digits = 5) =>
        double.Parse(value.ToString($"e{digits - 1}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
