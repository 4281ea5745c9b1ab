using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// Inversion of any law at the cost of one short polynomial. The leading bits of the tail probability min(u, 1 − u)
/// pick a row, so rows shrink towards the tails as fast as the quantile steepens.
/// </summary>
/// <remarks>
/// A row is fitted when first hit, so a short run pays for little. Until then it holds NaNs, and so does a row with a
/// jump or a bend. A row that another thread is still writing also gives NaN, and the slow path then returns the very
/// value that the row will.
/// </remarks>
internal sealed class QuantileTable
{
    private const int TermsLog2 = 3,
        Terms = 1 << TermsLog2,
        Group = 8,
        Chunk = 64,
        Octaves = 100;

    // Sixteen rows to each of the first 32 octaves of each tail. One more row stays NaN, for whatever lies beyond.
    private const int RowBits = 4,
        Shift = 52 - RowBits,
        RowsLog2 = 10,
        Rows = 1 << RowsLog2;
    private const long LastBelowHalf = 0x3FE0000000000000 - 1;

    private readonly Distribution law;
    private readonly double minimum,
        maximum,
        accuracy;
    private readonly double[] coefficients = new double[(Rows + 1) * Terms];
    private readonly bool[] tried = new bool[Rows];
    private readonly Interpolant?[] octaves = new Interpolant[2 * Octaves];

