namespace QueueSim.Numerics.Calculus;

/// <summary>
/// A fast stand-in for a slow monotone function on an interval: a Chebyshev polynomial, or two halves that are built
/// when first used. Values depend on the function alone, so threads that race to build a half agree.
/// </summary>
internal sealed class Interpolant
{
    private const int Degree = 16;

    private static readonly double[] Cosines = TabulateCosines();

    private readonly Func<double, double> function;
    private readonly Tolerance tolerance;
    private readonly double from,
        to,
        least,
        greatest;
    private readonly double[]? coefficients;
    private readonly int splitsLeft;
    private Interpolant? lower,
        upper;

    /// <summary>After <paramref name="splitsLeft"/> halvings, as at a jump, the function itself is called.</summary>
    public Interpolant(Func<double, double> function, double from, double to, Tolerance tolerance, int splitsLeft)
    {
        (this.function, this.from, this.to, this.tolerance, this.splitsLeft) = (
            function,
            from,
            to,
            tolerance,
            splitsLeft
        );
        double[] values = new double[Degree + 1];
        (values[0], values[Degree]) = (function(to), function(from));
        (least, greatest) = (Math.Min(values[0], values[Degree]), Math.Max(values[0], values[Degree]));
        if (least == greatest)
        {
            coefficients = [];
            return;
        }

        for (int j = 1; j < Degree; j++)
        {
            values[j] = function(from + (to - from) * (1 + Cosines[j]) / 2);
        }

        double[] fit = new double[Degree + 1];
        for (int k = 0; k <= Degree; k++)
        {
            for (int j = 0; j <= Degree; j++)
            {
                fit[k] += (values[j] - least) * Cosines[j * k % (2 * Degree)] * (j % Degree == 0 ? 0.5 : 1);
            }

            fit[k] *= (k % Degree == 0 ? 1.0 : 2.0) / Degree;
        }

        double slope =
            Math.Min(Math.Abs(values[1] - values[0]), Math.Abs(values[Degree] - values[Degree - 1]))
            / ((to - from) * (1 - Cosines[1]) / 2);
        double error = Math.Abs(fit[Degree]) + Math.Abs(fit[Degree - 1]) + Math.Abs(fit[Degree - 2]);
        coefficients = error <= tolerance(from, to, least, greatest, slope) && double.IsFinite(error) ? fit : null;
    }

    /// <summary>
    /// The error allowed on a piece, given the range of its values and the lesser of the slopes at its ends.
    /// </summary>
    public delegate double Tolerance(double from, double to, double least, double greatest, double slope);

    public double At(double x)
    {
        var piece = this;
        while (piece.coefficients is null && piece.splitsLeft > 0)
        {
            double middle = (piece.from + piece.to) / 2;
            piece =
                x < middle
                    ? piece.lower ??= piece.Half(piece.from, middle)
                    : piece.upper ??= piece.Half(middle, piece.to);
        }

        return piece.coefficients is null ? function(x) : piece.Clenshaw(piece.coefficients, x);
    }

    private static double[] TabulateCosines()
    {
        double[] cosines = new double[2 * Degree];
        for (int j = 0; j < cosines.Length; j++)
        {
            cosines[j] = double.CosPi((double)j / Degree);
        }

        return cosines;
    }

    private Interpolant Half(double start, double end) => new(function, start, end, tolerance, splitsLeft - 1);

    private double Clenshaw(double[] series, double x)
    {
        if (series.Length == 0)
        {
            return least;
        }

        double twice = 4 * (x - from) / (to - from) - 2,
            next = 0,
            afterNext = 0;
        for (int k = Degree; k > 0; k--)
        {
            (next, afterNext) = (series[k] - afterNext + twice * next, next);
        }

        return Math.Clamp(least + (series[0] - afterNext + twice / 2 * next), least, greatest);
    }
}
