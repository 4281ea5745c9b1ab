using MathNet.Numerics;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// Finds the correlation of two normal scores that gives two laws, drawn from them by inversion, a wanted correlation.
/// </summary>
/// <remarks>
/// By Mehler's formula the laws' correlation is a power series in the scores', with the products of their Hermite
/// coefficients.
/// </remarks>
internal static class NormalCopula
{
    private const int Terms = 200;
    private const double Reach = 8,
        Step = 1.0 / 256;

    public static double ScoreCorrelation(Distribution first, Distribution second, double correlation, string name)
    {
        if (correlation == 0)
        {
            return 0;
        }

        Require.That(
            first.Variance > 0 && second.Variance > 0 && double.IsFinite(first.Variance * second.Variance),
            $"{name} needs a distribution whose variance is finite and above 0."
        );
        double least = Extreme(first, second, -1),
            greatest = first == second ? 1 : Extreme(first, second, 1);
        Require.That(
            correlation > least && correlation < greatest,
            $"{name} must be between {Math.Ceiling(least * 1e4 - 1e-3) / 1e4 + 0} and "
                + $"{Math.Floor(greatest * 1e4 + 1e-3) / 1e4} for "
                + $"{(first == second ? "this distribution" : "these distributions")}, not {correlation}."
        );

        double[] a = Hermite(first),
            b = first == second ? a : Hermite(second);
        double Series(double rho)
        {
            double sum = 0;
            for (int k = Terms; k > 0; k--)
            {
                sum = (sum + a[k] * b[k]) * rho;
            }

            return sum;
        }

        // The terms left out matter only near ±1 and for laws with jumps, where they fall as k^(−3/2). Their total is
        // known.
        double side = Math.Sign(correlation),
            missing = (side > 0 ? greatest : least) - Series(side);
        double Reached(double size)
        {
            double decay = -Terms * Math.Log(size);
            return Series(side * size)
                + (
                    decay > 50
                        ? 0
                        : missing
                            * (Math.Exp(-decay) - Math.Sqrt(Math.PI * decay) * SpecialFunctions.Erfc(Math.Sqrt(decay)))
                );
        }

        return side * Roots.Least(size => side * (Reached(size) - correlation), 0, Math.BitDecrement(1));
    }

    private static double ValueAt(Distribution law, double score) => law.Transform(NormalScore.Cdf(score));

    private static double ScoreAt(Distribution law, double x) =>
        Math.Clamp(NormalScore.Quantile(law.Cdf(x), law.Survival(x)), -Reach, Reach);

    // The correlation when both come from one score, or from opposite ones.
    private static double Extreme(Distribution first, Distribution second, int side)
    {
        double[] cuts = Sorted.Distinct([
            -Reach,
            Reach,
            .. first.Numeric.Landmarks.Select(x => ScoreAt(first, x)),
            .. second.Numeric.Landmarks.Select(x => side * ScoreAt(second, x)),
        ]);
        double covariance = Quadrature.Integrate(
            z => NormalScore.Density(z) * (ValueAt(first, z) - first.Mean) * (ValueAt(second, side * z) - second.Mean),
            cuts,
            1e-8
        );
        return Math.Clamp(covariance / Math.Sqrt(first.Variance * second.Variance), -1, 1);
    }

    // By parts, each coefficient is a sum over the rises of the standardised quantile function.
    private static double[] Hermite(Distribution law)
    {
        double[] coefficients = new double[Terms + 1],
            roots = [.. Enumerable.Range(0, Terms + 1).Select(k => Math.Sqrt(k))];
        foreach (var (score, rise) in Rises(law))
        {
            double previous = 0,
                current = rise * NormalScore.Density(score);
            for (int k = 1; k <= Terms; k++)
            {
                coefficients[k] += current;
                (previous, current) = (current, (score * current - roots[k - 1] * previous) * (1 / roots[k]));
            }
        }

        return [.. coefficients.Select((sum, k) => k == 0 ? 0 : sum / Math.Sqrt(k * law.Variance))];
    }

    private static IEnumerable<(double Score, double Rise)> Rises(Distribution law) =>
        law.Numeric.Points is { Values: { Count: < 4000 } values }
            ? values.Zip(values.Skip(1), (x, next) => (ScoreAt(law, x), next - x))
            : Enumerable
                .Range(0, (int)(2 * Reach / Step))
                .Select(i => i * Step - Reach)
                .Select(z => (z + Step / 2, ValueAt(law, z + Step) - ValueAt(law, z)));
}
