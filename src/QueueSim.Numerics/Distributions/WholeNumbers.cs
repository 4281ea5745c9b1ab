namespace QueueSim.Numerics.Distributions;

/// <summary>What the laws on whole numbers share.</summary>
internal static class WholeNumbers
{
    public static IEnumerable<double> Within(Distribution law, double from, double to)
    {
        for (double k = Math.Ceiling(Math.Max(from, law.Minimum)); k <= Math.Min(to, law.Maximum) && k + 1 > k; k++)
        {
            yield return k;
        }
    }

    public static bool CanBe(Distribution law, double x) => double.IsInteger(x) && x >= law.Minimum && x <= law.Maximum;

    /// <summary>The quantile of p = 1 − q, by bisection inside Cantelli's bounds.</summary>
    public static double Quantile(Distribution law, double p, double q)
    {
        double sd = Math.Sqrt(law.Variance);
        double low = Math.Max(law.Minimum, Math.Floor(law.Mean - sd * Math.Sqrt(q / p))) - 1;
        double high = Math.Min(Math.Min(law.Maximum, 4e15), Math.Ceiling(law.Mean + sd * Math.Sqrt(p / q)));
        while (high - low > 1)
        {
            double middle = Math.Floor((low + high) / 2);
            (low, high) =
                (p <= q ? law.Cdf(middle) >= p * (1 - 1e-14) : law.Survival(middle) <= q * (1 + 1e-14))
                    ? (low, middle)
                    : (middle, high);
        }

        return high;
    }

    /// <summary>
    /// E X^order from the moments E X (X − 1) ... (X − k + 1), by Stirling's numbers of the second kind.
    /// </summary>
    public static double Moment(int order, Func<int, double> factorialMoment)
    {
        double[] stirling = new double[order + 1];
        stirling[0] = 1;
        for (int n = 1; n <= order; n++)
        {
            for (int k = n; k >= 0; k--)
            {
                stirling[k] = k * stirling[k] + (k > 0 ? stirling[k - 1] : 0);
            }
        }

        return stirling.Select((count, k) => count * factorialMoment(k)).Sum();
    }
}
