using QueueSim.Numerics.Calculus;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// The likeliest law for values of which some are known only to lie in a range, by Turnbull's (1976) iteration: each
/// range is shared out among the exact values in it, in proportion to their chances so far.
/// </summary>
internal static class Turnbull
{
    // With a fair share of exact values, the chances have settled long before.
    private const int Rounds = 50;

    /// <summary>So many equally likely values, rising. At least one range must be an exact value.</summary>
    public static double[] Values(IReadOnlyList<(double From, double To)> ranges, int count)
    {
        double[] points =
        [
            .. ranges.Where(range => range.From == range.To).Select(range => range.To).Distinct().Order(),
        ];
        (int First, int End)[] spans =
        [
            .. ranges
                .Select(range =>
                    (First: Sorted.CountBelow(points, range.From), End: Sorted.CountUpTo(points, range.To))
                )
                .Select(span => span.First < span.End ? span : (Math.Max(0, span.End - 1), Math.Max(1, span.End))),
        ];
        double[] below = [.. Enumerable.Range(0, points.Length + 1).Select(i => (double)i / points.Length)];
        for (int round = 0; round < Rounds; round++)
        {
            var changes = new double[points.Length + 1];
            foreach (var (first, end) in spans)
            {
                double weight = 1 / (spans.Length * (below[end] - below[first]));
                changes[first] += weight;
                changes[end] -= weight;
            }

            double[] next = new double[below.Length];
            double sum = 0;
            for (int i = 0; i < points.Length; i++)
            {
                next[i + 1] = next[i] + (below[i + 1] - below[i]) * (sum += changes[i]);
            }

            below = next;
        }

        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i => points[Math.Min(points.Length, Sorted.CountBelow(below, (i + 0.5) / count)) - 1]),
        ];
    }
}