    /// <summary>
    /// The error in u is at most <paramref name="accuracy"/> times the tail probability, or else rounding.
    /// </summary>
    public QuantileTable(Distribution law, double accuracy)
    {
        (this.law, minimum, maximum, this.accuracy) = (law, law.Minimum, law.Maximum, accuracy);
        Array.Fill(coefficients, double.NaN);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Transform(Span<double> uniforms)
    {
        for (int i = 0; i < uniforms.Length; )
        {
            if (uniforms.Length - i >= Group)
            {
                i += WideLanes.IsFast ? FastRun<WideLanes>(uniforms[i..]) : FastRun<PortableLanes>(uniforms[i..]);
            }

            for (int end = Math.Min(uniforms.Length, i + Group); i < end; i++)
            {
                uniforms[i] = FromRow(uniforms[i]) is var x && x >= minimum && x <= maximum ? x : Slowly(uniforms[i]);
            }
        }
    }

    /// <summary>
    /// The quantile with so much probability below it, or above it. Slower than a row, but it reaches further.
    /// </summary>
    public double AtTail(double tail, bool upper)
    {
        long octave = (LastBelowHalf - BitConverter.DoubleToInt64Bits(tail)) >> 52;
        return octave is < 0 or >= Octaves
            ? Exact(tail, upper)
            : (octaves[2 * octave + (upper ? 1 : 0)] ??= FitOctave((int)octave, upper)).At(tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (ulong Row, double Offset) Locate(double u)
    {
        double tail = double.MinNative(u, 1 - u);
        long bits = BitConverter.DoubleToInt64Bits(tail);
        ulong row = ((ulong)(LastBelowHalf - bits) >> Shift) * 2 + (BitConverter.DoubleToUInt64Bits(0.5 - u) >> 63);
        return (row, tail - BitConverter.Int64BitsToDouble(bits & (-1L << Shift)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Horner(ref double row, double t)
    {
        double sum = Math.FusedMultiplyAdd(Unsafe.Add(ref row, 7), t, Unsafe.Add(ref row, 6));
        sum = Math.FusedMultiplyAdd(sum, t, Unsafe.Add(ref row, 5));
        sum = Math.FusedMultiplyAdd(sum, t, Unsafe.Add(ref row, 4));
        sum = Math.FusedMultiplyAdd(sum, t, Unsafe.Add(ref row, 3));
        sum = Math.FusedMultiplyAdd(sum, t, Unsafe.Add(ref row, 2));
        sum = Math.FusedMultiplyAdd(sum, t, Unsafe.Add(ref row, 1));
        return Math.FusedMultiplyAdd(sum, t, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FromRow(double u) =>
        Locate(u) is (< Rows and var row, var offset) ? Horner(ref coefficients[row * Terms], offset) : double.NaN;

    // The same sums as FromRow, a vector at a time. It stops at the first vector that needs the slow path, and returns
    // how far it came.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    [SkipLocalsInit]
    private int FastRun<T>(Span<double> uniforms)
        where T : struct, ILanes<T>
    {
        ref double table = ref MemoryMarshal.GetArrayDataReference(coefficients),
            first = ref MemoryMarshal.GetReference(uniforms);
        ref ulong offsets = ref MemoryMarshal.GetReference(stackalloc ulong[Chunk]);
        T low = T.Create(minimum),
            high = T.Create(maximum),
            one = T.Create(1),
            half = T.Create(0.5),
            ones = T.FromBits(ulong.MaxValue);
        int whole = uniforms.Length & -T.Count;
        for (int start = 0; start < whole; start += Chunk)
        {
            // The rows are found in a pass of their own: reading a lane straight after storing its vector can stall.
            int end = Math.Min(whole, start + Chunk);
            for (int i = start; i < end; i += T.Count)
            {
                T u = T.Load(in first, i),
                    row = ((T.AddBits(half, T.Min(u, one - u) ^ ones) >>> Shift) << 1) | ((half - u) >>> 63);
                T inTable = T.Same((row >>> RowsLog2) | one, one);
                (T.Select(inTable, row, T.FromBits(Rows)) << TermsLog2).Store(
                    ref Unsafe.As<ulong, double>(ref offsets),
                    i - start
                );
            }

            for (int i = start; i < end; i += T.Count)
            {
                T u = T.Load(in first, i),
                    tail = T.Min(u, one - u),
                    t = tail - (tail & (ones << Shift));
                var (c4, c5, c6, c7) = T.LoadRows(in Unsafe.Add(ref table, 4), in Unsafe.Add(ref offsets, i - start));
                T x = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(c7, t, c6), t, c5), t, c4);
                var (c0, c1, c2, c3) = T.LoadRows(in table, in Unsafe.Add(ref offsets, i - start));
                x = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(x, t, c3), t, c2), t, c1), t, c0);
                if (T.Any((T.Same(x, x) ^ ones) | T.Greater(low, x) | T.Greater(x, high)))
                {
                    return i;
                }

                x.Store(ref first, i);
            }
        }

        return whole;
    }

    private double Slowly(double u)
    {
        var (row, offset) = Locate(u);
        if (row >= Rows)
        {
            return law.Quantile(u);
        }

        double tail = Math.Min(u, 1 - u);
        if (!Volatile.Read(ref tried[row]))
        {
            FitRow(coefficients.AsSpan((int)row * Terms, Terms), tail - offset, upper: u > 0.5);
            Volatile.Write(ref tried[row], true);
        }

        double x = FromRow(u);
        return x >= minimum && x <= maximum ? x : AtTail(tail, upper: u > 0.5);
    }

    // The nodes include both ends, so neighbouring rows meet.
    private void FitRow(Span<double> row, double start, bool upper)
    {
        double width = Math.ScaleB(1, Math.ILogB(start) - RowBits);
        double[] nodes = new double[Terms],
            fit = new double[Terms];
        for (int j = 0; j < Terms; j++)
        {
            nodes[j] = start + width * (1 - double.CosPi(j / (Terms - 1.0))) / 2 - start;
            fit[j] = AtTail(start + nodes[j], upper);
        }

        double slope = Math.Min(Math.Abs(fit[1] - fit[0]), Math.Abs(fit[^1] - fit[^2])) / nodes[1];
        double allowed = Allowed(start, start + width, fit[0], fit[^1], slope);

        // Divided differences, and then Newton's form multiplied out.
        for (int order = 1; order < Terms; order++)
        {
            for (int j = Terms - 1; j >= order; j--)
            {
                fit[j] = (fit[j] - fit[j - 1]) / (nodes[j] - nodes[j - order]);
            }
        }

        for (int node = Terms - 2; node > 0; node--)
        {
            for (int j = node; j < Terms - 1; j++)
            {
                fit[j] -= nodes[node] * fit[j + 1];
            }
        }

        for (int j = 1; j < Terms; j++)
        {
            double tail = start + (nodes[j - 1] + nodes[j]) / 2;
            if (!(Math.Abs(Horner(ref fit[0], tail - start) - AtTail(tail, upper)) <= allowed))
            {
                return;
            }
        }

        for (int j = 0; j < Terms; j++)
        {
            row[j] = fit[j];
        }
    }

    private Interpolant FitOctave(int octave, bool upper) =>
        new(
            tail => Exact(tail, upper),
            Math.ScaleB(0.25, -octave),
            Math.ScaleB(0.5, -octave),
            Allowed,
            splitsLeft: Math.Max(2, 14 - octave)
        );

    private double Allowed(double from, double to, double least, double greatest, double slope) =>
        slope * (accuracy * from + 2e-15) + (slope > 0 ? 2e-15 : 3e-16) * Math.Max(Math.Abs(least), Math.Abs(greatest));

    private double Exact(double tail, bool upper) => upper ? law.SurvivalQuantile(tail) : law.Quantile(tail);
}
