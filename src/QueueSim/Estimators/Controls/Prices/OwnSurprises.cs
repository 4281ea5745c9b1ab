using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls.Prices;

/// <summary>
/// The surprises in each customer's own fate. For a function f of the offered wait, f at the end of a Poisson gap less
/// the rate times its integral over the gap has mean zero. So has whether the customer stays, less the chance of that.
/// </summary>
internal sealed class OwnSurprises(QueueModel model, PriceTable table, double threshold, Outlook outlook)
{
    /// <summary>The surrogate's four rewards; then a wait beyond the threshold, the count, and the service.</summary>
    public const int Count = 7;

    // A longer gap than this, in mean gaps, takes a price too far along its slope.
    private const double LongestGap = 8;

    private readonly bool hasGaps = HasPoissonGaps(model);
    private readonly double beyond = model.Stations[0].ByClass[0].Patience?.Distribution.Survival(threshold) ?? 1;
    private readonly double[] draws = Outlook.Column(),
        scratch = Outlook.Column();

    public double[][] Terms { get; } = [.. Enumerable.Range(0, Count).Select(_ => Outlook.Column())];

    /// <summary>1 for one who counts and stays, else 0.</summary>
    public double[] Stayed { get; } = Outlook.Column();

    /// <summary>The service and a mean wrap-up, and the wrap-up's surprise.</summary>
    public double[] Held { get; } = Outlook.Column();

    public double[] WrapUps { get; } = Outlook.Column();

    /// <summary>
    /// The surprise in the number who stay that is owed to patience, and that which is owed to the gap.
    /// </summary>
    public double[] Stay { get; } = Outlook.Column();

    public double[] Gap { get; } = Outlook.Column();

    /// <summary>By how many mean gaps the customer was early, and the surprise in that over its gap.</summary>
    public double[] Earliness { get; } = Outlook.Column();

    public double[] Bend { get; } = Outlook.Column();

    public static bool HasPoissonGaps(QueueModel model) =>
        model.Classes[0].Arrivals is PoissonArrivals { Method: PoissonMethod.Inversion, Batch: null };

    public void Find<T>(VisitBlock visits, (double From, double To) counted)
        where T : struct, ILanes<T>
    {
        visits.FirstGaps.CopyTo(draws, 0);
        Array.Copy(visits.NextGaps, 0, draws, Observer.Lanes, visits.Count - Observer.Lanes);
        FindOfCustomers<T>(visits, counted);
        FindOfGaps<T>(visits, counted);
    }

