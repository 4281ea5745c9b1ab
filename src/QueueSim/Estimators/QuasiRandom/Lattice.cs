using System.Collections.Concurrent;
using System.Numerics;

namespace QueueSim.Estimators.QuasiRandom;

/// <summary>
/// The generating vector of a rank-1 lattice, whose point k has the coordinates k z / size, modulo 1.
/// </summary>
/// <param name="Generators">A z for each of the leading dimensions.</param>
/// <param name="Candidates">Every z that visits all the points.</param>
internal sealed record Lattice(int[] Generators, int[] Candidates)
{
    private const int Dimensions = 96;

    private static readonly ConcurrentDictionary<int, Lattice> Built = new();

    public static Lattice OfSize(int size) => Built.GetOrAdd(size, Build);

    /// <summary>
    /// Component by component (Sloan, Kuo and Joe 2002): each z is the one that, with those before it, gives the least
    /// worst-case error in a Sobolev space whose later dimensions matter less.
    /// </summary>
    private static Lattice Build(int size)
    {
        int[] candidates =
        [
            .. Enumerable.Range(1, Math.Max(size / 2, 1)).Where(z => BigInteger.GreatestCommonDivisor(z, size).IsOne),
        ];
        double[] kernel = [.. Enumerable.Range(0, size).Select(k => (double)k / size).Select(x => x * x - x + 1.0 / 6)];
        double[] products = [.. kernel.Select(_ => 1.0)];
        int[] generators = new int[Dimensions];
        for (int dimension = 0; dimension < Dimensions; dimension++)
        {
            int z = generators[dimension] = candidates.MinBy(candidate => Error(candidate, kernel, products));
            for (int k = 0; k < size; k++)
            {
                products[k] *= 1 + kernel[k * z % size] * 4 / (4 + dimension);
            }
        }

        return new(generators, candidates);
    }

    private static double Error(int z, double[] kernel, double[] products)
    {
        double sum = 0;
        for (int k = 0, at = 0; k < kernel.Length; k++, at = at + z < kernel.Length ? at + z : at + z - kernel.Length)
        {
            sum += products[k] * kernel[at];
        }

        return sum;
    }
}
