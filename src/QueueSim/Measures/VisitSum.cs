using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Measures;

/// <summary>A measure to which each visit adds a term of its own. With windows, a visit goes by its arrival.</summary>
internal sealed record VisitSum(MeasureKind Kind, double Threshold, Narrowing Narrowing, Windows? Windows = null) : Probe
{
    public override Observer CreateObserver(QueueModel model) => new VisitSumObserver(this, model);
}

internal sealed class VisitSumObserver(VisitSum probe, QueueModel model) : Observer(2 * (probe.Windows?.Count ?? 1))
{
    private readonly MeasureKind kind = probe.Kind;
    private readonly bool isOverTime = probe.Kind.IsTimeAverage() || probe.Kind == InSystemAtClose;
    private readonly bool isPerReplication = probe.Kind.IsTotal() || probe.Kind == InSystemAtClose;
    private readonly double close = (model.Horizon as UntilClose)?.Time ?? double.PositiveInfinity;
    private readonly double lastNumber = probe.Kind is LastWait or LastWaitExceeds ? ((FirstCustomers)model.Horizon).Count - 1 : -1;
    private double[] terms = [], counts = [];

    public override int? Station => probe.Narrowing.Station;

    private bool CountsVisits => !isOverTime && !isPerReplication;

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        if (probe.Windows is not null && terms.Length < visits.Count)
        {
            (terms, counts) = (new double[visits.Count], new double[visits.Count]);
        }

        if (WideLanes.IsFast)
        {
            Sum<WideLanes>(visits, paths);
        }
        else
        {
            Sum<PortableLanes>(visits, paths);
        }

        for (int i = 0; probe.Windows is not null && i < visits.Count; i++)
        {
            if (counts[i] > 0 && probe.Windows.IndexOf(visits.Arrivals[i] + paths.Tolerance) is >= 0 and int window)
            {
                Add(2 * window, i, terms[i]);
                Add(2 * window + 1, i, CountsVisits ? 1 : 0);
            }
        }
    }

    public override void Finish(PathGroup paths)
    {
        double servers = kind == Utilization ? model.Stations[Station ?? 0].Servers.Counts[0] : 1;
        for (int path = 0; !CountsVisits && path < paths.Count; path++)
        {
            for (int column = 1; column < Columns; column += 2)
            {
                Add(column, path, isPerReplication ? 1 : servers * (paths[path].To - paths[path].From));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum<T>(VisitBlock visits, PathGroup paths)
        where T : struct, ILanes<T>
    {
        bool includesLost = isOverTime || kind is ServiceLevel or LossProbability or AbandonProbability or Lost or MeasureKind.Arrivals;
        bool needsStart = kind is MeanServedWait or ServedWithin, byClass = probe.Narrowing.Class is not null, byWindow = probe.Windows is not null;
        bool byNumber = lastNumber >= 0 || (paths.Inherited > 0 && !isOverTime), isPlain = !needsStart && !byClass && !byNumber;
        ref double times = ref (kind is MeanSojourn or TotalSojourn or SojournExceeds or MeanInSystem ? visits.Sojourns : visits.Waits)[0];
        ref double outcomes = ref visits.Outcomes[0];
        T one = T.Create(1), least = T.Create((int)(includesLost ? Outcome.None : Outcome.Lost)), threshold = T.Create(probe.Threshold + paths.Tolerance);
        T countsAs = T.Create(CountsVisits ? 1 : 0);
        var term = TermOf(kind);
        for (int lane = 0, entries = visits.Count; lane < Lanes; lane += T.Count)
        {
            T sum = T.Create(0), count = sum;
            for (int i = lane; i < entries; i += Lanes)
            {
                T outcome = T.Load(in outcomes, i), among = T.Greater(outcome, least), value = T.Load(in times, i);
                if (!isPlain)
                {
                    among = needsStart ? among & T.Greater(T.Create(double.PositiveInfinity), T.Load(in visits.Delays[0], i)) : among;
                    among = byClass ? among & T.Same(T.Load(in visits.Classes[0], i), T.Create(probe.Narrowing.Class.GetValueOrDefault())) : among;
                    among = byNumber ? among & T.Greater(T.Load(in visits.Numbers[0], i), T.Create(paths.Inherited + Math.Max(lastNumber, 0) - 0.5)) : among;
                }

                if (term != Term.Time)
                {
                    value = term switch
                    {
                        Term.Exceeds => one & T.Greater(value, threshold),
                        Term.StartsWithin => T.Select(T.Greater(T.Load(in visits.Delays[0], i), threshold), T.Create(0), one),
                        Term.IsLost => one & T.Same(outcome, T.Create((int)Outcome.Lost)),
                        Term.Abandons => one & T.Same(outcome, T.Create((int)Outcome.Abandoned)),
                        Term.One => one,
                        _ => BeforeClose(term, value, outcome, T.Load(in visits.Arrivals[0], i), T.Load(in visits.Sojourns[0], i), paths.Tolerance),
                    };
                }

                if (byWindow)
                {
                    value.Store(ref terms[0], i);
                    (one & among).Store(ref counts[0], i);
                    continue;
                }

                sum += value & among;
                count += countsAs & among;
            }

            (sum + T.Load(in Sums[0], lane)).Store(ref Sums[0], lane);
            (count + T.Load(in Sums[0], Lanes + lane)).Store(ref Sums[0], Lanes + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BeforeClose<T>(Term term, T time, T outcome, T arrival, T sojourn, double tolerance)
        where T : struct, ILanes<T>
    {
        T zero = T.Create(0), one = T.Create(1), left = T.Max(T.Create(close) - arrival, zero), closed = T.Create(close + tolerance);
        T leavesLater = T.Greater(arrival + sojourn, closed) | T.Same(outcome, T.Create((int)Outcome.SentAway));
        return term switch
        {
            Term.TimeBeforeClose => T.Min(time, left),
            Term.ServiceBeforeClose => T.Min(sojourn, left) - T.Min(time, left),
            Term.CompletesBeforeClose => T.Select(leavesLater, zero, one & T.Same(outcome, T.Create((int)Outcome.Served))),
            _ => T.Select(T.Greater(arrival, closed), zero, one & leavesLater),
        };
    }

    private static Term TermOf(MeasureKind kind) => kind switch
    {
        WaitExceeds or SojournExceeds or LastWaitExceeds => Term.Exceeds,
        ServiceLevel or ServedWithin => Term.StartsWithin,
        LossProbability or Lost => Term.IsLost,
        AbandonProbability or Abandoned => Term.Abandons,
        MeasureKind.Arrivals => Term.One,
        MeanQueueLength or MeanInSystem => Term.TimeBeforeClose,
        Utilization => Term.ServiceBeforeClose,
        Throughput => Term.CompletesBeforeClose,
        InSystemAtClose => Term.IsInsideAtClose,
        _ => Term.Time,
    };

    private enum Term
    {
        Time,
        Exceeds,
        StartsWithin,
        IsLost,
        Abandons,
        One,
        TimeBeforeClose,
        ServiceBeforeClose,
        CompletesBeforeClose,
        IsInsideAtClose,
    }
}
