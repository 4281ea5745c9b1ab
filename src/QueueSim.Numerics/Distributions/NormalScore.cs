using MathNet.Numerics;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>The standard normal law, for inner loops.</summary>
internal static class NormalScore
{
    public static double Density(double z) => Math.Exp(-z * z / 2) * Constants.InvSqrt2Pi;

    public static double Cdf(double z) => SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2) / 2;

    public static double Quantile(double u) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * u);

    /// <summary>The quantile of p = 1 − q, from the smaller of the two.</summary>
    public static double Quantile(double p, double q) => p <= q ? Quantile(p) : -Quantile(q);

    /// <summary>Turns scores into uniforms in place. They stay as far inside (0, 1) as a stream's do.</summary>
    public static void Cdf(Span<double> scores)
    {
        foreach (ref double z in scores)
        {
            z = OpenInterval.Clamp(Cdf(z));
        }
    }

    /// <summary>Turns uniforms into scores in place.</summary>
    public static void Quantile(Span<double> uniforms) => NormalDistribution.Standard.Transform(uniforms);
}
