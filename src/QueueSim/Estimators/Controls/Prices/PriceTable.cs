using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// For a service that starts in some cell of the day, the expected prices of a busy server in each bin of its holding
/// time. They depend on how many others are known to be busy then; those who have yet to come are a Poisson number.
/// </summary>
internal sealed class PriceTable
{
    private const int Bins = HoldingBins.Count;
    private const int MostPoints = 40;
    private const int MostStates = 4000;
    private const int MostCellsAhead = 64;
    private const int Line = 16;

    // The table spans this many standard deviations of the number inside, with more above the fluid level than below.
    private const double Deviations = 7;
    private const double ShareBelow = 0.45;

    // Gauss and Laguerre's rule, for the length of the next gap in mean gaps.
    private static readonly (double Gap, double Weight)[] Gaps =
    [
        (0.4157745568, 0.7110930099),
        (2.2942803603, 0.2785177336),
        (6.2899450829, 0.0103892565),
    ];

    private readonly AlignedArray<float> prices;

    public PriceTable(QueueModel model, double threshold, Windows? windows, int mostCells)
    {
        var station = model.Stations[0];
        int most = station.Servers.Most;
        Holding = new(station);
        Patience = new(station.ByClass[0].Patience?.Distribution, Holding.Mean / most);
        Grid = new(model, Holding.Mean, windows, mostCells);
        var factor = (model.Classes[0].Arrivals as PoissonArrivals)?.RateFactor?.Distribution;
        MeanFactor = factor?.Mean ?? 1;
        double spread = factor is null ? 0 : (factor.Quantile(0.84) - factor.Quantile(0.16)) / (2 * MeanFactor),
            width = Deviations * Math.Sqrt(most * (1 + spread * spread * most)) + 4;
        width = Math.Min(width + Patience.At(threshold).Once * most / Holding.Mean, MostStates / 2.0);
        Spacing = (int)Math.Ceiling(width / (MostPoints - 1));
        Points = (int)Math.Ceiling(width / Spacing) + 1;
        Cells = new double[4 * Grid.Count];

        // A price and its slope fill one line of the cache, if they are aligned.
        prices = new(Line * Grid.Count * Bins * Points);

        double[] fluid = FluidLevels();
        int states = (int)Math.Min(Math.Max(fluid.Max(), most) + 2 * width, MostStates);
        Fill(new(Patience, Holding.Mean, threshold, states), states, fluid, ShareBelow * width);
    }

    public HoldingBins Holding { get; }

    public PatienceTable Patience { get; }

    public DayGrid Grid { get; }

    public double MeanFactor { get; }

    /// <summary>How many numbers of others are tabulated for each cell and bin, and how far apart.</summary>
    public int Points { get; }

    public int Spacing { get; }

    /// <summary>
    /// A row of four for each cell: a rate that is never zero, its inverse, and the two numbers that
    /// <see cref="FirstPoint"/> needs.
    /// </summary>
    public double[] Cells { get; }

    /// <summary>
    /// For each cell, bin and point: the eight prices, and then their slopes in the number of others.
    /// </summary>
    public Span<Vector256<float>> Prices => MemoryMarshal.Cast<float, Vector256<float>>(prices.Span);

    /// <summary>The points follow the fluid, of whose busy servers an equal share is done in each bin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T FirstPoint<T>(T lowest, T busy, T done)
        where T : struct, ILanes<T> => Whole.Nearest(T.Max(lowest - busy * done, T.Create(0)));

    public static double ShareDone(int bin) => (bin + 0.5) / Bins;

    /// <summary>The number inside in each cell, if nothing were random.</summary>
    private double[] FluidLevels()
    {
        var (chance, waited, _) = Patience.At(Holding.Mean);
        double served = 1 + Grid.Width / Holding.Mean,
            left = 1 + Grid.Width * (1 - chance) / Math.Max(waited, Holding.Mean / MostStates),
            level = 0;
        double[] levels = new double[Grid.Count];
        for (int step = 0; step < Sweeps() * Grid.Count; step++)
        {
            int cell = step % Grid.Count,
                servers = Grid.Servers[cell];
            level += Grid.Rates[cell] * Grid.Width;
            levels[cell] = level =
                level < servers * served ? level / served : servers + (level - servers * served) / left;
        }

        return levels;
    }

    // A period is gone through until its start has been forgotten, for which some hundred holding times will do.
    private int Sweeps() => Grid.Repeats ? 1 + (int)Math.Ceiling(256 * Holding.Mean / (Grid.Count * Grid.Width)) : 1;

