using QueueSim.Numerics.Distributions;

namespace QueueSim.Model;

/// <summary>Makes the law of a sequence, without holding a long one in memory.</summary>
internal static class LongSequence
{
    // The sign, the exponent and the first 8 bits of the rest: values that share them are within 0.4% of each other.
    private const int BitsDropped = 44;

    public static Law LawOf(IReadOnlyList<double> values) =>
        new(values is Spool<double> ? Summary(values) : DiscreteDistribution.Empirical(values)) { Sequence = values };

    /// <summary>It has the values' mean and their ends, which are what the checks before a run read.</summary>
    private static DiscreteDistribution Summary(IReadOnlyList<double> values)
    {
        double least = values.Min(),
            most = values.Max();
        var bins = values
            .AggregateBy(
                value =>
                    value == least ? long.MinValue
                    : value == most ? long.MaxValue
                    : BitConverter.DoubleToInt64Bits(value) >> BitsDropped,
                (Sum: 0.0, Count: 0.0),
                (bin, value) => (bin.Sum + value, bin.Count + 1)
            )
            .ToList();
        return DiscreteDistribution.Weighted(
            [
                .. bins.Select(bin =>
                    bin.Key == long.MinValue ? least
                    : bin.Key == long.MaxValue ? most
                    : Math.Clamp(bin.Value.Sum / bin.Value.Count, least, most)
                ),
            ],
            [.. bins.Select(bin => bin.Value.Count)]
        );
    }
}
