using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Measures;

/// <summary>A measure to which each visit adds a term of its own. With windows, a visit goes by its arrival.</summary>
internal sealed record VisitSum(MeasureKind Kind, double Threshold, Narrowing Narrowing, Windows? Windows = null)
    : Probe
{
    public override Observer CreateObserver(QueueModel model) => new VisitSumObserver(this, model);
}

internal sealed class VisitSumObserver(VisitSum probe, QueueModel model) : Observer(2 * (probe.Windows?.Count ?? 1))
{
    private readonly MeasureKind kind = probe.Kind;
    private readonly bool isOverTime = probe.Kind.IsTimeAverage() || probe.Kind == InSystemAtClose;
    private readonly bool isPerReplication = probe.Kind.IsTotal() || probe.Kind == InSystemAtClose;
    private readonly double close = model.Horizon.Close;
    private readonly double lastNumber = probe.Kind is LastWait or LastWaitExceeds
        ? ((FirstCustomers)model.Horizon).Count - 1
        : -1;
    private readonly bool needsStart = probe.Kind is MeanServedWait or ServedWithin;
    private readonly Term term = TermOf(probe.Kind, model.Horizon is UntilClose);
    private readonly double[] narrowed = new double[VisitBlock.MostEntries],
        terms = new double[VisitBlock.MostEntries];

    private readonly Outcome ignoredUpTo =
        probe.Kind.IsTimeAverage()
        || probe.Kind
            is InSystemAtClose
                or ServiceLevel
                or LossProbability
                or AbandonProbability
                or Lost
                or MeasureKind.Arrivals
                or MeanAttempts
            ? Outcome.None
            : Outcome.Lost;

    public override int? Station => probe.Narrowing.Station;

    private bool CountsVisits => !isOverTime && !isPerReplication;

    public override void Read(VisitBlock visits, PathGroup paths)
    {
        if (WideLanes.IsFast)
        {
            Sum<WideLanes>(visits, paths);
        }
        else
        {
            Sum<PortableLanes>(visits, paths);
        }
    }

    public override void Finish(PathGroup paths) => Count(paths, isWhole: true);

    internal override void Pause(PathGroup paths) => Count(paths, isWhole: false);

    /// <summary>What goes by time or by replications is counted afresh, as far as the paths have come.</summary>
    private void Count(PathGroup paths, bool isWhole)
    {
        double servers = kind == Utilization ? model.Stations[Station ?? 0].Servers.Counts[0] : 1;
        for (int path = 0; !CountsVisits && path < paths.Count; path++)
        {
            double time = paths[path].To - paths[path].From;
            for (int column = 1; column < Columns; column += 2)
            {
                Sums[column * Lanes + path] =
                    !isPerReplication ? servers * time
                    : isWhole ? 1
                    : time / close;
            }
        }
    }

