namespace QueueSim.Numerics.Distributions;

/// <summary>Checks the points that shape a CDF.</summary>
internal static class CdfPoints
{
    public static (double[] Values, double[] Cumulative) Checked(
        IReadOnlyList<double> values,
        IReadOnlyList<double> cumulative
    )
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(cumulative);
        Require.SameCount(values.Count, nameof(values), cumulative.Count, nameof(cumulative));
        Require.That(values.Count >= 2 && values[0] != values[^1], "values must hold at least two different numbers.");
        Require.That(cumulative[0] == 0 && cumulative[^1] == 1, "cumulative must start at 0 and end at 1.");
        for (int i = 0; i < values.Count; i++)
        {
            Require.Finite(values[i], "each of the values");
            Require.Check(
                i == 0 || values[i] >= values[i - 1],
                values[i],
                "each of the values",
                "no less than the one before"
            );
            Require.Check(
                i == 0 || cumulative[i] >= cumulative[i - 1],
                cumulative[i],
                "each entry of cumulative",
                "no less than the one before"
            );
        }

        return ([.. values], [.. cumulative]);
    }
}
