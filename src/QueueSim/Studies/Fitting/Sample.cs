using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// Lengths of time as a likelihood sees them. A rounded value stands for its whole tick, and a large sample is cut into
/// about a thousand groups, so that a fit costs the same however long the log is.
/// </summary>
internal sealed class Sample
{
    private const int MostGroups = 1000;
    private const int LeastInCell = 5;

    private readonly List<(double From, double To, int Count)> groups = [];

    public Sample(double[] values, double second)
    {
        Values = [.. values];
        Array.Sort(Values);
        Tick = Rounding.TickOf(Values, second);
        Mean = Values.Average();
        Sd = Math.Sqrt(Values.Sum(value => (value - Mean) * (value - Mean)) / Math.Max(1, Values.Length - 1));
        for (int from = 0, to; from < Values.Length; from = to)
        {
            // Groups shrink towards the longest values, which decide the tail.
            int size = Math.Max(1, Math.Min(Values.Length / MostGroups, (Values.Length - from) / 20));
            to = Sorted.CountUpTo(Values, Values[from + size - 1] + Tick / 4);
            groups.Add(Group(from, to));
        }
    }

    /// <summary>In rising order.</summary>
    public double[] Values { get; }

    /// <summary>What the values are rounded to, or 0.</summary>
    public double Tick { get; }

    public double Mean { get; }

    public double Sd { get; }

    /// <summary>Whether there are so few different values that they are a tariff, and not measurements.</summary>
    public bool HasFewValues => groups.Count < 8;

    public double LogLikelihood(Distribution law) =>
        groups.Sum(group =>
            group.Count
            * Math.Log(
                Math.Max(1e-300, group.From == group.To ? law.Density(group.From) : Chance(law, group.From, group.To))
            )
        );

    /// <summary>
    /// Pearson's test, on cells of equal chance that end between ticks. The last is halved again and again, to see the
    /// tail.
    /// </summary>
    public double GoodnessOfFit(Distribution law, int parameters)
    {
        int n = Values.Length,
            cells = (int)Math.Min(2 * Math.Pow(n, 0.4), n / LeastInCell),
            used = 0;
        var tails = Enumerable
            .Range(1, Math.Max(0, cells - 1))
            .Select(i => 1 - (double)i / cells)
            .Concat(
                Enumerable
                    .Range(1, 30)
                    .Select(halvings => Math.ScaleB(1.0 / Math.Max(1, cells), -halvings))
                    .TakeWhile(tail => tail * n >= LeastInCell)
            );
        double from = -1,
            statistic = 0;
        foreach (
            double edge in tails
                .Select(law.SurvivalQuantile)
                .Select(edge => Tick > 0 ? (Math.Floor(edge / Tick) + 0.5) * Tick : edge)
                .Append(double.PositiveInfinity)
        )
        {
            double expected = n * (double.IsFinite(edge) ? Chance(law, from, edge) : law.Survival(from));
            if (!double.IsFinite(edge) || Math.Min(expected, n * law.Survival(edge)) >= LeastInCell - 1)
            {
                statistic +=
                    Math.Pow(Sorted.CountUpTo(Values, edge) - Sorted.CountUpTo(Values, from) - expected, 2) / expected;
                (from, used) = (edge, used + 1);
            }
        }

        return Significance.ChiSquared(statistic, used - 1 - parameters);
    }

    /// <summary>
    /// At most so many equally likely values with the sample's mean: the values themselves, or the means of runs of
    /// them.
    /// </summary>
    public double[] Thinned(int most) =>
        Values.Length <= most
            ? Values
            :
            [
                .. Enumerable
                    .Range(0, most)
                    .Select(i =>
                        new ArraySegment<double>(Values)[
                            (int)((long)i * Values.Length / most)..(int)((i + 1L) * Values.Length / most)
                        ]
                            .Average()
                    ),
            ];

    private static double Chance(Distribution law, double from, double to) =>
        law.Survival(from) is < 0.5 and var tail ? tail - law.Survival(to) : law.Cdf(to) - law.Cdf(from);

    private (double From, double To, int Count) Group(int from, int to)
    {
        double least = Values[from],
            most = Values[to - 1];
        double below = from > 0 ? (Values[from - 1] + least) / 2 : 0,
            above = to < Values.Length ? (most + Values[to]) / 2 : most;
        return Tick > 0 ? (least - Tick / 2, most + Tick / 2, to - from)
            : least == most && least > 0 ? (least, least, to - from)
            : (below, above, to - from);
    }
}
