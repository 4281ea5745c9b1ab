using MathNet.Numerics;

namespace QueueSim.Numerics.Calculus;

/// <summary>Special functions that keep their relative accuracy in both tails, which MathNet's do not.</summary>
internal static class Special
{
    private const double Tiny = 1e-300;

    /// <summary>ln(1 + x), accurate near 0, by Kahan's correction.</summary>
    public static double Log1P(double x)
    {
        double sum = 1 + x;
        return sum == 1 || double.IsPositiveInfinity(x) ? x : Math.Log(sum) * (x / (sum - 1));
    }

    /// <summary>exp(x) − 1, accurate near 0.</summary>
    public static double ExpM1(double x)
    {
        double power = Math.Exp(x);
        return Math.Abs(x) > 0.5 ? power - 1
            : power == 1 ? x
            : (power - 1) * (x / Math.Log(power));
    }

    public static double Logistic(double t) => 1 / (1 + Math.Exp(-t));

    public static double LogSumExp(IReadOnlyList<double> terms)
    {
        double largest = terms.Max();
        return double.IsFinite(largest) ? largest + Math.Log(terms.Sum(term => Math.Exp(term - largest))) : largest;
    }

    /// <summary>x (x + step) (x + 2 step) ..., with so many factors.</summary>
    public static double Factorial(double x, double step, int factors)
    {
        double product = 1;
        for (int i = 0; i < factors; i++)
        {
            product *= x + i * step;
        }

        return product;
    }

    /// <summary>E (X + Y)^order for independent X and Y, from their moments.</summary>
    public static double MomentOfSum(Func<int, double> first, Func<int, double> second, int order)
    {
        double sum = 0,
            ways = 1;
        for (int k = 0; k <= order; k++)
        {
            sum += ways * first(k) * second(order - k);
            ways = ways * (order - k) / (k + 1);
        }

        return sum;
    }

    /// <summary>mean^k exp(−mean) / k! for real k, in Loader's saddle-point form, which has no cancellation.</summary>
    public static double PoissonTerm(double k, double mean) =>
        k == 0 ? Math.Exp(-mean) : Math.Exp(-StirlingError(k) - Deviance(k, mean)) / Math.Sqrt(Math.Tau * k);

    /// <summary>The binomial probability of so many successes and failures, which need not be whole.</summary>
    public static double BinomialTerm(double successes, double failures, double p, double q)
    {
        double n = successes + failures;
        if (successes == 0 || failures == 0)
        {
            var (chance, rest) = successes == 0 ? (q, p) : (p, q);
            return n == 0 ? 1 : Math.Exp(n * (rest < 0.5 ? Log1P(-rest) : Math.Log(chance)));
        }

        double exponent =
            StirlingError(n)
            - StirlingError(successes)
            - StirlingError(failures)
            - Deviance(successes, n * p)
            - Deviance(failures, n * q);
        return Math.Exp(exponent) * Math.Sqrt(n / (Math.Tau * successes * failures));
    }

    /// <summary>The regularised incomplete gamma functions P(a, x) and Q(a, x).</summary>
    public static (double Lower, double Upper) IncompleteGamma(double a, double x)
    {
        if (x <= 0 || double.IsPositiveInfinity(x))
        {
            return x <= 0 ? (0, 1) : (1, 0);
        }

        if (a > 1e4)
        {
            return Temme(a, x);
        }

        double front = PoissonTerm(a, x);
        if (x < a + 3)
        {
            double sum = 1;
            for (double term = 1, n = a + 1; term > 1e-17 * sum; n++)
            {
                sum += term *= x / n;
            }

            double lower = Math.Min(1, front * sum);
            return (lower, 1 - lower);
        }

        // Legendre's continued fraction, by Lentz's method.
        double b = x + 1 - a,
            c = 1 / Tiny,
            d = 1 / b,
            fraction = d;
        for (int i = 1; front > 0 && Math.Abs(c * d - 1) > 4e-16 && i < 10_000; i++)
        {
            double numerator = i * (a - i);
            b += 2;
            d = 1 / (b + numerator * d);
            c = b + numerator / c;
            fraction *= c * d;
        }

        double upper = a * front * fraction;
        return (1 - upper, upper);
    }

