using MathNet.Numerics.Statistics;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Numerics.Tests;

/// <summary>Checks of samples, with tolerances in standard errors.</summary>
internal static class Sampled
{
    private const double Errors = 4.5;

    /// <summary>
    /// For dependent values, <paramref name="inflation"/> bounds how much larger the variance of a share is.
    /// </summary>
    public static void AssertFollows(Distribution law, double[] values, string label = "", double inflation = 1)
    {
        foreach (double level in new[] { 0.005, 0.05, 0.3, 0.5, 0.7, 0.95, 0.995 })
        {
            double x = law.Quantile(level),
                p = law.Cdf(x),
                share = (double)values.Count(value => value <= x) / values.Length;
            Assert.That(
                share,
                Is.EqualTo(p).Within(Errors * Math.Sqrt(inflation * p * (1 - p) / values.Length) + 1e-12),
                $"{label} at {level}"
            );
        }
    }

    public static void AssertMean(IEnumerable<double> independentValues, double expected)
    {
        double[] values = [.. independentValues];
        Assert.That(
            values.Average(),
            Is.EqualTo(expected).Within(Errors * values.StandardDeviation() / Math.Sqrt(values.Length))
        );
    }

    /// <summary>For independent pairs whose means and variances are known.</summary>
    public static void AssertCorrelation(
        IEnumerable<double[]> pairs,
        Distribution first,
        Distribution second,
        double expected
    ) =>
        AssertMean(
            pairs.Select(pair =>
                (pair[0] - first.Mean) * (pair[1] - second.Mean) / Math.Sqrt(first.Variance * second.Variance)
            ),
            expected
        );
}
