using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace QueueSim.Numerics.Vectors;

/// <summary>A logarithm that gives the same bits on every processor, which the runtime's does not.</summary>
internal static class Logarithm
{
    private const ulong OneBits = 0x3FF0000000000000, RootHalfBits = 0x3FE6A09E667F3BCD, FractionMask = (1UL << 52) - 1;
    private const double Ln2 = 0.6931471805599453, TwoTo52 = 1L << 52;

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

    // Inlined into a small caller, a kernel would use up the compiler's budget, and its vector operations would become calls.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    internal static void OfComplements<T>(Span<double> uniforms, double factor)
        where T : struct, ILanes<T>
    {
        ref double first = ref MemoryMarshal.GetReference(uniforms);
        T one = T.Create(1), scale = T.Create(factor);
        int i = 0;

        // The division and the polynomial are each slow to finish. Taking one vector's while the next one's starts keeps the processor busy.
        if (uniforms.Length >= T.Count)
        {
            var (exponent, s) = Reduce(one - T.Load(in first, 0));
            for (; i <= uniforms.Length - 2 * T.Count; i += T.Count)
            {
                var next = Reduce(one - T.Load(in first, i + T.Count));
                (scale * Finish(exponent, s)).Store(ref first, i);
                (exponent, s) = next;
            }

            (scale * Finish(exponent, s)).Store(ref first, i);
            i += T.Count;
        }

        var spare = Vector512<double>.Zero;
        for (; i < uniforms.Length; i++)
        {
            (scale * Of(one - T.Create(uniforms[i]))).Store(ref Unsafe.As<Vector512<double>, double>(ref spare), 0);
            uniforms[i] = spare.ToScalar();
        }
    }

    // With x = 2^e m and m in [√½, √2), ln m = 2 atanh s for s = (m − 1) / (m + 1). The polynomial is a Chebyshev fit in s².
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Of<T>(T x)
        where T : struct, ILanes<T>
    {
        var (exponent, s) = Reduce(x);
        return Finish(exponent, s);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Exponent, T S) Reduce<T>(T x)
        where T : struct, ILanes<T>
    {
        T shifted = T.AddBits(x, T.FromBits(OneBits - RootHalfBits));
        T exponent = ((shifted >>> 52) | T.Create(TwoTo52)) - T.Create(TwoTo52 + 1023);
        T m = T.AddBits(shifted & T.FromBits(FractionMask), T.FromBits(RootHalfBits));
        return (exponent, (m - T.Create(1)) / (m + T.Create(1)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Finish<T>(T exponent, T s)
        where T : struct, ILanes<T>
    {
        T square = s * s;
        T sum = T.MultiplyAdd(T.Create(0.146164497305426), square, T.Create(0.15331721596205322));
        sum = T.MultiplyAdd(sum, square, T.Create(0.18182889125421714));
        sum = T.MultiplyAdd(sum, square, T.Create(0.22222211134792255));
        sum = T.MultiplyAdd(sum, square, T.Create(0.2857142862597551));
        sum = T.MultiplyAdd(sum, square, T.Create(0.39999999999899505));
        sum = T.MultiplyAdd(sum, square, T.Create(0.666666666666667));
        sum = T.MultiplyAdd(sum, square, T.Create(2));
        return T.MultiplyAdd(exponent, T.Create(Ln2), sum * s);
    }
}