    private void Fill(ErlangSurrogate surrogate, int states, double[] fluid, double below)
    {
        double leastRate = Math.Max(Grid.Rates.Max() / 1000, 1e-100);
        int CellsTo(int bin) => (int)Math.Min(Math.Round(Holding.Middles[bin] / Grid.Width), MostCellsAhead);
        var ahead = new Vector256<float>[CellsTo(Bins - 1) + 1][];
        var kernels = new Kernel?[Bins];
        for (int steps = Sweeps() * Grid.Count, step = steps - 1; step >= 0; step--)
        {
            int cell = step % Grid.Count;
            var (rate, servers) = (Grid.Rates[cell], Grid.Servers[cell]);
            surrogate.StepBack(Grid.Width / 2, rate, servers);
            if (step < Grid.Count + ahead.Length)
            {
                surrogate.Price(rate, servers, ahead[step % ahead.Length] ??= new Vector256<float>[states]);
            }

            surrogate.StepBack(Grid.Width / 2, rate, servers);
            if (step > cell)
            {
                continue;
            }

            var (lowest, busy) = (Math.Min(fluid[cell], MostStates) - below, Math.Min(fluid[cell], servers));
            (Cells[4 * cell], Cells[4 * cell + 1]) = (Math.Max(rate, leastRate), 1 / Math.Max(rate, leastRate));
            (Cells[4 * cell + 2], Cells[4 * cell + 3]) = (lowest, busy);
            for (int bin = 0; bin < Bins; bin++)
            {
                double mean = ToCome((cell + 0.5) * Grid.Width + Holding.Middles[bin], bin);
                if (!(Math.Abs(mean - kernels[bin]?.Mean ?? 1) < 0.01))
                {
                    kernels[bin] = new(mean, Holding.Reach(bin));
                }

                kernels[bin]!.Apply(
                    ahead[Math.Min(step + CellsTo(bin), steps - 1) % ahead.Length],
                    (int)Math.Round(Math.Max(lowest - busy * ShareDone(bin), 0)),
                    Spacing,
                    Prices.Slice(2 * (cell * Bins + bin) * Points, 2 * Points)
                );
            }
        }
    }

    /// <summary>How many of those who come after a start are still being served at the middle of a bin.</summary>
    private double ToCome(double time, int bin)
    {
        double mean = 0;
        for (int back = 0; back <= bin; back++)
        {
            mean +=
                Holding.Fills[back]
                * (back < bin ? 1 : 0.5)
                * Grid.RateAt(time - (back < bin ? 1 : 0.9) * Holding.Middles[back]);
        }

        return Math.Min(mean, MostStates);
    }

    /// <summary>
    /// Averages prices over those to come, and over the next gap, each mean gap of which leaves fewer busy. The slope
    /// is that of the best line over the gaps.
    /// </summary>
    private sealed class Kernel
    {
        private const double Deviations = 4;
        private const int LongestGap = 6;

        private readonly float[] level,
            slope;
        private readonly int offset;

        public Kernel(double mean, double reach)
        {
            int least = (int)Math.Max(mean - Deviations * Math.Sqrt(mean), 0),
                greatest = (int)(mean + Deviations * Math.Sqrt(mean)) + 2;
            (Mean, offset) = (mean, least - LongestGap);
            (level, slope) = (new float[greatest - offset + 3], new float[greatest - offset + 3]);
            double chance = Special.PoissonTerm(least, mean);
            for (int count = least; count <= greatest; chance *= mean / ++count)
            {
                foreach (var (gap, weight) in Gaps)
                {
                    double place = count - offset + reach * (1 - gap);
                    for (int at = (int)place; at <= (int)place + 1; at++)
                    {
                        double share = chance * weight * (1 - Math.Abs(at - place));
                        level[at] += (float)share;
                        slope[at] += (float)(share * (1 - gap) / reach);
                    }
                }
            }
        }

        public double Mean { get; }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Apply(Vector256<float>[] prices, int first, int spacing, Span<Vector256<float>> pairs)
        {
            for (int point = 0; 2 * point < pairs.Length; point++)
            {
                Vector256<float> sum = default,
                    tilt = default;
                for (int at = 0, n = first + point * spacing + offset; at < level.Length; at++, n++)
                {
                    var price = prices[Math.Clamp(n, 0, prices.Length - 1)];
                    (sum, tilt) = (sum + level[at] * price, tilt + slope[at] * price);
                }

                (pairs[2 * point], pairs[2 * point + 1]) = (WithoutCrumbs(sum), WithoutCrumbs(tilt));
            }
        }

        // Some processors are very slow with numbers near the least that a float holds.
        private static Vector256<float> WithoutCrumbs(Vector256<float> prices) =>
            prices & Vector256.GreaterThan(Vector256.Abs(prices), Vector256.Create(1e-20f));
    }
}
