using System.Runtime.CompilerServices;

namespace QueueSim.Numerics.Vectors;

/// <summary>Whole numbers in the lanes of a vector.</summary>
internal static class Whole
{
    // From here on, doubles are a whole unit apart, on both sides.
    private const double Shift = 3L << 51;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Nearest<T>(T x)
        where T : struct, ILanes<T> => x + T.Create(Shift) - T.Create(Shift);

    /// <summary>The bits of the integers, for whole numbers from 0 to 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Bits<T>(T whole)
        where T : struct, ILanes<T> => (whole + T.Create(Shift)) & T.FromBits(uint.MaxValue);

    /// <summary>Reads a row of four from a table for each lane.</summary>
    /// <param name="table">The rows, one after another.</param>
    /// <param name="rows">Whole numbers, each of which must name a row.</param>
    /// <param name="scratch">Room for a vector.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (T First, T Second, T Third, T Fourth) Rows<T>(double[] table, T rows, ref double scratch)
        where T : struct, ILanes<T>
    {
        (Bits(rows) << 2).Store(ref scratch, 0);
        return T.LoadRows(in table[0], in Unsafe.As<double, ulong>(ref scratch));
    }
}
