using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// The expected sum of a power of some draws, split into what a run can count on meeting and what it may well not.
/// </summary>
/// <param name="Seen">The sum over the usual draws.</param>
/// <param name="Squares">The sum of those terms' squares.</param>
/// <param name="Count">How many those are.</param>
/// <param name="Unseen">The sum over the rare ones.</param>
/// <param name="IsHeavy">Whether a law's tail is heavier than any exponential.</param>
/// <param name="HasVariance">Whether the terms have a finite variance.</param>
internal readonly record struct TailSplit(
    double Seen,
    double Squares,
    double Count,
    double Unseen,
    bool IsHeavy,
    bool HasVariance
)
{
    // One run in twenty meets no value beyond the quantile that leaves this many expected.
    private const double ExpectedBeyond = 3;

    // A law is read at the middles of slices whose chances fall by this much in the logarithm, down to about 1e-15.
    private const double Step = 0.5;
    private const int Slices = 68;

    private static readonly ConditionalWeakTable<Distribution, double[]> Tails = [];

    public static TailSplit None => new(0, 0, 0, 0, IsHeavy: false, HasVariance: true);

    public static TailSplit Of(Law? law, double draws, int power)
    {
        if (law is null)
        {
            return None;
        }

        double seen = 0,
            squares = 0,
            count = 0,
            unseen = 0;
        double[] values =
            law.Sequence is null && law.Distribution.TailIndex > power
                ? Tails.GetValue(law.Distribution, ReadTail)
                : [];
        for (int slice = 0; slice < values.Length; slice++)
        {
            double beyond = draws * Math.Exp(-Step * slice),
                expected = beyond * (1 - Math.Exp(-Step)),
                cost = Math.Pow(values[slice], power);
            (seen, squares, count, unseen) =
                beyond > ExpectedBeyond
                    ? (seen + expected * cost, squares + expected * cost * cost, count + expected, unseen)
                    : (seen, squares, count, unseen + expected * (law.IsConstant && draws > ExpectedBeyond ? 0 : cost));
        }

        return new(
            seen,
            squares,
            count,
            unseen,
            law.Distribution.TiltLimit == 0,
            law.Distribution.TailIndex > 2 * power
        );
    }

    /// <summary>Both sets of draws together.</summary>
    public TailSplit With(TailSplit other) =>
        Beside(other) with
        {
            Unseen = Unseen + other.Unseen,
            IsHeavy = IsHeavy || other.IsHeavy,
            HasVariance = HasVariance && other.HasVariance,
        };

    /// <summary>This tail alone, set against all that is seen of both.</summary>
    public TailSplit Beside(TailSplit other) =>
        this with
        {
            Seen = Seen + other.Seen,
            Squares = Squares + other.Squares,
            Count = Count + other.Count,
        };

    /// <summary>
    /// The unseen part as a share of the seen. One that is small beside the noise of what was seen is in the standard
    /// error already, and controls that hold the draws' moments make up for a larger one.
    /// </summary>
    public double Share(bool isCorrected)
    {
        double noise = Math.Sqrt(Math.Max(Squares - Seen * Seen / Count, 0));
        double covered =
            isCorrected && HasVariance ? 3 * noise
            : IsHeavy ? 0
            : noise;
        return Seen > 0 && Unseen > covered ? Unseen / Seen : 0;
    }

    private static double[] ReadTail(Distribution law)
    {
        double[] values = new double[Slices];
        for (int slice = 0; slice < Slices; slice++)
        {
            values[slice] = 1 - Math.Exp(-Step * (slice + 0.5));
        }

        law.Transform(values);
        return values;
    }
}
