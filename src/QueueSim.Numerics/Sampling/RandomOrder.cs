using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>Random permutations, subsets and ordered samples.</summary>
public static class RandomOrder
{
    /// <summary>The numbers from 0 to count − 1, with every order equally likely (Fisher and Yates).</summary>
    public static int[] Permutation(this IUniformSource source, int count)
    {
        ArgumentNullException.ThrowIfNull(source);
        int[] order = [.. Enumerable.Range(0, count)];
        for (int last = count - 1; last > 0; last--)
        {
            int other = Below(last + 1, source);
            (order[last], order[other]) = (order[other], order[last]);
        }

        return order;
    }

    /// <summary>
    /// Some items with every order equally likely. Each is placed as it comes, so their number need not be known.
    /// </summary>
    public static IReadOnlyList<T> Shuffled<T>(this IUniformSource source, IEnumerable<T> items)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(items);
        List<T> order = [];
        foreach (T item in items)
        {
            order.Add(item);
            int place = Below(order.Count, source);
            (order[^1], order[place]) = (order[place], item);
        }

        return order;
    }

    /// <summary>
    /// The weights' indices, in the order of draws without replacement that each pick in proportion to weight. That is
    /// the order in which exponential clocks with those rates ring.
    /// </summary>
    public static int[] WeightedPermutation(this IUniformSource source, IReadOnlyList<double> weights)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(weights);
        int[] order = [.. Enumerable.Range(0, weights.Count)];
        double LogClock(int i) =>
            Math.Log(ClassicMethods.Exponential(source))
            - Math.Log(Require.Positive(weights[i], "each of the weights"));
        Array.Sort(Array.ConvertAll(order, LogClock), order);
        return order;
    }

    /// <summary>
    /// So many of the numbers from 0 to count − 1, in increasing order, with every subset equally likely. It takes
    /// <paramref name="size"/> uniforms (Floyd).
    /// </summary>
    public static int[] Subset(this IUniformSource source, int count, int size)
    {
        ArgumentNullException.ThrowIfNull(source);
        Require.Check(size >= 0 && size <= count, size, nameof(size), "from 0 to the count");
        HashSet<int> chosen = [];
        for (int last = count - size; last < count; last++)
        {
            chosen.Add(Below(last + 1, source) is var pick && chosen.Contains(pick) ? last : pick);
        }

        return [.. chosen.Order()];
    }

    /// <summary>
    /// Independent values of a law in increasing order. They come from exponential spacings, with no sorting.
    /// </summary>
    public static double[] OrderStatistics(this IUniformSource source, Distribution law, int count)
    {
        ArgumentNullException.ThrowIfNull(law);
        double[] values = new double[Require.AtLeast(count, 0, nameof(count))];
        double sum = 0;
        foreach (ref double value in values.AsSpan())
        {
            value = sum += ClassicMethods.Exponential(source);
        }

        sum += ClassicMethods.Exponential(source);
        foreach (ref double value in values.AsSpan())
        {
            value = OpenInterval.Clamp(value / sum);
        }

        law.Transform(values);
        return values;
    }

    private static int Below(int count, IUniformSource source) => (int)(source.NextUniform() * count);
}
