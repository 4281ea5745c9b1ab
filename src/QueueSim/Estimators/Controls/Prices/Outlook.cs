using System.Runtime.CompilerServices;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// What is known before each customer's gap is drawn: when it is expected to start, and how many servers will be busy
/// in each bin after that. Nothing here may depend on that gap, or on the customer. Among many servers one customer
/// changes little, so a batch of rows may share the outlook of its first.
/// </summary>
internal sealed class Outlook(PriceTable table, bool mayBatch)
{
    private const int Lanes = Observer.Lanes;

    // A batch has a row for so many servers. Twice as many rows would begin to widen the windows' intervals.
    private const int ServersForARow = 24;
    private const int MostRows = 8;

    private readonly double[] ends = [.. table.Holding.Spans.Select((span, bin) => table.Holding.Edges[bin] + span)],
        perSpan = [.. table.Holding.Spans.Select(span => 1 / span)];
    private readonly double[] scratch = Column(),
        previous = Column(),
        factors = new double[Lanes],
        inverses = new double[Lanes];
    private readonly Slots cells = table.Grid.Slots;
    private int stride,
        nextBatch;

    /// <summary>The entries of a batch, in this block.</summary>
    public int Batch { get; private set; }

    /// <summary>The offered wait just after the previous arrival; below zero if a server was idle.</summary>
    public double[] Offered { get; } = Column();

    public double[] Rates { get; } = Column();

    public double[] Starts { get; } = Column();

    /// <summary>When it would come if the gap were the mean one, and the chance that it would then stay.</summary>
    public double[] Arrivals { get; } = Column();

    public double[] Staying { get; } = Column();

    /// <summary>
    /// How many will come and stay while it waits, and at what rate that number then falls, less the rate at which more
    /// come than on a mean day.
    /// </summary>
    public double[] Behind { get; } = Column();

    public double[] Thinning { get; } = Column();

    /// <summary>The cell of the start, and the two numbers from which its first points follow.</summary>
    public double[] Cells { get; } = Column();

    public double[] Lowest { get; } = Column();

    public double[] Fluid { get; } = Column();

    /// <summary>For each bin, the mean number of servers that earlier customers hold in it.</summary>
    public double[][] Busy { get; } = [.. Enumerable.Range(0, HoldingBins.Count).Select(_ => Column())];

    public static double[] Column() => new double[VisitBlock.MostEntries];

    public void Begin(PathGroup group)
    {
        for (int lane = 0; lane < Lanes; lane++)
        {
            factors[lane] = Math.Max(group[lane].RateFactors[0] / table.MeanFactor, 1e-9);
            inverses[lane] = 1 / factors[lane];
        }
    }

    /// <summary>Takes what only the servers can tell, before a row is served.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Take<T>(ReadOnlySpan<double> releases, VisitBlock visits, int row)
        where T : struct, ILanes<T>
    {
        if (row == 0)
        {
            // Of many servers in order, every few are enough to count the busy well within the root of their number.
            int servers = releases.Length / Lanes;
            stride = (int)Math.Ceiling(Math.Sqrt(servers) / 4);
            (Batch, nextBatch) = (Math.Clamp(servers / ServersForARow, 1, mayBatch ? MostRows : 1) * Lanes, 0);
            FindRates<T>(visits);
        }

        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T last = T.Load(in previous[0], row + lane),
                offered = T.Min(T.Load(in releases[0], lane) - last, T.Create(table.Patience.Longest));
            offered.Store(ref Offered[0], row + lane);
            if (row == nextBatch)
            {
                T.Max(last + offered, T.Load(in Arrivals[0], row + lane)).Store(ref Starts[0], row + lane);
                Count<T>(releases, lane, row + lane);
            }
        }

        nextBatch += row == nextBatch ? Batch : 0;
    }

    /// <summary>Steps through the vectors of the batches' first rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextFirst<T>(int entry)
        where T : struct, ILanes<T> => entry + T.Count + ((entry + T.Count) % Lanes == 0 ? Batch - Lanes : 0);

    /// <summary>Works out the rest, once the block has been served.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Complete<T>(int entries)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < entries; i = NextFirst<T>(i))
        {
            T start = T.Load(in Starts[0], i),
                wait = T.Max(start - T.Load(in Arrivals[0], i), T.Create(0)),
                rate = T.Load(in Rates[0], i),
                cell = cells.Of(start);
            var (step, staying, once, _) = table.Patience.StepOf(wait, ref scratch[i]);
            var (usual, _, lowest, fluid) = Whole.Rows(table.Cells, cell, ref Cells[i]);
            T excess = usual * (T.Load(in factors[0], i & (Lanes - 1)) - T.Create(1));
            for (int member = i; member < Math.Min(i + Batch, entries); member += Lanes)
            {
                staying.Store(ref Staying[0], member);
            }

            (rate * T.MultiplyAdd(staying, wait - step, once)).Store(ref Behind[0], i);
            (rate * (T.Create(1) - staying) * T.Create(0.5) - excess).Store(ref Thinning[0], i);
            cell.Store(ref Cells[0], i);
            lowest.Store(ref Lowest[0], i);
            fluid.Store(ref Fluid[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindRates<T>(VisitBlock visits)
        where T : struct, ILanes<T>
    {
        for (int i = 0, entries = visits.Count; i < entries; i += T.Count)
        {
            T time = T.Load(in visits.Previous[0], i);
            time &= T.Greater(T.Create(double.PositiveInfinity), time);
            var (rate, gap, _, _) = Whole.Rows(table.Cells, cells.Of(time), ref scratch[i]);
            time.Store(ref previous[0], i);
            (rate * T.Load(in factors[0], i & (Lanes - 1))).Store(ref Rates[0], i);
            T.MultiplyAdd(gap, T.Load(in inverses[0], i & (Lanes - 1)), time).Store(ref Arrivals[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Count<T>(ReadOnlySpan<double> releases, int lane, int entry)
        where T : struct, ILanes<T>
    {
        T zero = T.Create(0),
            never = T.Create(double.PositiveInfinity),
            before = zero,
            start = T.Load(in Starts[0], entry);
        int step = stride;
        for (int bin = 0; bin < HoldingBins.Count; bin += 4)
        {
            T a = zero,
                b = zero,
                c = zero,
                d = zero;
            T endA = T.Create(ends[bin]),
                endB = T.Create(ends[bin + 1]),
                endC = T.Create(ends[bin + 2]),
                endD = T.Create(ends[bin + 3]);
            for (int at = step / 2 * Lanes + lane; at < releases.Length; at += step * Lanes)
            {
                T time = T.Load(in releases[0], at),
                    left = T.Max(time - start, zero) & T.Greater(never, time);
                (a, b) = (a + T.Min(left, endA), b + T.Min(left, endB));
                (c, d) = (c + T.Min(left, endC), d + T.Min(left, endD));
            }

            ((a - before) * T.Create(step * perSpan[bin])).Store(ref Busy[bin][0], entry);
            ((b - a) * T.Create(step * perSpan[bin + 1])).Store(ref Busy[bin + 1][0], entry);
            ((c - b) * T.Create(step * perSpan[bin + 2])).Store(ref Busy[bin + 2][0], entry);
            ((d - c) * T.Create(step * perSpan[bin + 3])).Store(ref Busy[bin + 3][0], entry);
            before = d;
        }
    }
}
