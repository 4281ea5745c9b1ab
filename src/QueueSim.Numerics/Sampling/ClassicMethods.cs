using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>The special methods for particular laws, each in its standard form.</summary>
internal static class ClassicMethods
{
    public static double Exponential(IUniformSource source) => -Math.Log(1 - source.NextUniform());

    /// <summary>An exponential by comparisons alone: a falling run from u has odd length with chance exp(−u).</summary>
    public static double VonNeumann(IUniformSource source)
    {
        for (int failures = 0; ; failures++)
        {
            double first = source.NextUniform();
            bool odd = true;
            for (double last = first, next; (next = source.NextUniform()) < last; last = next)
            {
                odd = !odd;
            }

            if (odd)
            {
                return failures + first;
            }
        }
    }

    public static double BoxMuller(IUniformSource source) =>
        Math.Sqrt(2 * Exponential(source)) * Math.Cos(Math.Tau * source.NextUniform());

    public static double Polar(IUniformSource source)
    {
        while (true)
        {
            double x = 2 * source.NextUniform() - 1,
                y = 2 * source.NextUniform() - 1,
                square = x * x + y * y;
            if (square is > 0 and < 1)
            {
                return x * Math.Sqrt(-2 * Math.Log(square) / square);
            }
        }
    }

    /// <summary>A normal's size by rejection from an exponential, and then its sign.</summary>
    public static double NormalFromExponentials(IUniformSource source)
    {
        while (true)
        {
            double size = Exponential(source);
            if (2 * Exponential(source) > (size - 1) * (size - 1))
            {
                return source.NextUniform() < 0.5 ? -size : size;
            }
        }
    }

    /// <summary>
    /// How far a normal lies above a level of 0 or more, given that it does: rejection from the exponential that wastes
    /// the fewest tries.
    /// </summary>
    public static double NormalExcess(double level, IUniformSource source)
    {
        double rate = (level + Math.Sqrt(level * level + 4)) / 2;
        while (true)
        {
            double excess = Exponential(source) / rate;
            if (2 * Exponential(source) >= Math.Pow(level + excess - rate, 2))
            {
                return excess;
            }
        }
    }

    /// <summary>
    /// The logarithm of a gamma value, which for a small shape may itself underflow. Marsaglia and Tsang's rejection.
    /// </summary>
    public static double LogGamma(double shape, IUniformSource source)
    {
        if (shape < 1)
        {
            return LogGamma(shape + 1, source) - Exponential(source) / shape;
        }

        double d = shape - 1.0 / 3,
            c = 1 / Math.Sqrt(9 * d);
        while (true)
        {
            double z = Ziggurat.Normal(source),
                root = 1 + c * z,
                cube = root * root * root,
                u = source.NextUniform();
            if (
                root > 0
                && (u < 1 - 0.0331 * z * z * z * z || Math.Log(u) < z * z / 2 + d * (1 - cube + Math.Log(cube)))
            )
            {
                return Math.Log(d * cube);
            }
        }
    }

    /// <summary>
    /// A sum of exponentials as the logarithm of a product of uniforms, taken before it can underflow.
    /// </summary>
    public static double Erlang(int phases, IUniformSource source)
    {
        double sum = 0,
            product = 1;
        for (int phase = 0; phase < phases; phase++)
        {
            product *= 1 - source.NextUniform();
            (sum, product) = product < 1e-280 ? (sum - Math.Log(product), 1) : (sum, product);
        }

        return sum - Math.Log(product);
    }

    /// <summary>
    /// Counts the uniforms whose product stays above exp(−mean), in parts for which that does not underflow.
    /// </summary>
    public static double PoissonByProduct(double mean, IUniformSource source)
    {
        const double Part = 500;
        int count = 0;
        for (; mean > 0; mean -= Part)
        {
            for (double product = Math.Exp(Math.Min(mean, Part)); (product *= source.NextUniform()) > 1; )
            {
                count++;
            }
        }

        return count;
    }

    /// <summary>
    /// Hörmann's transformed rejection with a squeeze, which needs a mean of 10. Smaller means are thinned from it.
    /// </summary>
    public static double PoissonByRejection(double mean, IUniformSource source)
    {
        if (mean < 10)
        {
            int kept = 0;
            for (double left = PoissonByRejection(10, source); left > 0; left--)
            {
                kept += 10 * source.NextUniform() < mean ? 1 : 0;
            }

            return kept;
        }

        double b = 0.931 + 2.53 * Math.Sqrt(mean),
            a = -0.059 + 0.02483 * b,
            height = 1.1239 + 1.1328 / (b - 3.4),
            squeeze = 0.9277 - 3.6224 / (b - 2);
        while (true)
        {
            double u = source.NextUniform() - 0.5,
                v = source.NextUniform(),
                edge = 0.5 - Math.Abs(u),
                k = Math.Floor((2 * a / edge + b) * u + mean + 0.43);
            if (
                (edge >= 0.07 && v <= squeeze)
                || (k >= 0 && v * height / (a / (edge * edge) + b) <= Special.PoissonTerm(k, mean))
            )
            {
                return k;
            }
        }
    }
}
