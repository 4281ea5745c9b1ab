using System.Numerics;
using System.Runtime.CompilerServices;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// A path's features as they jump and drift, and for each product of two, the sum of its surprises. A surprise is what
/// a product gains by an event, times a number that has mean zero whatever came before. So each sum has mean zero.
/// </summary>
internal sealed class StateVector
{
    // Rows are padded to the widest vectors.
    private const int Padding = 8;

    private readonly Bend[] bends;
    private readonly int features,
        stride;
    private readonly double cap;
    private readonly double[] values,
        drifts,
        capped,
        frozen,
        frozenDrifts,
        moves,
        surprises,
        squares;
    private readonly Jump ofDraw;

    /// <param name="layout">The features.</param>
    /// <param name="cap">Features are cut off here, to keep the variances finite under heavy tails.</param>
    public StateVector(StateLayout layout, double cap)
    {
        (bends, features, this.cap) = ([.. layout.Bends], layout.Features, cap);
        stride = (features + Padding - 1) / Padding * Padding;
        values = new double[(layout.Length + Padding - 1) / Padding * Padding];
        (drifts, moves, capped, ofDraw) = (
            new double[values.Length],
            new double[values.Length],
            CreateRow(),
            CreateJump()
        );

        (frozen, frozenDrifts) = (CreateRow(), CreateRow());

        // The terms of the second order are added one by one, and are kept apart from those that go in by vectors.
        (surprises, squares) = (new double[features * stride], new double[features * values.Length]);
    }

    public double this[int feature] => Math.Clamp(values[feature], -cap, cap);

    public double SurprisesOf(int a, int b) =>
        surprises[a * stride + b]
        + surprises[b * stride + a]
        + (squares[a * values.Length + b] + squares[b * values.Length + a]);

    public double[] CreateRow() => new double[stride];

    public Jump CreateJump() => new(values.Length);

    public void Begin()
    {
        Array.Clear(values);
        Array.Clear(drifts);
        ClearSurprises();
        values[0] = 1;
    }

