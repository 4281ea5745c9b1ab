namespace QueueSim.Numerics.Calculus;

/// <summary>Searches in increasing values.</summary>
internal static class Sorted
{
    /// <summary>How many of the values are at most x.</summary>
    public static int CountUpTo(ReadOnlySpan<double> values, double x)
    {
        int low = 0,
            high = values.Length;
        while (low < high)
        {
            int middle = (low + high) >>> 1;
            (low, high) = values[middle] <= x ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <summary>How many of the values are less than x.</summary>
    public static int CountBelow(ReadOnlySpan<double> values, double x) => CountUpTo(values, Math.BitDecrement(x));

    /// <summary>The values from one number to another, both included.</summary>
    public static ArraySegment<double> Within(double[] values, double from, double to) =>
        from <= to
            ? new ArraySegment<double>(values)[CountBelow(values, from)..CountUpTo(values, to)]
            : ArraySegment<double>.Empty;

    /// <summary>The finite values, in order, each once.</summary>
    public static double[] Distinct(List<double> values)
    {
        values.Sort();
        var kept = new List<double>(values.Count);
        foreach (double value in values)
        {
            if (double.IsFinite(value) && (kept.Count == 0 || value > kept[^1]))
            {
                kept.Add(value);
            }
        }

        return [.. kept];
    }

    /// <summary>Sorts times, and their rows with them. Equal times come in the order of their rows.</summary>
    public static void WithRows(Span<double> times, Span<int> rows)
    {
        times.Sort(rows);
        for (int from = 0, to = 1; to <= times.Length; to++)
        {
            if (to == times.Length || times[to] != times[from])
            {
                rows[from..to].Sort();
                from = to;
            }
        }
    }
}
