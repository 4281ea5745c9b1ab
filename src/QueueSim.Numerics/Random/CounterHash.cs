using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Numerics.Random;

/// <summary>The generator: SplitMix64's output function (Steele, Lea and Flood 2014) applied to a counter.</summary>
internal static class CounterHash
{
    public const ulong Step = 0x9E3779B97F4A7C15;

    /// <summary>
    /// How many sequences <see cref="FillInterleaved"/> weaves together: a multiple of every vector width.
    /// </summary>
    public const int Ways = 8;

    private const ulong FirstFactor = 0xBF58476D1CE4E5B9;
    private const ulong SecondFactor = 0x94D049BB133111EB;
    private const ulong OneBits = 0x3FF0000000000000;

    // Taking this from a double in [1, 2) leaves an odd multiple of 2^-53.
    private const double AlmostOne = 1 - 1.0 / (1L << 53);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * FirstFactor;
        z = (z ^ (z >> 27)) * SecondFactor;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Uniform(ulong counter) =>
        BitConverter.UInt64BitsToDouble((Mix(counter) >> 12) | OneBits) - AlmostOne;

    public static void Fill(ulong key, long first, Span<double> uniforms)
    {
        ulong counter = key + (ulong)first * Step;
        int whole = uniforms.Length / Ways * Ways;
        Span<ulong> counters = stackalloc ulong[Ways];
        for (int way = 0; way < Ways; way++)
        {
            counters[way] = counter + (ulong)way * Step;
        }

        Weave(counters, unchecked(Ways * Step), uniforms[..whole]);
        for (int i = whole; i < uniforms.Length; i++)
        {
            uniforms[i] = Uniform(counter + (ulong)i * Step);
        }
    }

    /// <summary>Element i is the uniform of key i % 8 at position first + i / 8.</summary>
    public static void FillInterleaved(ReadOnlySpan<StreamKey> keys, long first, Span<double> uniforms)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(uniforms.Length % Ways, 0);
        Span<ulong> counters = stackalloc ulong[Ways];
        for (int way = 0; way < Ways; way++)
        {
            counters[way] = keys[way].Bits + (ulong)first * Step;
        }

        Weave(counters, Step, uniforms);
    }

    private static void Weave(ReadOnlySpan<ulong> counters, ulong stride, Span<double> uniforms)
    {
        if (WideLanes.IsFast)
        {
            Weave<WideLanes>(counters, stride, uniforms);
        }
        else
        {
            Weave<PortableLanes>(counters, stride, uniforms);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Weave<T>(ReadOnlySpan<ulong> counters, ulong stride, Span<double> uniforms)
        where T : struct, ILanes<T>
    {
        ref double output = ref MemoryMarshal.GetReference(uniforms);
        T step = T.FromBits(stride),
            first = T.FromBits(FirstFactor),
            second = T.FromBits(SecondFactor);
        T one = T.FromBits(OneBits),
            almostOne = T.Create(AlmostOne);
        for (int way = 0; way < Ways; way += T.Count)
        {
            T counter = T.Load(in MemoryMarshal.Cast<ulong, double>(counters)[0], way);

            // Each half of the mixing is slow to finish, so one vector's second half is done beside the next one's
            // first.
            T halfway = T.MultiplyBits(counter ^ (counter >>> 30), first);
            for (int i = way; i < uniforms.Length; i += Ways)
            {
                counter = T.AddBits(counter, step);
                T z = halfway ^ (halfway >>> 27),
                    next = counter ^ (counter >>> 30);
                z = T.MultiplyBits(z, second);
                halfway = T.MultiplyBits(next, first);
                ((((z ^ (z >>> 31)) >>> 12) | one) - almostOne).Store(ref output, i);
            }
        }
    }
}
