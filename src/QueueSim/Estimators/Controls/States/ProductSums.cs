using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.States;

/// <summary>
/// Turns a path's products and their surprises into the columns of <see cref="StateControls"/>, row by row.
/// </summary>
internal sealed class ProductSums : Observer
{
    // A row holds this many customers, or fewer so that a short replication has several.
    private const int LongestRow = 64;
    private const int ShortestRow = 8;
    private const int RowsInAReplication = 16;

    // The ends of a longer replication matter little if nothing else changes with time.
    private const double LongReplication = 3000;

    // The mean of a row follows the clock closely, the worth of a feature less so, and that of a product least.
    private const int MostTentsOfTime = 25;
    private const int MostTentsOfFeatures = 11;
    private const int MostTentsOfProducts = 6;
    private const int MostTentedProducts = 220;

    // Each window has a regression of its own.
    private const int MostWindows = 48;

    private readonly QueueModel model;
    private readonly StateLayout layout;
    private readonly Windows? windows;
    private readonly Block[] blocks;
    private readonly double span,
        rowTime;
    private readonly bool isSteady;
    private StateTracker path = null!;
    private double rowStart;

    public ProductSums(QueueModel model, StateLayout layout, Windows? windows)
        : this(model, layout, windows, BlocksOf(model, layout)) { }

    private ProductSums(QueueModel model, StateLayout layout, Windows? windows, Block[] blocks)
        : base(blocks.Sum(block => block.Columns))
    {
        (this.model, this.layout, this.windows, this.blocks) = (model, layout, windows, blocks);
        var traffic = Traffic.Of(model);
        isSteady = model.Horizon is SteadyState;
        span = isSteady ? traffic.Period ?? 0 : traffic.ExpectedDuration;
        RowLength = (int)Math.Clamp(CustomersOf(model) / RowsInAReplication, ShortestRow, LongestRow);
        rowTime = blocks[0].Tents > 1 ? span * RowLength / Math.Max(CustomersOf(model), RowLength) : 0;
    }

    public override bool ReadsVisits => false;

    public override bool ReadsChanges => true;

    internal override bool ReadsArrivals => true;

    internal override int RowLength { get; }

    internal override double Cost => 3 + layout.Features / 8.0;

    public static bool ChangesWithTime(QueueModel model) =>
        model.Horizon is SteadyState
            ? Traffic.Of(model).Period is not null
            : Traffic.Of(model).ExpectedDuration is > 0 and < double.PositiveInfinity
                && (
                    !(CustomersOf(model) > LongReplication)
                    || ModelFeatures.Of(model).HasAny(Features.VaryingRate | Features.Trace | Features.RateFactor)
                    || model.AllServers().Any(servers => !servers.IsFixed)
                );

    public override void Begin(PathGroup paths)
    {
        (path ??= new(model, layout)).Begin(paths);
        Array.ForEach(blocks, block => Array.Clear(block.Last));
        (rowStart, path.IsCounting) = (0, !isSteady);
    }

    public override void Read(ReadOnlySpan<Change> changes, PathGroup paths) => path.Read(changes, paths);

    public override void Finish(PathGroup paths)
    {
        // With no close, a path ends once no more will come, which the clocks have to run on to show.
        double end = model.Horizon is UntilAllLeave ? model.Classes.Max(each => each.Arrivals.EndsAt()) : 0;
        EndRow(Math.Max(paths[0].To, end), paths, isLast: !isSteady);
        path.IsCounting = true;
    }

    internal override void Pause(PathGroup paths) => EndRow(paths[0].To, paths, isLast: false);

    internal override IEnumerable<int> ColumnsFor(int? window)
    {
        if (window is not null && (windows!.Count > MostWindows || rowTime == 0))
        {
            return [];
        }

        // A window feels the tents over it, and one before.
        List<int> columns = [];
        int first = 0;
        foreach (var block in blocks)
        {
            double width = span / Math.Max(block.Tents - 1, 1);
            for (int tent = 0; tent < block.Tents; tent++, first += block.Pairs.Length)
            {
                bool isNear =
                    window is not { } own
                    || (
                        block != blocks[^1]
                        && (tent + 2) * width > windows!.From(own)
                        && (tent - 1) * width < windows.To(own)
                    );
                columns.AddRange(isNear ? Enumerable.Range(first, block.Pairs.Length) : []);
            }
        }

        return columns;
    }

