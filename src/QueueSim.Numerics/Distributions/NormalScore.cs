using System.Runtime.CompilerServices;
using MathNet.Numerics;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>The standard normal law, for inner loops.</summary>
internal static class NormalScore
{
    private const int Reach = 9,
        PerUnit = 16,
        Terms = 10;

    private static double[]? taylorSeries;

    public static double Density(double z) => Math.Exp(-z * z / 2) * Constants.InvSqrt2Pi;

    public static double Cdf(double z) => SpecialFunctions.Erfc(-z * Constants.Sqrt1Over2) / 2;

    public static double Quantile(double u) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * u);

    /// <summary>The quantile of p = 1 − q, from the smaller of the two.</summary>
    public static double Quantile(double p, double q) => p <= q ? Quantile(p) : -Quantile(q);

    /// <summary>
    /// Turns scores into uniforms in place, to 12 digits. They stay as far inside (0, 1) as a stream's do.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Cdf(Span<double> scores)
    {
        double[] series = taylorSeries ??= TabulateSeries();
        foreach (ref double z in scores)
        {
            double place = (double.MinNative(double.MaxNative(z, -Reach), Reach) + Reach) * PerUnit,
                nearest = Math.Round(place),
                t = place - nearest,
                s = t * t;
            var c = series.AsSpan(double.ConvertToIntegerNative<int>(nearest) * Terms, Terms);
            z = OpenInterval.Clamp(
                c[0]
                    + (
                        s * (c[2] + s * (c[4] + s * (c[6] + s * c[8])))
                        + t * (c[1] + s * (c[3] + s * (c[5] + s * (c[7] + s * c[9]))))
                    )
            );
        }
    }

    /// <summary>Turns uniforms into scores in place.</summary>
    public static void Quantile(Span<double> uniforms) => NormalDistribution.Standard.Transform(uniforms);

    // The density's derivatives follow the recurrence of Hermite's polynomials.
    private static double[] TabulateSeries()
    {
        double[] series = new double[(2 * Reach * PerUnit + 1) * Terms];
        for (int row = 0; row < series.Length; row += Terms)
        {
            double z = (double)row / (Terms * PerUnit) - Reach,
                previous = 0,
                derivative = Density(z),
                factor = 1;
            series[row] = Cdf(z);
            for (int k = 1; k < Terms; k++)
            {
                series[row + k] = derivative * (factor /= k * PerUnit);
                (previous, derivative) = (derivative, -z * derivative - (k - 1) * previous);
            }
        }

        return series;
    }
}
