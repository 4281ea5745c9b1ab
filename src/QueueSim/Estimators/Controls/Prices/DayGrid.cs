using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Vectors;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>Cuts a horizon or a period into cells, each with one rate of arrivals and one number of servers.</summary>
internal sealed class DayGrid
{
    // Prices change little within half a holding time, and matter for this many after the last arrival.
    private const double CellsInAHolding = 2;
    private const double HoldingsAfterClose = 6;

    // With nothing to change it, the one cell is long enough for the surrogate to settle.
    private const double HoldingsInASteadyCell = 32;

    public DayGrid(QueueModel model, double holding, Windows? windows, int mostCells)
    {
        var (traffic, servers) = (Traffic.Of(model), model.Stations[0].Servers);
        Repeats = model.Horizon is SteadyState;
        double end = Repeats ? traffic.Period ?? HoldingsInASteadyCell * holding : traffic.ExpectedDuration,
            span = Repeats ? end : end + HoldingsAfterClose * holding,
            width = Repeats && traffic.Period is null ? span : Math.Max(holding / CellsInAHolding, span / mostCells),
            unit = windows?.Width ?? (servers.IsFixed ? end : servers.Times[1]);
        width = unit >= width ? unit / Math.Ceiling(unit / width) : width;
        Count = (int)Math.Ceiling(span / width - 1e-9);
        Width = Repeats ? span / Count : width;

        var arrivals = model.Classes[0].Arrivals;
        double[] trace = arrivals is TraceArrivals given ? [.. given.Times] : [];
        double Before(double time) =>
            trace.Length > 0 ? Sorted.CountBelow(trace, time) * arrivals!.MeanBatch() : arrivals.ExpectedBefore(time);
        (Rates, Servers) = (new double[Count], new int[Count]);
        long shift = 0;
        for (int cell = 0; cell < Count; cell++)
        {
            double from = cell * Width,
                middle = from + Width / 2;
            while (servers.StartOf(shift + 1) <= middle)
            {
                shift++;
            }

            Rates[cell] = from < end * (1 - 1e-9) ? (Before(from + Width) - Before(from)) / Width : 0;
            Servers[cell] = servers.CountOf(shift);
        }
    }

    public int Count { get; }

    public double Width { get; }

    public bool Repeats { get; }

    public double[] Rates { get; }

    public int[] Servers { get; }

    public double RateAt(double time) =>
        (int)Math.Floor(time / Width) is var cell && Repeats ? Rates[(cell % Count + Count) % Count]
        : cell < 0 ? 0
        : Rates[Math.Min(cell, Count - 1)];

    public Slots Slots => new(Width, Count, Repeats ? Count * Width : 0);
}

/// <summary>
/// Equal stretches of time, which may repeat with a period. Earlier and later times take the nearest.
/// </summary>
internal readonly struct Slots(double width, int count, double period)
{
    private readonly double perWidth = 1 / width,
        perPeriod = 1 / period,
        last = count - 1;

    /// <summary>The slots of finite times.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Of<T>(T time)
        where T : struct, ILanes<T>
    {
        T half = T.Create(0.5);
        if (period > 0)
        {
            time -= T.Create(period) * Whole.Nearest(time * T.Create(perPeriod) - half);
        }

        return Whole.Nearest(T.Min(T.Max(time * T.Create(perWidth) - half, T.Create(0)), T.Create(last)));
    }
}
