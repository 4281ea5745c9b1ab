using System.Runtime.CompilerServices;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimation.RareInputs;

/// <summary>A law's upper half in slices, of which each has half the chance of the one before.</summary>
internal sealed class LawTail
{
    /// <summary>The last slice has a chance of 2^-47. A uniform's 53 bits could not fill a much smaller one.</summary>
    public const int Slices = 46;

    // An exponential tail rises by one mean for each factor e of rarity. The sample's own skewness is a fair guide to
    // a tail that rises up to this many times as fast.
    private const double OrdinarySlope = 2;

    // The slope of the ordinary values is read over this many slices: from the median to the last eighth.
    private const int OrdinarySlices = 2;

    // Draws rarer than one in 4,000 seldom come while the line from the last such draw is still there. Over a line of a
    // thousand customers, an offset of this many standard deviations outweighs the noise.
    private const int FirstVeryRare = 10;
    private const double MostOffset = 0.03;

    private static readonly ConditionalWeakTable<Distribution, LawTail> Known = [];

    private readonly double[] values = new double[Slices];

    private LawTail(double median, double end, Func<double, double> beyond)
    {
        Median = median;
        for (int slice = 0; slice < Slices; slice++)
        {
            bool isAtEnd = slice > 0 && values[slice - 1] >= end * (1 - 1e-6);
            values[slice] = isAtEnd ? values[slice - 1] : beyond(ChanceOf(slice));
        }

        double top = values[OrdinarySlices - 1],
            step = (top - Median) / OrdinarySlices;
        FirstUnusual = FirstAbove(_ => top);
        FirstOutlying = FirstAbove(slice => Median + OrdinarySlope * step * (slice + 2));
    }

    public double Median { get; }

    /// <summary>
    /// The first slice with values that seven draws in eight never reach; <see cref="Slices"/> if none.
    /// </summary>
    public int FirstUnusual { get; }

    /// <summary>
    /// The first slice that rises far faster than the ordinary values do; <see cref="Slices"/> if none.
    /// </summary>
    public int FirstOutlying { get; }

    /// <summary>A slice's largest value, so that no jump within it goes unnoticed.</summary>
    public double this[int slice] => values[slice];

    public static LawTail Of(Distribution law) =>
        Known.GetValue(law, key => new(key.Quantile(0.5), key.Maximum, key.SurvivalQuantile));

    /// <summary>The lower half instead, mirrored in the median.</summary>
    public static LawTail Mirrored(Distribution law)
    {
        double median = law.Quantile(0.5);
        return new(median, 2 * median - law.Minimum, chance => 2 * median - law.Quantile(chance));
    }

    /// <summary>The chance of a slice, which is also that of all beyond it.</summary>
    public static double ChanceOf(int slice) => Math.ScaleB(0.25, -slice);

    /// <summary>
    /// Whether a power of the draws owes so much of its mean to very rare ones that all the others lie to one side of
    /// it.
    /// </summary>
    public bool IsLopsided(int power)
    {
        double offset = 0,
            variance = 0;
        for (int slice = 0; slice < Slices; slice++)
        {
            double excess = Math.Pow(values[slice], power) - Math.Pow(Median, power);
            offset += slice >= Math.Max(FirstVeryRare, FirstOutlying) ? ChanceOf(slice) * excess : 0;
            variance += slice < FirstVeryRare ? ChanceOf(slice) * excess * excess : 0;
        }

        return offset > MostOffset * Math.Sqrt(variance);
    }

    private int FirstAbove(Func<int, double> limit)
    {
        int slice = OrdinarySlices;
        while (slice < Slices && !(values[slice] > limit(slice) * (1 + 1e-9)))
        {
            slice++;
        }

        return slice;
    }
}
