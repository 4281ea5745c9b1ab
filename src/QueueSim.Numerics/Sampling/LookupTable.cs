using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>
/// Table look-up: each index fills as many cells as its probability covers whole. The cells left over draw from the
/// remainders.
/// </summary>
internal sealed class LookupTable
{
    private readonly List<int> cells = [];
    private readonly DiscreteDistribution remainders;
    private readonly int size;

    public LookupTable(double[] probabilities)
    {
        size = Math.Max(10_000, 4 * probabilities.Length);
        for (int i = 0; i < probabilities.Length; i++)
        {
            cells.AddRange(Enumerable.Repeat(i, (int)(probabilities[i] * size)));
        }

        remainders = DiscreteDistribution.OfIndex(
            cells.Count < size ? Array.ConvertAll(probabilities, p => p * size % 1) : probabilities
        );
    }

    public int Next(IUniformSource source)
    {
        int cell = (int)(source.NextUniform() * size);
        return cell < cells.Count ? cells[cell] : (int)remainders.Sample(source);
    }
}
