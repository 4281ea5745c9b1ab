using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>
/// The textbooks' approximate methods, for teaching. None gives its law exactly, so none is among a law's
/// <see cref="Distribution.Methods"/>.
/// </summary>
public static class Approximations
{
    /// <summary>Nearly a standard normal value: the sum of twelve uniforms, less 6.</summary>
    public static double NormalBySum(IUniformSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Enumerable.Range(0, 12).Sum(_ => source.NextUniform()) - 6;
    }

    /// <summary>The standard normal quantile of p to within 0.00045, by a ratio of polynomials.</summary>
    public static double NormalQuantile(double p)
    {
        Require.Check(p is > 0 and < 1, p, nameof(p), "between 0 and 1");
        double t = Math.Sqrt(-2 * Math.Log(Math.Min(p, 1 - p)));
        return Math.Sign(p - 0.5)
            * (t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308))));
    }

    /// <summary>
    /// Nearly a Poisson value, if the mean is large: a normal one of that mean and variance, rounded.
    /// </summary>
    public static double PoissonByNormal(double mean, IUniformSource source) =>
        Math.Max(
            0,
            Math.Floor(
                Require.NotNegative(mean, nameof(mean))
                    + Math.Sqrt(mean) * NormalDistribution.Standard.Sample(source)
                    + 0.5
            )
        );

    /// <summary>
    /// Nearly standard Brownian motion at the times 1/n, 2/n, ...: an endless walk with steps of ±1/√n (Donsker).
    /// </summary>
    public static IEnumerable<double> BrownianByWalk(int stepsPerUnit, IUniformSource source)
    {
        ArgumentNullException.ThrowIfNull(source);
        return Walk(Math.Sqrt(Require.AtLeast(stepsPerUnit, 1, nameof(stepsPerUnit))));

        IEnumerable<double> Walk(double scale)
        {
            for (long position = 0; ; )
            {
                yield return (position += source.NextUniform() < 0.5 ? -1 : 1) / scale;
            }
        }
    }
}