    private static double CustomersOf(QueueModel model) =>
        Traffic.Of(model) is var traffic && model.Horizon is SteadyState
            ? traffic.ArrivalRate * traffic.Period ?? double.PositiveInfinity
            : traffic.ExpectedCustomers;

    private static Block[] BlocksOf(QueueModel model, StateLayout layout)
    {
        var features = Enumerable.Range(1, layout.Features - 1).ToList();
        (int, int)[] products = [.. features.SelectMany(a => features.Take(a).Select(b => (a, b)))];
        var all = ModelFeatures.Of(model);
        bool IsUsed(int direct) =>
            (Direct)(direct % StationState.DirectKinds) switch
            {
                Direct.Losses => all.HasAny(Features.Capacity | Features.Balking),
                Direct.HangUps => all.HasAny(Features.Patience),
                _ => true,
            };
        (int, int)[] directs =
        [
            .. Enumerable
                .Range(0, layout.DirectSets * StationState.DirectKinds)
                .Where(IsUsed)
                .Select(direct => (direct, -1)),
        ];
        int rows = ChangesWithTime(model)
                ? (int)Math.Clamp(CustomersOf(model) / ShortestRow + 2, 2, MostTentsOfTime)
                : 1,
            ofFeatures = Math.Min(rows, MostTentsOfFeatures);
        return
        [
            new([(0, 0)], rows),
            new(directs, (ofFeatures + 1) / 2),
            new([.. features.Select(a => (a, 0))], ofFeatures),
            new(products, Math.Clamp(MostTentedProducts / products.Length, 1, Math.Min(rows, MostTentsOfProducts))),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndRow(double time, PathGroup paths, bool isLast)
    {
        path.AdvanceTo(time, paths);
        var state = path.State;
        int first = 0;
        foreach (var block in blocks)
        {
            // The surprises' tents must be known before them, so they go by where the row's middle was expected.
            var (before, middle, now) = (
                Locate(block, rowStart),
                Locate(block, rowStart + rowTime / 2),
                Locate(block, time)
            );
            for (int pair = 0; pair < block.Pairs.Length; pair++)
            {
                var (a, b) = block.Pairs[pair];
                double value = b < 0 || isLast ? 0 : state[a] * state[b];
                Spread(first + pair, block, middle, b < 0 ? path.Directs[a] : -state.SurprisesOf(a, b));
                Spread(first + pair, block, before, -block.Last[pair]);
                Spread(first + pair, block, now, block.Last[pair] = value);
            }

            first += block.Columns;
        }

        state.ClearSurprises();
        Array.Clear(path.Directs);
        rowStart = time;
    }

    private (int Tent, double Past) Locate(Block block, double time)
    {
        double place =
            block.Tents == 1 ? 0 : (isSteady ? time / span % 1 : Math.Min(time / span, 1)) * (block.Tents - 1);
        return ((int)place, place - (int)place);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Spread(int column, Block block, (int Tent, double Past) at, double value)
    {
        Add(column + at.Tent * block.Pairs.Length, 0, (1 - at.Past) * value);
        if (at.Past > 0)
        {
            // The end of a period is its start.
            int next = isSteady ? (at.Tent + 1) % (block.Tents - 1) : at.Tent + 1;
            Add(column + next * block.Pairs.Length, 0, at.Past * value);
        }
    }

    /// <summary>Pairs of features, or unweighted surprises and −1, each with a column for every tent.</summary>
    private sealed record Block((int A, int B)[] Pairs, int Tents)
    {
        public double[] Last { get; } = new double[Pairs.Length];

        public int Columns => Pairs.Length * Tents;
    }
}