    public void ClearSurprises()
    {
        Array.Clear(surprises);
        Array.Clear(squares);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Move(Term[] terms, double amount)
    {
        foreach (var (index, factor) in terms)
        {
            values[index] += factor * amount;
        }
    }

    /// <summary>Changes the rate at which a quantity falls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Drain(Term[] terms, double rate)
    {
        foreach (var (index, factor) in terms)
        {
            drifts[index] -= factor * rate;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drift(double time)
    {
        for (int at = 0; at < values.Length; at += Vector<double>.Count)
        {
            (new Vector<double>(values, at) + new Vector<double>(drifts, at) * time).CopyTo(values, at);
        }
    }

    /// <summary>Brings the bends up to date with the sums that they read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Refresh()
    {
        foreach (ref readonly var bend in bends.AsSpan())
        {
            values[bend.Index] = bend.At(values[bend.Input]);
        }
    }

    /// <summary>Adds to a jump what it does to the bends, which must be up to date.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddBends(Jump jump)
    {
        foreach (ref readonly var bend in bends.AsSpan())
        {
            if (jump.Touches(bend.Input))
            {
                jump.Add(bend.Index, bend.At(values[bend.Input] + jump.Sizes[bend.Input]) - values[bend.Index]);
            }
        }
    }

    /// <summary>
    /// Keeps the state for <see cref="Gather"/>, since an event's effects may be reported before the event is.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Freeze()
    {
        Refresh();
        for (nuint at = 0; at < (nuint)stride; at += (nuint)Vector<double>.Count)
        {
            Capped(at).StoreUnsafe(ref frozen[0], at);
            Vector.LoadUnsafe(ref drifts[0], at).StoreUnsafe(ref frozenDrifts[0], at);
        }
    }

    /// <summary>Gathers a surprise of an event, at the frozen state.</summary>
    /// <param name="chance">The event.</param>
    /// <param name="surprise">Whether it came, less its chance.</param>
    /// <param name="lead">The same with each term times how far ahead it lay, for the drift until then.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Gather(Chance chance, double surprise, double lead)
    {
        chance.Surprise += surprise;
        ref double weights = ref chance.Weights[0];
        ref double value = ref frozen[0],
            drift = ref frozenDrifts[0];
        for (nuint at = 0; at < (nuint)stride; at += (nuint)Vector<double>.Count)
        {
            (
                Vector.LoadUnsafe(ref weights, at)
                + (Vector.LoadUnsafe(ref value, at) * surprise + Vector.LoadUnsafe(ref drift, at) * lead)
            ).StoreUnsafe(ref weights, at);
        }
    }

    /// <summary>Adds what an event has gathered to the products, and readies it for a new guess.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Chance chance)
    {
        AddRows(chance.Jump, chance.Jump.Sizes, chance.Share, chance.Weights);
        AddSquares(chance.Jump, chance.Share * chance.Surprise);
        chance.Jump.Clear();
        chance.Surprise = 0;
        for (int at = 0; at < stride; at += Vector<double>.Count)
        {
            Vector<double>.Zero.CopyTo(chance.Weights, at);
        }
    }

    /// <summary>Adds the surprises of a draw that moves a quantity by a multiple of itself.</summary>
    /// <param name="terms">The quantity.</param>
    /// <param name="scale">The multiple.</param>
    /// <param name="law">The draw's law.</param>
    /// <param name="excess">The draw less its mean.</param>
    /// <param name="square">The square of that, less its mean.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDraw(Term[] terms, double scale, in LawSurprises law, double excess, double square)
    {
        var jump = ofDraw;
        jump.Add(terms, scale);
        foreach (int index in jump.Touched)
        {
            moves[index] = jump.Sizes[index] * excess;
        }

        foreach (ref readonly var bend in bends.AsSpan())
        {
            if (jump.Touches(bend.Input))
            {
                // A parabola through a short, a longish and a very long draw.
                double from = values[bend.Input],
                    step = jump.Sizes[bend.Input],
                    low = -2 * law.Mean / 3,
                    middle = law.Deviation / 2,
                    high = 3 * law.Deviation,
                    atMiddle = bend.At(from + step * middle),
                    first = (atMiddle - bend.At(from + step * low)) / (middle - low),
                    second = (bend.At(from + step * high) - atMiddle) / (high - middle),
                    curvature = (second - first) / (high - low),
                    slope = first - curvature * (low + middle);
                jump.Add(bend.Index, slope);
                (values[bend.Index], moves[bend.Index]) = (bend.At(from), slope * excess + curvature * square);
            }
        }

        for (nuint at = 0; at < (nuint)stride; at += (nuint)Vector<double>.Count)
        {
            Capped(at).StoreUnsafe(ref capped[0], at);
        }

        AddRows(jump, moves, 1, capped);
        AddSquares(jump, square);
        jump.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<double> Capped(nuint at) =>
        Vector.MinNative(
            Vector.MaxNative(Vector.LoadUnsafe(ref values[0], at), Vector.Create(-cap)),
            Vector.Create(cap)
        );

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRows(Jump jump, double[] sizes, double share, double[] weights)
    {
        ref double weight = ref weights[0];
        foreach (int index in jump.Touched)
        {
            if (index < features)
            {
                ref double row = ref surprises[index * stride];
                var size = Vector.Create(share * sizes[index]);
                for (nuint at = 0; at < (nuint)stride; at += (nuint)Vector<double>.Count)
                {
                    (Vector.LoadUnsafe(ref row, at) + size * Vector.LoadUnsafe(ref weight, at)).StoreUnsafe(
                        ref row,
                        at
                    );
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddSquares(Jump jump, double surprise)
    {
        var touched = jump.Touched;
        double[] sizes = jump.Sizes;
        for (int first = 0; first < touched.Length; first++)
        {
            int a = touched[first];
            if (a < features)
            {
                var row = squares.AsSpan(a * values.Length);
                double size = surprise * sizes[a];
                row[a] += size * sizes[a] / 2;
                foreach (int b in touched[..first])
                {
                    row[b] += size * sizes[b];
                }
            }
        }
    }
}
