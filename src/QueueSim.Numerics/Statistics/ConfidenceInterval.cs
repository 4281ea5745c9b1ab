using QueueSim.Numerics.Distributions;

namespace QueueSim.Numerics.Statistics;

/// <summary>The sampling error of an estimate that is, to first order, a sum of independent terms.</summary>
/// <param name="StandardError">The estimate's standard error.</param>
/// <param name="DegreesOfFreedom">
/// How well that is known. Unequal or heavy-tailed terms give fewer than their number.
/// </param>
/// <param name="Skewness">The skewness of the estimate itself, which falls as the run grows.</param>
internal readonly record struct SamplingError(double StandardError, double DegreesOfFreedom, double Skewness)
{
    /// <summary>
    /// From each independent unit's contribution to the estimate's error. The contributions sum to about zero.
    /// </summary>
    public static SamplingError Of(ReadOnlySpan<double> contributions)
    {
        int n = contributions.Length;
        if (n < 2)
        {
            return new(double.PositiveInfinity, 1, 0);
        }

        // Scaled first, since the fourth power of a rare event's chance would underflow.
        double scale = 0,
            squares = 0,
            cubes = 0,
            fourths = 0;
        foreach (double term in contributions)
        {
            scale = Math.Max(scale, Math.Abs(term));
        }

        if (scale == 0)
        {
            return new(0, n - 1, 0);
        }

        foreach (double term in contributions)
        {
            double x = term / scale;
            squares += x * x;
            cubes += x * x * x;
            fourths += x * x * x * x;
        }

        // Satterthwaite's rule, with the variance of the variance read from the fourth powers.
        double freedom = 2 / Math.Max(fourths / (squares * squares) - 1.0 / n, 2.0 / (n - 1));
        return new(scale * Math.Sqrt(squares * n / (n - 1)), freedom, cubes / (squares * Math.Sqrt(squares)));
    }
}

/// <summary>A range that holds the truth with a stated chance.</summary>
internal readonly record struct ConfidenceInterval(double Lower, double Upper)
{
    public double HalfWidth => (Upper - Lower) / 2;

    /// <summary>
    /// Student's interval, stretched on the side of the long tail by the first Cornish–Fisher term (Johnson 1978).
    /// The other side is not shortened, since the skewness is itself a rough estimate.
    /// </summary>
    public static ConfidenceInterval Around(double estimate, SamplingError error, double confidence)
    {
        double t = StudentQuantile((1 - confidence) / 2, error.DegreesOfFreedom);
        double stretch = Math.Clamp(error.Skewness * (2 * t * t + 1) / 6, -t, t);
        return new(
            estimate - (t + Math.Max(-stretch, 0)) * error.StandardError,
            estimate + (t + Math.Max(stretch, 0)) * error.StandardError
        );
    }

    /// <summary>The point of Student's law that has a chance <paramref name="tail"/> above it.</summary>
    private static double StudentQuantile(double tail, double freedom)
    {
        double z = NormalScore.Quantile(1 - tail, tail),
            s = z * z;
        if (freedom < 4 * s)
        {
            return new StudentTDistribution(freedom).SurvivalQuantile(tail);
        }

        // Fisher's expansion (Abramowitz and Stegun 26.7.5) spares a root search for each of many intervals.
        double first = (s + 1) / 4,
            second = ((5 * s + 16) * s + 3) / 96,
            third = (((3 * s + 19) * s + 17) * s - 15) / 384;
        return z * (1 + (first + (second + third / freedom) / freedom) / freedom);
    }
}