    /// <summary>
    /// In up to three passes, since most measures need only the last: who counts, each one's term, and the sums.
    /// </summary>
    private void Sum<T>(VisitBlock visits, PathGroup paths)
        where T : struct, ILanes<T>
    {
        bool byNumber = lastNumber >= 0 || (paths.Inherited > 0 && !isOverTime);
        double[] outcomes = visits.Outcomes,
            values = kind is MeanSojourn or TotalSojourn or SojournExceeds or MeanInSystem or SojournSd
                ? visits.Sojourns
            : kind == MeanAttempts ? visits.Retries
            : visits.Waits;
        if (needsStart || byNumber || probe.Narrowing.Class is not null)
        {
            Narrow<T>(visits, byNumber ? paths.Inherited + Math.Max(lastNumber, 0) : 0);
            outcomes = narrowed;
        }

        if (term != Term.Time)
        {
            FindTerms<T>(visits, values, paths.Tolerance);
            values = terms;
        }

        if (probe.Windows is not { } windows)
        {
            AddUp<T>(outcomes, values, visits.Count);
            return;
        }

        for (int i = 0; i < visits.Count; i++)
        {
            if (
                outcomes[i] > (int)ignoredUpTo
                && windows.OfArrival(visits.Arrivals[i] + paths.Tolerance) is >= 0 and int window
            )
            {
                Add(2 * window, i, values[i]);
                Add(2 * window + 1, i, CountsVisits ? 1 : 0);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Narrow<T>(VisitBlock visits, double firstNumber)
        where T : struct, ILanes<T>
    {
        for (int i = 0; i < visits.Count; i += T.Count)
        {
            T outcome =
                T.Load(in visits.Outcomes[0], i)
                & T.Greater(T.Load(in visits.Numbers[0], i), T.Create(firstNumber - 0.5));
            outcome = needsStart
                ? outcome & T.Greater(T.Create(double.PositiveInfinity), T.Load(in visits.Delays[0], i))
                : outcome;
            outcome = probe.Narrowing.Class is { } wanted
                ? outcome & T.Same(T.Load(in visits.Classes[0], i), T.Create(wanted))
                : outcome;
            outcome.Store(ref narrowed[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void FindTerms<T>(VisitBlock visits, double[] times, double tolerance)
        where T : struct, ILanes<T>
    {
        ref double time = ref (term == Term.StartsWithin ? visits.Delays : times)[0],
            outcome = ref visits.Outcomes[0],
            output = ref terms[0];
        T one = T.Create(1),
            threshold = T.Create(probe.Threshold + tolerance),
            failing = T.Create((int)(kind == ServiceLevel ? Outcome.Abandoned : Outcome.Lost));
        for (int i = 0, entries = visits.Count; i < entries; i += T.Count)
        {
            T value = term switch
            {
                Term.Exceeds => one & T.Greater(T.Load(in time, i), threshold),
                // One who is pushed out or times out in service fails a service level, however soon that began.
                Term.StartsWithin => (one - (one & T.Greater(T.Load(in time, i), threshold)))
                    & T.Greater(T.Load(in outcome, i), failing),
                Term.IsLost => one & T.Same(T.Load(in outcome, i), T.Create((int)Outcome.Lost)),
                Term.Abandons => one & T.Same(T.Load(in outcome, i), T.Create((int)Outcome.Abandoned)),
                Term.One => one,
                Term.OneMore => one + T.Load(in time, i),
                Term.Square => T.Load(in time, i) * T.Load(in time, i),
                _ => BeforeClose(
                    T.Load(in time, i),
                    T.Load(in outcome, i),
                    T.Load(in visits.Arrivals[0], i),
                    T.Load(in visits.Sojourns[0], i),
                    tolerance
                ),
            };
            value.Store(ref output, i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void AddUp<T>(double[] outcomes, double[] values, int entries)
        where T : struct, ILanes<T>
    {
        ref double outcome = ref outcomes[0],
            value = ref values[0],
            sums = ref Sums[0];
        T ignored = T.Create((int)ignoredUpTo),
            countsAs = T.Create(CountsVisits ? 1 : 0);
        for (int lane = 0; lane < Lanes; lane += T.Count)
        {
            T sum = T.Create(0),
                count = sum;
            for (int i = lane; i < entries; i += Lanes)
            {
                T counts = T.Greater(T.Load(in outcome, i), ignored);
                sum += T.Load(in value, i) & counts;
                count += countsAs & counts;
            }

            (sum + T.Load(in sums, lane)).Store(ref sums, lane);
            (count + T.Load(in sums, Lanes + lane)).Store(ref sums, Lanes + lane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T BeforeClose<T>(T time, T outcome, T arrival, T sojourn, double tolerance)
        where T : struct, ILanes<T>
    {
        T zero = T.Create(0),
            one = T.Create(1),
            left = T.Max(T.Create(close) - arrival, zero),
            closed = T.Create(close + tolerance);
        T leavesLater = T.Greater(arrival + sojourn, closed) | T.Same(outcome, T.Create((int)Outcome.SentAway));
        return term switch
        {
            Term.TimeBeforeClose => T.Min(time, left),
            Term.ServiceBeforeClose => T.Min(sojourn, left) - T.Min(time, left),
            Term.CompletesBeforeClose => T.Select(
                leavesLater,
                zero,
                one & T.Same(outcome, T.Create((int)Outcome.Served))
            ),
            _ => T.Select(T.Greater(arrival, closed), zero, one & leavesLater),
        };
    }

    private static Term TermOf(MeasureKind kind, bool closes) =>
        kind switch
        {
            WaitExceeds or SojournExceeds or LastWaitExceeds => Term.Exceeds,
            ServiceLevel or ServedWithin => Term.StartsWithin,
            LossProbability or Lost => Term.IsLost,
            AbandonProbability or Abandoned => Term.Abandons,
            MeasureKind.Arrivals => Term.One,
            MeanAttempts => Term.OneMore,
            WaitSd or SojournSd => Term.Square,
            MeanQueueLength or MeanInSystem when closes => Term.TimeBeforeClose,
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
        OneMore,
        Square,
        TimeBeforeClose,
        ServiceBeforeClose,
        CompletesBeforeClose,
        IsInsideAtClose,
    }
}
