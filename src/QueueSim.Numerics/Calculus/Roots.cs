namespace QueueSim.Numerics.Calculus;

/// <summary>Solves monotone equations to the last bit, jumps and flat stretches included.</summary>
internal static class Roots
{
    /// <summary>
    /// The least x in [low, high] at which an increasing function is 0 or more, or else <paramref name="high"/>.
    /// </summary>
    /// <remarks>
    /// Chandrupatla's mix of bisection and inverse quadratic interpolation, on the doubles in their order, so that
    /// infinite ends and roots of any size cost about the same.
    /// </remarks>
    public static double Least(Func<double, double> function, double low, double high)
    {
        double fa = double.IsFinite(low) ? function(low) : low,
            fb = double.IsFinite(high) ? function(high) : high;
        if (fa >= 0 || fb < 0)
        {
            return fa >= 0 ? low : high;
        }

        long a = Rank(low),
            b = Rank(high);
        double share = 0.5;
        for (int step = 0; Math.Abs(Gap(a, b)) > 1; step++)
        {
            double gap = Gap(a, b);
            long move = (long)(gap * (share <= 0.5 ? share : share - 1));
            long next =
                share <= 0.5 ? a + (move == 0 ? Math.Sign(gap) : move) : b + (move == 0 ? -Math.Sign(gap) : move);
            double value = function(AtRank(next));
            var (c, fc) = (a, fa);
            if (value >= 0 != fa >= 0)
            {
                (c, fc, b, fb) = (b, fb, a, fa);
            }

            (a, fa) = (next, value);
            double xi = Gap(b, a) / Gap(b, c),
                phi = (fa - fb) / (fc - fb);
            share =
                step < 60 && phi * phi < xi && (1 - phi) * (1 - phi) < 1 - xi
                    ? Math.Clamp(
                        fa / (fb - fa) * fc / (fb - fc) + Gap(a, c) / Gap(a, b) * fa / (fc - fa) * fb / (fc - fb),
                        0,
                        1
                    )
                    : 0.5;

            // Rounding makes the function flat for a few doubles about its root. Step just past them before halving.
            if (fa == 0 && fc > 0 && Math.Abs(Gap(a, b)) > 256)
            {
                share = 64 / Math.Abs(Gap(a, b));
            }
        }

        return AtRank(fa >= 0 ? a : b);
    }

    private static double Gap(long from, long to) => (from < 0) == (to < 0) ? to - from : (double)to - from;

    private static long Rank(double x) =>
        x < 0 ? -BitConverter.DoubleToInt64Bits(-x) : BitConverter.DoubleToInt64Bits(Math.Abs(x));

    private static double AtRank(long rank) =>
        rank < 0 ? -BitConverter.Int64BitsToDouble(-rank) : BitConverter.Int64BitsToDouble(rank);
}
