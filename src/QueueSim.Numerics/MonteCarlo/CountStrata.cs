using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>A stratum for each likely value of a count, and one for all that lie beyond.</summary>
internal sealed class CountStrata
{
    // The last stratum holds at most this much probability.
    private const double Unlikely = 1e-4;

    private readonly double[] weights;
    private readonly double rest;
    private readonly TruncatedDistribution? beyond;

    public CountStrata(Distribution count)
    {
        ArgumentNullException.ThrowIfNull(count);
        double top = count.SurvivalQuantile(Unlikely);
        Require.That(
            count.Minimum >= 0 && top <= 1e7,
            "count must be a law on the whole numbers from 0, and seldom above ten million."
        );
        weights = [.. Enumerable.Range(0, (int)top + 1).Select(n => count.Density(n))];
        rest = count.Survival(top);
        Require.That(
            count.IsDiscrete && Math.Abs(weights.Sum() + rest - 1) < 1e-9,
            "count must be a law on whole numbers."
        );
        beyond = rest > 1e-200 ? new TruncatedDistribution(count, min: top + 1) : null;
    }

    /// <summary>The count that stands for the last stratum in one run.</summary>
    public double DrawLast(IUniformSource source) => beyond?.Sample(source) ?? weights.Length - 1;

    /// <summary>The weighted sums of the outputs for the counts 0, 1, 2, ..., and of their squares.</summary>
    public (double Sum, double Squares) Weigh(double last, IEnumerable<double> outputs)
    {
        double sum = 0,
            squares = 0;
        using var sequence = outputs.GetEnumerator();
        for (int n = 0; n <= last; n++)
        {
            Require.That(sequence.MoveNext(), "The sequence of outputs ended before the count did; make it endless.");
            double weight =
                n < weights.Length ? weights[n]
                : n == last ? rest
                : 0;
            if (weight > 0)
            {
                sum += weight * sequence.Current;
                squares += weight * sequence.Current * sequence.Current;
            }
        }

        return (sum, squares);
    }
}
