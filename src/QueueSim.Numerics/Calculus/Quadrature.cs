namespace QueueSim.Numerics.Calculus;

/// <summary>Adaptive Gauss–Kronrod integration over pieces, with one error budget for them all.</summary>
internal static class Quadrature
{
    private static ReadOnlySpan<double> Nodes =>
        [
            0.991455371120812639,
            0.949107912342758525,
            0.864864423359769073,
            0.741531185599394440,
            0.586087235467691130,
            0.405845151377397167,
            0.207784955007898468,
            0,
        ];

    private static ReadOnlySpan<double> KronrodWeights =>
        [
            0.022935322010529225,
            0.063092092629978553,
            0.104790010322250184,
            0.140653259715525919,
            0.169004726639267903,
            0.190350578064785410,
            0.204432940075298892,
            0.209482141084727828,
        ];

    private static ReadOnlySpan<double> GaussWeights =>
        [0, 0.129484966168869693, 0, 0.279705391489276668, 0, 0.381830050505118945, 0, 0.417959183673469388];

    /// <summary>
    /// The integral from the first of some finite, increasing points to the last. The function is smooth between them.
    /// </summary>
    /// <remarks>
    /// The tolerance is on the Gauss rule's error; that of the Kronrod rule, which is returned, is far smaller.
    /// </remarks>
    public static double Integrate(
        Func<double, double> function,
        ReadOnlySpan<double> points,
        double tolerance = 1e-11,
        double negligible = 0,
        int mostSplits = 400
    )
    {
        var pieces = new PriorityQueue<Piece, double>();
        double total = 0,
            size = 0,
            error = 0;
        for (int i = 1; i < points.Length; i++)
        {
            Add(points[i - 1], points[i]);
        }

        for (
            int split = 0;
            split < mostSplits && error > tolerance * size + negligible && pieces.TryDequeue(out var worst, out _);
            split++
        )
        {
            (total, size, error) = (total - worst.Value, size - Math.Abs(worst.Value), error - worst.Error);
            Add(worst.From, (worst.From + worst.To) / 2);
            Add((worst.From + worst.To) / 2, worst.To);
        }

        return total;

        void Add(double from, double to)
        {
            if (to > from)
            {
                var piece = Rule(function, from, to);
                (total, size, error) = (total + piece.Value, size + Math.Abs(piece.Value), error + piece.Error);
                pieces.Enqueue(piece, -piece.Error);
            }
        }
    }

    /// <summary>
    /// The integral from a point out to infinity on the side of <paramref name="step"/>, to be added to
    /// <paramref name="body"/>.
    /// </summary>
    public static double Tail(Func<double, double> function, double from, double step, double body)
    {
        double total = 0,
            previous = double.NaN,
            previousRatio = double.NaN;
        for (; Math.Abs(step) < 1e290; from += step, step *= 2)
        {
            double piece = Integrate(function, [Math.Min(from, from + step), Math.Max(from, from + step)], 1e-9),
                ratio = piece / previous;
            total += piece;
            if (
                !double.IsFinite(total)
                || (Math.Abs(piece) <= 1e-17 * Math.Abs(total + body) && (piece == 0 || ratio < 1))
            )
            {
                break;
            }

            // Under a power law the pieces form a geometric series, which may fall too slowly to be added up.
            if (ratio < 1 && Math.Abs(ratio - previousRatio) < 1e-13)
            {
                return total + piece * ratio / (1 - ratio);
            }

            (previous, previousRatio) = (piece, ratio);
        }

        return total;
    }

    private static Piece Rule(Func<double, double> function, double from, double to)
    {
        double half = (to - from) / 2,
            middle = from + half,
            kronrod = 0,
            gauss = 0;
        for (int i = 0; i < Nodes.Length; i++)
        {
            double value =
                Nodes[i] == 0
                    ? function(middle)
                    : function(middle - half * Nodes[i]) + function(middle + half * Nodes[i]);
            kronrod += KronrodWeights[i] * value;
            gauss += GaussWeights[i] * value;
        }

        return new Piece(from, to, kronrod * half, Math.Abs(kronrod - gauss) * half);
    }

    private sealed record Piece(double From, double To, double Value, double Error);
}
