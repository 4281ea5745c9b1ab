using System.Numerics;
using System.Runtime.CompilerServices;

namespace QueueSim.Numerics.Statistics;

/// <summary>
/// The means of a table's columns, and the sums of products of their deviations, kept as rows pass (Welford; Chan,
/// Golub and LeVeque).
/// </summary>
internal sealed class CoMoments
{
    // Only the lower triangle is kept, with each line padded to a whole number of the widest vectors.
    private const int Padding = 8;

    private readonly double[] means;
    private readonly double[] shift;
    private readonly double[] products;

    public CoMoments(int columns)
    {
        Columns = columns;
        means = new double[columns];
        shift = new double[columns + Padding];
        products = new double[StartOf(columns)];
    }

    public int Columns { get; }

    public long Count { get; private set; }

    /// <summary>The sum over the rows of the product of two columns' deviations from their means.</summary>
    public double this[int a, int b] => products[StartOf(Math.Max(a, b)) + Math.Min(a, b)];

    public double Mean(int column) => means[column];

    public void Add(ReadOnlySpan<double> row) => Absorb(row, 1);

    public void Merge(CoMoments other)
    {
        if (other.Count == 0)
        {
            return;
        }

        Absorb(other.means, other.Count);
        for (int i = 0; i < products.Length; i++)
        {
            products[i] += other.products[i];
        }
    }

    public void Clear()
    {
        Count = 0;
        Array.Clear(means);
        Array.Clear(products);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int StartOf(int line) =>
        Padding * (line / Padding + 1) * (line / Padding * Padding / 2 + line % Padding);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(ReadOnlySpan<double> row, long count)
    {
        double share = (double)count / (Count + count),
            weight = Count * share;
        Count += count;
        for (int a = 0; a < Columns; a++)
        {
            shift[a] = row[a] - means[a];
            means[a] += shift[a] * share;
        }

        for (int a = 0; a < Columns; a++)
        {
            var factor = Vector.Create(shift[a] * weight);
            ref double line = ref products[StartOf(a)];
            for (nuint b = 0; b <= (nuint)a; b += (nuint)Vector<double>.Count)
            {
                Vector
                    .FusedMultiplyAdd(factor, Vector.LoadUnsafe(ref shift[0], b), Vector.LoadUnsafe(ref line, b))
                    .StoreUnsafe(ref line, b);
            }
        }
    }
}
