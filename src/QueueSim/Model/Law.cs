using QueueSim.Numerics.Distributions;

namespace QueueSim.Model;

/// <summary>Where a series of values, such as service times, comes from.</summary>
/// <param name="Distribution">
/// The law of one value. For a <see cref="Sequence"/>, that of a value picked from it at random.
/// </param>
public sealed record Law(Distribution Distribution)
{
    /// <summary>The name of the method that draws the values.</summary>
    public string Method { get; init; } = "inversion";

    /// <summary>Pearson's correlation between successive values.</summary>
    public double Autocorrelation { get; init; }

    /// <summary>For a service: Pearson's correlation with the gap before its customer's arrival.</summary>
    public double GapCorrelation { get; init; }

    /// <summary>Values that are used in turn, over and over, in place of random ones.</summary>
    public IReadOnlyList<double>? Sequence { get; init; }

    /// <summary>Whether there is only one value.</summary>
    internal bool IsConstant => Distribution.Minimum == Distribution.Maximum;

    internal bool IsRandom => Sequence is null && !IsConstant;

    /// <summary>
    /// Whether the values are independent draws from <see cref="Distribution"/>, as formulas and most estimators
    /// assume.
    /// </summary>
    internal bool IsIndependent => IsConstant || (Sequence is null && Autocorrelation == 0);
}
