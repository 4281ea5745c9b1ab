using System.Runtime.CompilerServices;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// The chance of staying through a wait, as a step function with 64 steps to each doubling, and its first two
/// integrals. They are exact for a patience that is rounded up to the next step, so controls that use them have mean
/// zero exactly, whatever its law.
/// </summary>
internal sealed class PatienceTable
{
    private const int DroppedBits = 46;
    private const ulong Fraction = (1UL << DroppedBits) - 1;

    // The steps reach this many doublings to either side of a typical wait.
    private const int Doublings = 12;

    // Four numbers for each step: its start, the chance, and the two integrals up to its start.
    private readonly double[] rows = new double[4 * ((2 * Doublings << (52 - DroppedBits)) + 2)];
    private readonly ulong firstBits;
    private readonly double first,
        second;

    /// <param name="patience">Its law; null if nobody leaves.</param>
    /// <param name="typical">The size of a wait.</param>
    public PatienceTable(Distribution? patience, double typical)
    {
        second = Math.ScaleB(1, Math.ILogB(typical) - Doublings);
        firstBits = BitConverter.DoubleToUInt64Bits(second) - (Fraction + 1);
        first = BitConverter.UInt64BitsToDouble(firstBits);
        double start = 0,
            chance = 1,
            once = 0,
            twice = 0;
        for (int step = 0; step < rows.Length / 4; step++)
        {
            double next = step == 0 ? 0 : BitConverter.UInt64BitsToDouble(firstBits + ((ulong)step << DroppedBits)),
                width = next - start;
            (twice, once) = (twice + width * (once + chance * width / 2), once + chance * width);
            (start, chance) = (next, patience?.Survival(next) ?? 1);
            (rows[4 * step], rows[4 * step + 1], rows[4 * step + 2], rows[4 * step + 3]) = (start, chance, once, twice);
        }

        Longest = start;
    }

    /// <summary>The start of the last step, which has no end.</summary>
    public double Longest { get; }

    /// <summary>For a wait of 0 or more.</summary>
    public (double Chance, double Once, double Twice) At(double wait)
    {
        ulong bits = BitConverter.DoubleToUInt64Bits(Math.Clamp(wait, first, Longest));
        var row = rows.AsSpan(4 * (int)((bits - firstBits) >> DroppedBits), 4);
        double past = wait - row[0];
        return (row[1], row[2] + row[1] * past, row[3] + past * (row[2] + row[1] * past / 2));
    }

    /// <summary>The start of each wait's step, the chance, and the integrals up to that start.</summary>
    /// <param name="wait">Waits of 0 or more.</param>
    /// <param name="scratch">Room for a vector.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (T Start, T Chance, T Once, T Twice) StepOf<T>(T wait, ref double scratch)
        where T : struct, ILanes<T>
    {
        T within = T.Min(T.Max(wait, T.Create(first)), T.Create(Longest));
        (T.AddBits(within, T.FromBits(0 - firstBits)) >>> DroppedBits << 2).Store(ref scratch, 0);
        return T.LoadRows(in rows[0], in Unsafe.As<double, ulong>(ref scratch));
    }

    /// <summary>Rounds times of patience up to the start of a step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T RoundUp<T>(T patience)
        where T : struct, ILanes<T>
    {
        T within = T.Min(T.Max(patience, T.Create(second)), T.Create(2 * Longest));
        return T.AddBits(within, T.FromBits(Fraction)) & T.FromBits(~Fraction) & T.Greater(patience, T.Create(0));
    }
}