    /// <summary>
    /// The regularised incomplete beta function and its complement, where y = 1 − x is given to keep its digits.
    /// </summary>
    public static (double Lower, double Upper) IncompleteBeta(double a, double b, double x, double y)
    {
        if (x <= 0 || y <= 0)
        {
            return x <= 0 ? (0, 1) : (1, 0);
        }

        bool direct = x * (b + 1) < y * (a + 1);
        double tail = Math.Min(1, direct ? BetaTail(a, b, x, y) : BetaTail(b, a, y, x));
        return direct ? (tail, 1 - tail) : (1 - tail, tail);
    }

    private static double BetaTail(double a, double b, double x, double y)
    {
        double front = BinomialTerm(a, b, x, y) * b / (a + b);
        double c = 1,
            d = 1 / Math.Max(Tiny, (y * (a + 1) - x * (b - 1)) / (a + 1)),
            fraction = d;
        for (int i = 2; front > 0 && i < 1_000_000; i++)
        {
            int m = i / 2;
            double numerator = (i % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) * x / ((a + i - 1) * (a + i));
            d = 1 / (1 + numerator * d);
            c = 1 + numerator / c;
            fraction *= c * d;
            if (i % 2 == 1 && !(Math.Abs(c * d - 1) > 4e-16))
            {
                break;
            }
        }

        return front * fraction;
    }

    // Two terms of Temme's uniform expansion; the series above would take about 9 √a terms.
    private static (double Lower, double Upper) Temme(double a, double x)
    {
        double deviance = Deviance(a, x),
            excess = (x - a) / a,
            eta = Math.CopySign(Math.Sqrt(2 * deviance / a), excess);
        var (first, second) =
            Math.Abs(eta) < 0.05
                ? (
                    -1.0 / 3
                        + eta
                            * (
                                1.0 / 12
                                + eta * (-2.0 / 135 + eta * (1.0 / 864 + eta * (1.0 / 2835 - eta * 139 / 777600)))
                            ),
                    -1.0 / 540 + eta * (-1.0 / 288 + eta / 378)
                )
                : (
                    1 / excess - 1 / eta,
                    Math.Pow(eta, -3) - Math.Pow(excess, -3) - Math.Pow(excess, -2) - 1 / (12 * excess)
                );
        double rest = Math.Exp(-deviance) / Math.Sqrt(Math.Tau * a) * (first + second / a),
            z = eta * Math.Sqrt(a / 2);
        return (Math.Max(0, SpecialFunctions.Erfc(-z) / 2 - rest), Math.Max(0, SpecialFunctions.Erfc(z) / 2 + rest));
    }

    // ln k! less Stirling's approximation to it.
    private static double StirlingError(double k)
    {
        if (k < 15)
        {
            return SpecialFunctions.GammaLn(k + 1) - (k + 0.5) * Math.Log(k) + k - Constants.LogSqrt2Pi;
        }

        double s = 1 / (k * k);
        return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s * (1.0 / 1680 - s / 1188)))) / k;
    }

    // k ln(k / mean) + mean − k.
    private static double Deviance(double k, double mean)
    {
        double v = (k - mean) / (k + mean);
        if (!(Math.Abs(v) < 0.1))
        {
            return k * (mean < Tiny ? Math.Log(k) - Math.Log(mean) : Math.Log(k / mean)) + mean - k;
        }

        double series = 0;
        for (int j = 17; j >= 3; j -= 2)
        {
            series = (series + 1.0 / j) * v * v;
        }

        return (k - mean) * v + 2 * k * v * series;
    }
}
