using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// Inversion of any law at the cost of one short polynomial. The leading bits of the tail probability min(u, 1 − u) pick a row,
/// so rows shrink towards the tails as fast as the quantile steepens.
/// </summary>
/// <remarks>
/// A row is fitted when first hit, so a short run pays for little. Until then it holds NaNs, and so does a row with a jump or a bend.
/// A row that another thread is still writing also gives NaN, and the slow path then returns the very value that the row will.
/// </remarks>
internal sealed class QuantileTable
{
    private const int Terms = 8, RowBits = 4, Shift = 52 - RowBits, FastOctaves = 32, Octaves = 100;
    private const int Rows = 2 * (FastOctaves << RowBits);
    private const long LastBelowHalf = 0x3FE0000000000000 - 1;

    private readonly Distribution law;
    private readonly double minimum, maximum, accuracy;
    private readonly double[] coefficients = new double[Rows * Terms];
    private readonly bool[] tried = new bool[Rows];
    private readonly Interpolant?[] octaves = new Interpolant[2 * Octaves];

    /// <summary>The error in u is at most <paramref name="accuracy"/> times the tail probability, or else rounding.</summary>
    public QuantileTable(Distribution law, double accuracy)
    {
        (this.law, minimum, maximum, this.accuracy) = (law, law.Minimum, law.Maximum, accuracy);
        Array.Fill(coefficients, double.NaN);
    }

    // Scalar on purpose: a row is one cache line, where vectors would need a gather for each term.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(Span<double> uniforms)
    {
        for (int i = FastRun(uniforms, 0); i < uniforms.Length; i = FastRun(uniforms, i + 1))
        {
            uniforms[i] = Slowly(uniforms[i]);
        }
    }

    /// <summary>The quantile with so much probability below it, or above it. Slower than a row, but it reaches further.</summary>
    public double AtTail(double tail, bool upper)
    {
        long octave = (LastBelowHalf - BitConverter.DoubleToInt64Bits(tail)) >> 52;
        return octave is < 0 or >= Octaves ? Exact(tail, upper) : (octaves[2 * octave + (upper ? 1 : 0)] ??= FitOctave((int)octave, upper)).At(tail);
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

    // Returns where it had to stop. With no call in it, the loop keeps everything in registers.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int FastRun(Span<double> uniforms, int start)
    {
        ref double table = ref MemoryMarshal.GetArrayDataReference(coefficients);
        double low = minimum, high = maximum;
        for (int i = start; (uint)i < (uint)uniforms.Length; i++)
        {
            var (row, offset) = Locate(uniforms[i]);
            if (row >= Rows)
            {
                return i;
            }

            double x = Horner(ref Unsafe.Add(ref table, (nuint)row * Terms), offset);
            if (!(x >= low && x <= high))
            {
                return i;
            }

            uniforms[i] = x;
        }

        return uniforms.Length;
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

        double x = Horner(ref coefficients[row * Terms], offset);
        return x >= minimum && x <= maximum ? x : AtTail(tail, upper: u > 0.5);
    }

    // The nodes include both ends, so neighbouring rows meet.
    private void FitRow(Span<double> row, double start, bool upper)
    {
        double width = Math.ScaleB(1, Math.ILogB(start) - RowBits);
        double[] nodes = new double[Terms], fit = new double[Terms];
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
        new(tail => Exact(tail, upper), Math.ScaleB(0.25, -octave), Math.ScaleB(0.5, -octave), Allowed, splitsLeft: Math.Max(2, 14 - octave));

    private double Allowed(double from, double to, double least, double greatest, double slope) =>
        slope * (accuracy * from / 2 + 2e-15) + (slope > 0 ? 2e-15 : 3e-16) * Math.Max(Math.Abs(least), Math.Abs(greatest));

    private double Exact(double tail, bool upper) => upper ? law.SurvivalQuantile(tail) : law.Quantile(tail);
}
