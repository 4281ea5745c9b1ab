using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>Adds up the priced surprises, for the whole measure and then for each window.</summary>
internal sealed class PricedSums(QueueModel model, double threshold, Windows? windows, Lazy<PriceTable> lazyTable)
    : Observer(Each * (1 + (windows?.Count ?? 0))),
        IReleaseReader
{
    private const int Rewards = 4;
    private const int Each = OwnSurprises.Count + 2 * Rewards;

    // A window feels the lines of those before it for a few holding times.
    private const double HoldingsRemembered = 3;
    private const int MostWindowsRemembered = 3;

    private readonly int windowCount = windows?.Count ?? 1;
    private readonly Vector256<float>[] priced = new Vector256<float>[(windows?.Count ?? 1) * Lanes];
    private readonly double[] own = new double[(windows?.Count ?? 1) * OwnSurprises.Count * Lanes];
    private PriceTable table = null!;
    private Outlook outlook = null!;
    private OwnSurprises surprises = null!;

    // For each batch and lane, in one bin: where its prices lie and go, and the factors of a price and of its slope.
    private readonly double[] sources = new double[VisitBlock.MostEntries],
        targets = new double[VisitBlock.MostEntries],
        levels = new double[VisitBlock.MostEntries],
        slopes = new double[VisitBlock.MostEntries];
    private readonly float[] narrowLevels = new float[VisitBlock.MostEntries],
        narrowSlopes = new float[VisitBlock.MostEntries];
    private readonly Slots slots = new(
        windows?.Width ?? 1,
        windows?.Count ?? 1,
        windows is { Repeats: true } ? windows.Span : 0
    );

    private static ReadOnlySpan<double> LaneNumbers => [0, 1, 2, 3, 4, 5, 6, 7];

    internal override double Cost => 2;

    public override void Begin(PathGroup paths)
    {
        table ??= lazyTable.Value;

        // A window has noise of its own, which hides that of batches. A lone measure would lose much of its gain.
        outlook ??= new(table, mayBatch: windows is not null);
        surprises ??= new(model, table, threshold, outlook);
        outlook.Begin(paths);
    }

    void IReleaseReader.Read(ReadOnlySpan<double> releases, VisitBlock visits, int row)
    {
        if (WideLanes.IsFast)
        {
            outlook.Take<WideLanes>(releases, visits, row);
        }
        else
        {
            outlook.Take<PortableLanes>(releases, visits, row);
        }
    }

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        if (WideLanes.IsFast)
        {
            Read<WideLanes>(visits, paths);
        }
        else
        {
            Read<PortableLanes>(visits, paths);
        }
    }

    public override void Finish(PathGroup paths)
    {
        for (int window = 0; window < windowCount; window++)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                var prices = priced[window * Lanes + lane];
                for (int column = 0; column < Each; column++)
                {
                    // A reward's own surprises come with its prices, so that one control does most of the work.
                    double sum =
                        column >= OwnSurprises.Count
                            ? prices[column - OwnSurprises.Count]
                            : own[(window * OwnSurprises.Count + column) * Lanes + lane]
                                + (column < Rewards ? prices[column] + prices[Rewards + column] : 0);
                    Add(column, lane, sum);
                    if (windows is not null)
                    {
                        Add(Each * (1 + window) + column, lane, sum);
                    }
                }
            }
        }

        Array.Clear(priced);
        Array.Clear(own);
    }

    internal override void Pause(PathGroup paths) => Finish(paths);

    internal override IEnumerable<int> ColumnsFor(int? window)
    {
        List<int> columns = [.. Enumerable.Range(Each * (1 + (window ?? -1)), Each)];
        double remembered = HoldingsRemembered * model.Stations[0].MeanWork(0) / (windows?.Width ?? 1);
        for (
            int back = 1;
            window is not null && back < Math.Min(Math.Min(remembered, MostWindowsRemembered) + 1, windowCount);
            back++
        )
        {
            if (window >= back || windows!.Repeats)
            {
                int earlier = (window.Value - back + windowCount) % windowCount;
                columns.AddRange(Enumerable.Range(Each * (2 + earlier) - Rewards, Rewards));
            }
        }

        return columns;
    }

    private void Read<T>(VisitBlock visits, PathGroup paths)
        where T : struct, ILanes<T>
    {
        outlook.Complete<T>(visits.Count);
        surprises.Find<T>(visits, paths.Counted);
        AddOwn<T>(visits.Count);
        for (int bin = 0; bin < HoldingBins.Count; bin++)
        {
            AddPrices(Weigh<T>(visits, bin));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddOwn<T>(int entries)
        where T : struct, ILanes<T>
    {
        const int Window = OwnSurprises.Count * Lanes;
        Span<long> windowOf = MemoryMarshal.Cast<double, long>(targets.AsSpan(0, T.Count));
        int batch = windowCount > 1 ? outlook.Batch : entries;
        for (int first = 0; first < entries; first += batch)
        {
            int end = Math.Min(first + batch, entries);
            for (int lane = 0; lane < Lanes; lane += T.Count)
            {
                T window = slots.Of(T.Load(in outlook.Arrivals[0], first + lane));
                Whole.Bits(window).Store(ref targets[0], 0);
                bool isShared = !T.Any(
                    T.Greater(window, T.Create(windowOf[0])) | T.Greater(T.Create(windowOf[0]), window)
                );
                for (int column = 0; column < OwnSurprises.Count; column++)
                {
                    ref double terms = ref surprises.Terms[column][0],
                        sums = ref own[column * Lanes + lane];
                    T sum = T.Load(in terms, first + lane);
                    for (int i = first + lane + Lanes; i < end; i += Lanes)
                    {
                        sum += T.Load(in terms, i);
                    }

                    if (isShared)
                    {
                        int at = (int)windowOf[0] * Window;
                        (T.Load(in sums, at) + sum).Store(ref sums, at);
                        continue;
                    }

                    sum.Store(ref levels[0], 0);
                    for (int path = 0; path < T.Count; path++)
                    {
                        Unsafe.Add(ref sums, (int)windowOf[path] * Window + path) += levels[path];
                    }
                }
            }
        }
    }

    /// <summary>
    /// A customer's surprise in a bin is the time that it holds a server there, less what was expected of its gap. The
    /// price is read where the outlook put it, and moved along its slope for the gap's real length and for the
    /// surprises of those before it in its batch. Gives the number of entries that it has written.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Weigh<T>(VisitBlock visits, int bin)
        where T : struct, ILanes<T>
    {
        var (holding, known, own) = (table.Holding, outlook, surprises);
        ref double busy = ref known.Busy[bin][0];
        T low = T.Create(holding.Edges[bin]),
            high = T.Create(holding.Edges[bin + 1]),
            fill = T.Create(holding.Fills[bin]),
            reach = T.Create(holding.Reach(bin)),
            middle = T.Create(holding.Middles[bin]),
            done = T.Create(PriceTable.ShareDone(bin)),
            gone = done * T.Create(holding.Mean),
            firstRow = T.Create(bin * table.Points),
            rows = T.Create(HoldingBins.Count * table.Points),
            spacing = T.Create(table.Spacing),
            perSpacing = T.Create(1.0 / table.Spacing),
            last = T.Create(table.Points - 1),
            perSpan = T.Create(1 / holding.Spans[bin]),
            zero = T.Create(0);
        ref double helds = ref own.Held[0],
            wrapUps = ref own.WrapUps[0],
            stayed = ref own.Stayed[0],
            stay = ref own.Stay[0],
            gaps = ref own.Gap[0],
            earliness = ref own.Earliness[0],
            bends = ref own.Bend[0];
        int written = 0;
        for (int i = 0, entries = visits.Count; i < entries; i = known.NextFirst<T>(i), written += T.Count)
        {
            T others =
                T.Load(in busy, i)
                + T.Load(in known.Behind[0], i)
                - gone * T.Load(in known.Thinning[0], i)
                - PriceTable.FirstPoint(T.Load(in known.Lowest[0], i), T.Load(in known.Fluid[0], i), done);
            others = T.Min(T.Max(others, zero), T.Create(4) * last * spacing);
            T point = Whole.Nearest(T.Min(others * perSpacing, last)),
                level = zero,
                pairs = zero,
                bent = zero;
            for (int member = i, end = Math.Min(i + known.Batch, entries); member < end; member += Lanes)
            {
                T held = T.Load(in helds, member),
                    isLast = T.Greater(held, low) ^ T.Greater(held, high),
                    time = T.Min(T.Max(held, low), high) - low - fill + (T.Load(in wrapUps, member) & isLast),
                    ofCustomer = T.MultiplyAdd(time, T.Load(in stayed, member), fill * T.Load(in stay, member)),
                    surprise = T.MultiplyAdd(fill, T.Load(in gaps, member), ofCustomer);
                bent += T.MultiplyAdd(ofCustomer, T.Load(in earliness, member), fill * T.Load(in bends, member));
                pairs = T.MultiplyAdd(level, surprise, pairs);
                level += surprise;
            }

            level.Store(ref levels[0], written);
            T.MultiplyAdd(others - point * spacing, level, T.MultiplyAdd(pairs, perSpan, reach * bent))
                .Store(ref slopes[0], written);
            (Whole.Bits(T.MultiplyAdd(T.Load(in known.Cells[0], i), rows, firstRow + point)) << 1).Store(
                ref sources[0],
                written
            );
            T window = slots.Of(T.Load(in known.Starts[0], i) + middle);
            Whole
                .Bits(T.MultiplyAdd(window, T.Create(Lanes), T.Load(in LaneNumbers[0], i & (Lanes - 1))))
                .Store(ref targets[0], written);
        }

        return written;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddPrices(int entries)
    {
        ref var prices = ref table.Prices[0];
        ref var sums = ref priced[0];
        ref long source = ref MemoryMarshal.Cast<double, long>(sources.AsSpan())[0],
            target = ref MemoryMarshal.Cast<double, long>(targets.AsSpan())[0];
        for (int i = 0; i < entries; i += Vector<float>.Count)
        {
            Vector
                .Narrow(new Vector<double>(levels, i), new Vector<double>(levels, i + Vector<double>.Count))
                .CopyTo(narrowLevels, i);
            Vector
                .Narrow(new Vector<double>(slopes, i), new Vector<double>(slopes, i + Vector<double>.Count))
                .CopyTo(narrowSlopes, i);
        }

        ref float level = ref narrowLevels[0],
            slope = ref narrowSlopes[0];
        for (nint i = 0; i < entries; i++)
        {
            ref var price = ref Unsafe.Add(ref prices, (nint)Unsafe.Add(ref source, i));
            Unsafe.Add(ref sums, (nint)Unsafe.Add(ref target, i)) +=
                price * Unsafe.Add(ref level, i) + Unsafe.Add(ref price, 1) * Unsafe.Add(ref slope, i);
        }
    }
}
