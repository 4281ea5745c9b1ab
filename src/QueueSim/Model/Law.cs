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

    /// <summary>
    /// For a service or a patience: the law of each stretch of the clock. <see cref="LawSchedule.ToLaw()"/> sets it.
    /// </summary>
    public LawSchedule? ByTime { get; internal init; }

    /// <summary>
    /// How many values it was fitted to; for a patience, how many gave up. Results then allow for the fit's error.
    /// </summary>
    public long? FittedTo { get; init; }

    /// <summary>The share of the values that <see cref="Scaled(double, double)"/> has raised to 0.</summary>
    internal double FlooredShare { get; init; }

    /// <summary>The laws that values are drawn from, each with its share: the stretches' if it goes by time.</summary>
    internal IEnumerable<(Law Law, double Share)> Parts => ByTime?.Values.Zip(ByTime.Shares) ?? [(this, 1)];

    /// <summary>Whether there is only one value.</summary>
    internal bool IsConstant => Distribution.Minimum == Distribution.Maximum;

    internal bool IsRandom => ByTime?.Values.Any(law => law.IsRandom) ?? (Sequence is null && !IsConstant);

    /// <summary>
    /// Whether the values are independent draws from <see cref="Distribution"/>, as formulas and most estimators
    /// assume.
    /// </summary>
    internal bool IsIndependent => IsConstant || (Sequence is null && Autocorrelation == 0 && ByTime is null);

    /// <summary>The law in which each value becomes value × multiplyBy + add, or 0 if that is more.</summary>
    /// <exception cref="ArgumentException">The factor is negative.</exception>
    public Law Scaled(double multiplyBy, double add = 0) => Scaled(multiplyBy, add, floor: 0);

    internal Law Scaled(double multiplyBy, double add, double floor)
    {
        if (ByTime is { } schedule)
        {
            return (
                schedule with
                {
                    Values = [.. schedule.Values.Select(law => law.Scaled(multiplyBy, add, floor))],
                }
            ).ToLaw();
        }

        var scaled = ScaledDistribution.Of(Distribution, multiplyBy, add, floor);
        bool isConstant = scaled.Minimum == scaled.Maximum;
        return this with
        {
            Distribution = scaled,
            Method = isConstant ? "inversion" : Method,
            Autocorrelation = isConstant ? 0 : Autocorrelation,
            GapCorrelation = isConstant ? 0 : GapCorrelation,
            Sequence = Sequence is null
                ? null
                : Spool<double>.Of(Sequence.Select(value => Math.Max(floor, multiplyBy * value + add))).Settled(),
            FlooredShare = Math.Max(
                FlooredShare,
                multiplyBy == 0 ? (add < floor ? 1 : 0)
                    : double.IsFinite(floor) ? Distribution.Cdf(Math.BitDecrement((floor - add) / multiplyBy))
                    : 0
            ),
        };
    }
}
