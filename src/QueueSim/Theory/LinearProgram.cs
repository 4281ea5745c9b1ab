namespace QueueSim.Theory;

/// <summary>
/// The simplex method for the small programmes of <see cref="PoolLoad"/>: the largest first variable, where all are at
/// least 0 and A x ≤ b with b ≥ 0. Bland's rule keeps it from cycling.
/// </summary>
internal static class LinearProgram
{
    private const double Tiny = 1e-12;

    /// <param name="rows">Each row of A, followed by its b. They must bound the first variable.</param>
    /// <returns>That largest value, and each row's price: those with one are what holds it back.</returns>
    public static (double Value, double[] Prices) Maximize(IReadOnlyList<double[]> rows)
    {
        int variables = rows[0].Length - 1,
            last = variables + rows.Count;
        double[][] table = [.. rows.Select(_ => new double[last + 1]), new double[last + 1]];
        int[] basis = [.. Enumerable.Range(variables, rows.Count)];
        for (int row = 0; row < rows.Count; row++)
        {
            rows[row].AsSpan(0, variables).CopyTo(table[row]);
            (table[row][variables + row], table[row][last]) = (1, rows[row][variables]);
        }

        double[] costs = table[^1];
        costs[0] = -1;
        while (Array.FindIndex(costs, 0, last, cost => cost < -Tiny) is >= 0 and int column)
        {
            var (leaving, least) = (-1, double.PositiveInfinity);
            for (int row = 0; row < rows.Count; row++)
            {
                double ratio =
                    table[row][column] > Tiny ? Math.Max(table[row][last], 0) / table[row][column] : double.NaN;
                if (ratio < least || (ratio == least && basis[row] < basis[leaving]))
                {
                    (leaving, least) = (row, ratio);
                }
            }

            if (leaving < 0)
            {
                // Only rounding can have made this column look worth while.
                costs[column] = 0;
                continue;
            }

            Pivot(table, leaving, column);
            basis[leaving] = column;
        }

        return (costs[last], costs[variables..last]);
    }

    private static void Pivot(double[][] table, int row, int column)
    {
        double divisor = table[row][column];
        double[] pivot = table[row] = Array.ConvertAll(table[row], value => value / divisor);
        foreach (double[] other in table)
        {
            double factor = other == pivot ? 0 : other[column];
            for (int k = 0; factor != 0 && k < other.Length; k++)
            {
                other[k] -= factor * pivot[k];
            }
        }
    }
}
