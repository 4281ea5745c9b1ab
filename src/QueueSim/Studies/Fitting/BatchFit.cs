using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Studies.Fitting;

/// <summary>Customers who come together: more equal timestamps than rounding alone would give.</summary>
/// <param name="Sizes">The sizes of batches, rising.</param>
/// <param name="Chances">The chance of each.</param>
/// <param name="Ties">The arrivals that have the timestamp of the one before.</param>
/// <param name="TiesByChance">As many as rounding would give.</param>
internal sealed record BatchFit(double[] Sizes, double[] Chances, int Ties, double TiesByChance)
{
    // With more batches than this in a tick, nearly every tick is taken and ties say nothing.
    private const double MostPerTick = 1.5;
    private const int LargestSeparated = 200;

    public Distribution Law { get; } = new DiscreteDistribution(Sizes, Chances);

    /// <summary>The variance of a count of customers over its mean.</summary>
    public double Dispersion => Law.Moment(2) / Law.Mean;

    /// <summary>Null if there are no batches to speak of.</summary>
    public static BatchFit? Find(double[] times, IReadOnlyList<Cell> cells, double tick)
    {
        Dictionary<int, int> sizes = [];
        double byChance = 0,
            perTick = 0;
        foreach (var cell in cells.Where(cell => cell.Count > 0))
        {
            int taken = 0;
            foreach (var (_, count) in Rounding.Ties(new ArraySegment<double>(times, cell.First, cell.Count)))
            {
                sizes[count] = sizes.GetValueOrDefault(count) + 1;
                taken++;
            }

            double ticks = Math.Max(1, cell.Length / tick);
            byChance +=
                tick > 0 ? cell.Count + ticks * Special.ExpM1(cell.Count * Special.Log1P(-1 / (ticks + 1e-9))) : 0;
            perTick += taken * BatchesPerTick(taken - 1, cell, tick);
        }

        int stamps = sizes.Values.Sum(),
            ties = times.Length - stamps;
        if (
            ties - byChance < Math.Max(3 + 3 * Math.Sqrt(Math.Max(0, byChance)), 0.005 * times.Length)
            || perTick / stamps > MostPerTick
        )
        {
            return null;
        }

        var chances = Separate(
                sizes.ToDictionary(pair => pair.Key, pair => (double)pair.Value / stamps),
                perTick / stamps
            )
            .Where(pair => pair.Value * stamps > 0.5)
            .OrderBy(pair => pair.Key)
            .ToArray();
        double total = chances.Sum(pair => pair.Value);
        decimal[] tidy = [.. chances.Select(pair => (decimal)Rounding.Tidy(pair.Value / total, 4))];
        tidy[Array.IndexOf(tidy, tidy.Max())] += 1 - tidy.Sum();
        return chances[^1].Key == 1
            ? null
            : new BatchFit(
                [.. chances.Select(pair => (double)pair.Key)],
                [.. tidy.Select(chance => (double)chance)],
                ties,
                byChance
            );
    }

    /// <summary>
    /// The times at which a cell's batches came. A tick that is taken holds one or more, so their number is drawn.
    /// </summary>
    public static double[] Epochs(double[] times, Cell cell, double tick, RandomStream random)
    {
        double[] stamps =
        [
            .. Rounding
                .Ties(new ArraySegment<double>(times, cell.First, cell.Count))
                .Select(run => times[cell.First + run.From]),
        ];
        double mean = BatchesPerTick(stamps.Length, cell, tick);
        if (mean == 0)
        {
            return stamps;
        }

        List<double> epochs = [];
        foreach (double stamp in stamps)
        {
            // The first batch comes at a truncated exponential place in the tick, and a Poisson process fills the rest.
            for (
                double place = -Math.Log(1 - random.NextUniform() * (1 - Math.Exp(-mean))) / mean;
                place < 1;
                place -= Math.Log(random.NextUniform()) / mean
            )
            {
                epochs.Add(stamp + place * tick);
            }
        }

        return [.. epochs];
    }

    private static double BatchesPerTick(int taken, Cell cell, double tick) =>
        -Math.Log(1 - Math.Min(0.99, taken * tick / cell.Length));

    /// <summary>
    /// A tick's count is a Poisson sum of batches. Panjer's recursion, run backwards, gives their law from that of the
    /// counts.
    /// </summary>
    private static Dictionary<int, double> Separate(Dictionary<int, double> counts, double perTick)
    {
        int largest = counts.Keys.Max();
        if (perTick < 1e-4 || largest > LargestSeparated)
        {
            return counts;
        }

        double empty = Math.Exp(-perTick);
        double Count(int size) => (1 - empty) * counts.GetValueOrDefault(size);
        Dictionary<int, double> batches = [];
        for (int size = 1; size <= largest; size++)
        {
            double joined = batches.Sum(part => part.Key * part.Value * Count(size - part.Key));
            batches[size] = (Count(size) / perTick - joined / size) / empty;
        }

        return batches;
    }
}