    /// <summary>A gap counts by where it begins, which is known before it is drawn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Begins<T>(T previous, (double From, double To) counted)
        where T : struct, ILanes<T> =>
        T.Greater(T.Create(counted.To), previous) & T.Greater(previous, T.Create(counted.From > 0 ? counted.From : -1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindOfCustomers<T>(VisitBlock visits, (double From, double To) counted)
        where T : struct, ILanes<T>
    {
        var (patience, holding) = (table.Patience, table.Holding);
        T zero = T.Create(0),
            one = T.Create(1),
            late = T.Create(threshold);
        for (int i = 0, entries = visits.Count; i < entries; i += T.Count)
        {
            T counts =
                    T.Greater(T.Load(in visits.Outcomes[0], i), zero)
                    & Begins(T.Load(in visits.Previous[0], i), counted),
                offered = T.Load(in visits.Offered[0], i) & counts,
                limit = T.Load(in visits.Patience[0], i),
                stayed = counts ^ T.Greater(offered, T.Max(limit, zero));
            offered = T.Min(offered, T.Create(patience.Longest));
            var (step, chance, once, _) = patience.StepOf(offered, ref scratch[i]);
            T waits = T.Greater(offered, zero),
                isLate = T.Greater(offered, late),
                stay = ((one & T.Greater(limit, step)) - chance) & waits,
                held = T.Load(in visits.Services[0], i) + T.Create(holding.WrapUp);
            ((stay & isLate) - stay).Store(ref Terms[0][0], i);
            (zero - stay).Store(ref Terms[1][0], i);
            (stay * offered).Store(ref Terms[2][0], i);
            ((T.Min(patience.RoundUp(limit), step) - once) & waits).Store(ref Terms[3][0], i);
            (((one & T.Greater(limit, late)) - T.Create(beyond)) & isLate).Store(ref Terms[4][0], i);
            ((T.Min(held, T.Create(holding.Edges[^1])) - T.Create(holding.Mean)) & stayed).Store(ref Terms[6][0], i);
            (one & stayed).Store(ref Stayed[0], i);
            stay.Store(ref Stay[0], i);
            held.Store(ref Held[0], i);
            (T.Load(in visits.WrapUps[0], i) - T.Create(holding.WrapUp)).Store(ref WrapUps[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindOfGaps<T>(VisitBlock visits, (double From, double To) counted)
        where T : struct, ILanes<T>
    {
        T zero = T.Create(0),
            one = T.Create(1),
            late = T.Create(threshold),
            inTime = T.Create(table.Patience.At(threshold).Once),
            isPoisson = T.Greater(T.Create(hasGaps ? 1 : 0), zero);
        for (int i = 0, entries = visits.Count; i < entries; i += T.Count)
        {
            T previous = T.Load(in visits.Previous[0], i),
                rate = T.Load(in outlook.Rates[0], i),
                draw = T.Load(in draws[0], i),
                begins = Begins(previous, counted),
                counts = begins & isPoisson & T.Same(draw, draw),
                elapsed = (T.Load(in visits.Arrivals[0], i) - previous) & begins;
            draw &= counts;
            T from = T.Load(in outlook.Offered[0], i),
                to = from - draw / rate,
                waitFrom = T.Max(from, zero),
                waitTo = T.Max(to, zero);
            var (onceFrom, twiceFrom, _) = Integrals(waitFrom, ref scratch[i]);
            var (onceTo, twiceTo, chance) = Integrals(waitTo, ref Bend[i]);
            T idle = from - waitFrom - (to - waitTo),
                isLate = T.Greater(to, late),
                count = (one - draw) & counts;
            chance = T.Select(T.Greater(to, zero), chance, one);
            T stays = (chance - rate * (onceFrom - onceTo + idle)) & counts,
                prompt = chance - (chance & isLate) - rate * (T.Min(onceFrom, inTime) - T.Min(onceTo, inTime) + idle),
                ofStayers = waitTo * chance - rate * (waitFrom * onceFrom - waitTo * onceTo - (twiceFrom - twiceTo)),
                exceeds = (one & isLate) - rate * (T.Max(from, late) - T.Max(to, late));
            AddTo(0, i, count - (prompt & counts));
            AddTo(1, i, count - stays);
            AddTo(2, i, ofStayers & counts);
            AddTo(3, i, (onceTo - rate * (twiceFrom - twiceTo)) & counts);
            AddTo(4, i, (T.Create(beyond) * exceeds) & counts);
            count.Store(ref Terms[5][0], i);
            stays.Store(ref Gap[0], i);
            (one - T.Min(T.Select(counts, draw, T.Max(elapsed * rate, zero)), T.Create(LongestGap))).Store(
                ref Earliness[0],
                i
            );
            T bend = T.MultiplyAdd(draw, T.MultiplyAdd(draw, T.Create(0.5), T.Create(-2)), one);
            ((bend * T.Load(in outlook.Staying[0], i)) & counts).Store(ref Bend[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (T Once, T Twice, T Chance) Integrals<T>(T wait, ref double room)
        where T : struct, ILanes<T>
    {
        var (step, chance, once, twice) = table.Patience.StepOf(wait, ref room);
        T past = wait - step;
        return (
            T.MultiplyAdd(chance, past, once),
            T.MultiplyAdd(past, T.MultiplyAdd(chance * past, T.Create(0.5), once), twice),
            chance
        );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTo<T>(int column, int entry, T term)
        where T : struct, ILanes<T> => (T.Load(in Terms[column][0], entry) + term).Store(ref Terms[column][0], entry);
}
