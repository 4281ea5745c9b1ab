using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>The textbooks' methods for a gamma value of scale 1.</summary>
internal static class GammaMethods
{
    /// <summary>For a shape under 1: rejection from a power up to 1, and from an exponential beyond it.</summary>
    public static double AhrensDieter(double shape, IUniformSource source)
    {
        double area = 1 + shape / Math.E;
        while (true)
        {
            double place = area * source.NextUniform(),
                x = place < 1 ? Math.Pow(place, 1 / shape) : -Math.Log((area - place) / shape);
            if (source.NextUniform() <= (place < 1 ? Math.Exp(-x) : Math.Pow(x, shape - 1)))
            {
                return x;
            }
        }
    }

    /// <summary>For a shape of 1 or more: rejection from a log-logistic law.</summary>
    public static double Cheng(double shape, IUniformSource source)
    {
        // Any tangent of the logarithm is a squeeze. Cheng's touches at 1 / 4.5.
        const double Slope = 4.5;
        double root = Math.Sqrt(2 * shape - 1);
        while (true)
        {
            double u = source.NextUniform(),
                logRatio = Math.Log(u / (1 - u)) / root,
                x = shape * Math.Exp(logRatio),
                height = u * u * source.NextUniform(),
                logRoof = shape - Math.Log(4) + (shape + root) * logRatio - x;
            if (logRoof >= Slope * height - 1 - Math.Log(Slope) || logRoof >= Math.Log(height))
            {
                return x;
            }
        }
    }

    /// <summary>
    /// For a shape of 1 or more: rejection from the exponential of the same mean, in about √shape tries.
    /// </summary>
    public static double FromExponentials(double shape, IUniformSource source)
    {
        while (true)
        {
            double y = ClassicMethods.Exponential(source);
            if (ClassicMethods.Exponential(source) >= (shape - 1) * (y - Math.Log(y) - 1))
            {
                return shape * y;
            }
        }
    }

    /// <summary>
    /// For a whole shape and a half, as a chi-squared law with odd degrees has: the half is a normal's square.
    /// </summary>
    public static double WithSquare(double shape, IUniformSource source) =>
        Math.Pow(ClassicMethods.Polar(source), 2) / 2 + ClassicMethods.Erlang((int)shape, source);

    /// <summary>The logarithm of a chi-squared value over its degrees of freedom.</summary>
    public static double LogMeanSquare(double df, IUniformSource source) =>
        ClassicMethods.LogGamma(df / 2, source) - Math.Log(df / 2);
}
