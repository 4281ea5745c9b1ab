using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Processes;

/// <summary>The points of Poisson processes on the line and in the plane.</summary>
public static class PoissonProcess
{
    /// <summary>The times of the events before <paramref name="end"/>, in order.</summary>
    /// <param name="rate">The rate, which may vary.</param>
    /// <param name="end">May be infinite, but for "orderStatistics".</param>
    /// <param name="source">The uniforms.</param>
    /// <param name="method">
    /// "inversion" of the rate's integral, "thinning", or "orderStatistics", which draws the count first.
    /// </param>
    public static IEnumerable<double> OnLine(
        RateFunction rate,
        double end,
        IUniformSource source,
        string method = "inversion"
    )
    {
        ArgumentNullException.ThrowIfNull(rate);
        Require.Check(end >= 0, end, nameof(end), "0 or more");
        return method switch
        {
            "inversion" => UnitRate(source).Select(rate.InverseIntegral).TakeWhile(time => time < end),
            "thinning" => Thinned(rate, end, source),
            "orderStatistics" => GivenTheCount(rate.Integral(end), source).Select(rate.InverseIntegral),
            _ => throw new ArgumentException(
                $"A Poisson process has no method '{method}'. It has: inversion, thinning, orderStatistics."
            ),
        };
    }

    /// <summary>
    /// The points of the whole plane, nearest to the origin first, with <paramref name="rate"/> to a unit of area.
    /// </summary>
    public static IEnumerable<(double X, double Y)> InPlane(double rate, IUniformSource source)
    {
        Require.Positive(rate, nameof(rate));
        return UnitRate(source)
            .Select(amount =>
            {
                double radius = Math.Sqrt(amount / (Math.PI * rate));
                var (sine, cosine) = double.SinCosPi(2 * source.NextUniform());
                return (radius * cosine, radius * sine);
            });
    }

    /// <summary>
    /// The points between the x-axis and a curve, from x = 0 to <paramref name="width"/>, leftmost first.
    /// </summary>
    public static IEnumerable<(double X, double Y)> UnderCurve(
        double rate,
        RateFunction height,
        double width,
        IUniformSource source
    )
    {
        ArgumentNullException.ThrowIfNull(height);
        Require.Positive(rate, nameof(rate));
        return UnitRate(source)
            .Select(amount => height.InverseIntegral(amount / rate))
            .TakeWhile(x => x < width)
            .Select(x => (x, height.At(x) * source.NextUniform()));
    }

    private static IEnumerable<double> UnitRate(IUniformSource source)
    {
        for (double time = 0; ; )
        {
            yield return time += ClassicMethods.Exponential(source);
        }
    }

    private static IEnumerable<double> Thinned(RateFunction rate, double end, IUniformSource source)
    {
        for (double time = 0; (time = rate.NextByThinning(time, end, source)) < end; )
        {
            yield return time;
        }
    }

    private static IEnumerable<double> GivenTheCount(double mean, IUniformSource source)
    {
        Require.Check(mean <= 1e8, mean, "For order statistics, the expected number of events", "at most 1e8");
        return source
            .OrderStatistics(
                UniformDistribution.Standard,
                (int)new PoissonDistribution(mean).Quantile(source.NextUniform())
            )
            .Select(u => u * mean);
    }
}
