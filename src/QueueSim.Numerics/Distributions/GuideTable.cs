using System.Numerics;
using System.Runtime.CompilerServices;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// Chen and Asau's search of cumulative probabilities, which notes where to start for each slice of (0, 1).
/// </summary>
internal sealed class GuideTable
{
    private readonly double[] cumulative;
    private readonly int[] starts;
    private readonly double slices;

    /// <summary>The last of the probabilities must be 1.</summary>
    public GuideTable(double[] cumulative)
    {
        this.cumulative = cumulative;

        // A power of two makes a slice's index exact. With many slices to a value, the search seldom takes a step.
        slices = BitOperations.RoundUpToPowerOf2(
            (uint)Math.Max(cumulative.Length, Math.Min(1 << 14, 64L * cumulative.Length))
        );
        starts = new int[(int)slices + 1];
        for (int slice = 0, i = 0; slice < starts.Length; slice++)
        {
            while (cumulative[i] < slice / slices)
            {
                i++;
            }

            starts[slice] = i;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstReaching(double u)
    {
        int i = starts[double.ConvertToIntegerNative<int>(u * slices)];
        while (cumulative[i] < u)
        {
            i++;
        }

        return i;
    }
}
