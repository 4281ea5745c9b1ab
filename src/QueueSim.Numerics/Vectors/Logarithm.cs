using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QueueSim.Numerics.Vectors;

/// <summary>A logarithm that gives the same bits on every processor, which the runtime's does not.</summary>
internal static class Logarithm
{
    private const ulong OneBits = 0x3FF0000000000000,
        RootHalfBits = 0x3FE6A09E667F3BCD,
        ExponentMask = 0x7FFUL << 52;
    private const double Ln2 = 0.6931471805599453,
        TwoTo52 = 1L << 52;

    /// <summary>Replaces each u in [0, 1) by factor · ln(1 − u).</summary>
    public static void OfComplements(Span<double> uniforms, double factor)
    {
        if (WideLanes.IsFast)
        {
            OfComplements<WideLanes>(uniforms, factor);
        }
        else
        {
            OfComplements<PortableLanes>(uniforms, factor);
        }
    }

    // Inlined into a small caller, a kernel would use up the compiler's budget, and its vector operations would become
    // calls.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal static void OfComplements<T>(Span<double> uniforms, double factor)
        where T : struct, ILanes<T>
    {
        ref double first = ref MemoryMarshal.GetReference(uniforms);
        var series = new Series<T>(factor);
        T one = T.Create(1);
        int i = 0;

        // The division and the polynomial are each slow to finish. Taking one vector's while the next one's starts
        // keeps the processor busy.
        if (uniforms.Length >= T.Count)
        {
            var (exponent, s) = Reduce(one - T.Load(in first, 0));
            for (; i <= uniforms.Length - 2 * T.Count; i += T.Count)
            {
                var next = Reduce(one - T.Load(in first, i + T.Count));
                series.Of(exponent, s).Store(ref first, i);
                (exponent, s) = next;
            }

            series.Of(exponent, s).Store(ref first, i);
            i += T.Count;
        }

        var spare = Vector512<double>.Zero;
        for (; i < uniforms.Length; i++)
        {
            var (exponent, s) = Reduce(one - T.Create(uniforms[i]));
            series.Of(exponent, s).Store(ref Unsafe.As<Vector512<double>, double>(ref spare), 0);
            uniforms[i] = spare.ToScalar();
        }
    }

    // With x = 2^e m and m in [√½, √2), ln m = 2 atanh s for s = (m − 1) / (m + 1).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Exponent, T S) Reduce<T>(T x)
        where T : struct, ILanes<T>
    {
        T shifted = T.AddBits(x, T.FromBits(OneBits - RootHalfBits));
        T exponent = ((shifted >>> 52) | T.Create(TwoTo52)) - T.Create(TwoTo52 + 1023);
        T power = shifted & T.FromBits(ExponentMask);
        return (exponent, (x - power) / (x + power));
    }

    /// <summary>
    /// A Chebyshev fit of 2 atanh(s) / s in s², with a factor multiplied into its coefficients beforehand.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly struct Series<T>(double factor)
        where T : struct, ILanes<T>
    {
        private readonly T ln2 = T.Create(factor * Ln2),
            c0 = T.Create(factor * 2),
            c1 = T.Create(factor * 0.666666666666667);
        private readonly T c2 = T.Create(factor * 0.39999999999899505),
            c3 = T.Create(factor * 0.2857142862597551),
            c4 = T.Create(factor * 0.22222211134792255);
        private readonly T c5 = T.Create(factor * 0.18182889125421714),
            c6 = T.Create(factor * 0.15331721596205322),
            c7 = T.Create(factor * 0.146164497305426);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public T Of(T exponent, T s)
        {
            T square = s * s,
                sum = T.MultiplyAdd(c7, square, c6);
            sum = T.MultiplyAdd(sum, square, c5);
            sum = T.MultiplyAdd(sum, square, c4);
            sum = T.MultiplyAdd(sum, square, c3);
            sum = T.MultiplyAdd(sum, square, c2);
            sum = T.MultiplyAdd(sum, square, c1);
            sum = T.MultiplyAdd(sum, square, c0);
            return T.MultiplyAdd(sum, s, exponent * ln2);
        }
    }
}
