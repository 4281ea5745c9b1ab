using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>What a change in one interval does to a measure in one nearby.</summary>
/// <param name="Measure">Its index among the search's measures.</param>
/// <param name="Interval">Where it is felt.</param>
/// <param name="Harm">How much worse the measure gets.</param>
/// <param name="Margin">The interval of the measure's change.</param>
/// <param name="Change">That change.</param>
/// <param name="Changed">The measure after it, in the plain run.</param>
internal sealed record Effect(
    int Measure,
    int Interval,
    double Harm,
    Margin Margin,
    Statistic Change,
    Statistic Changed
);

/// <summary>
/// The effects of one kind of change, in each interval by itself. Intervals that are out of each other's reach are
/// changed in the same copy of the plan, so a few copies try them all, however many there are.
/// </summary>
internal sealed class Effects
{
    private readonly Trials trials;
    private readonly ShiftRun? anchored;
    private readonly Dictionary<int, Effect[]> byInterval = [];
    private readonly HashSet<int> impossible = [];

    /// <summary>
    /// Runs the model for no changed intervals beside those for sets of the given ones. If the plan's run rests on an
    /// anchor, the first has been run already.
    /// </summary>
    public Effects(
        Trials trials,
        Intervals intervals,
        IReadOnlyList<int> changeable,
        Func<IReadOnlySet<int>, QueueModel> changed,
        double customers,
        ShiftRun? run = null
    )
    {
        (this.trials, Size, anchored) = (trials, customers, run?.Basis is null ? null : run);
        impossible.UnionWith(Enumerable.Range(0, intervals.Count).Except(changeable));
        List<QueueModel> models = anchored is null ? [changed(new HashSet<int>())] : [];
        List<HashSet<int>> sets = [];
        var pending = new Queue<HashSet<int>>(OutOfReach(intervals, changeable));
        while (pending.TryDequeue(out var set))
        {
            // The last count holds on after the close, so it is the likeliest reason for a refusal.
            var model = changed(set);
            if (intervals.Objection(model) is null)
            {
                sets.Add(set);
                models.Add(model);
            }
            else if (set.Count == 1)
            {
                impossible.UnionWith(set);
            }
            else if (set.Remove(intervals.Count - 1))
            {
                pending.Enqueue(set);
                pending.Enqueue([intervals.Count - 1]);
            }
            else if (intervals.Objection(changed(new HashSet<int> { set.Min() })) is not null)
            {
                impossible.UnionWith(set);
            }
        }

        if (sets.Count == 0 || Run() is not { } runs)
        {
            return;
        }

        // A copy may prove unstable only as it runs. That leaves the changes untried, and is no fault of the plan's.
        PlainRun[]? Run()
        {
            try
            {
                return PlainRun.Of(trials, intervals, models, customers);
            }
            catch (InputException) when (intervals.Period is not null)
            {
                return null;
            }
        }

        var own = anchored?.Basis!.Value.Plain ?? runs[0];
        foreach (var (set, copy) in sets.Zip(runs[^sets.Count..]))
        {
            foreach (int interval in set)
            {
                byInterval[interval] =
                [
                    .. from window in intervals.Affected(interval)
                    from measure in Enumerable.Range(0, trials.Measures.Count)
                    where !double.IsNaN(own.Windows[measure][window].Value)
                    select Between(own, copy, measure, window),
                ];
            }
        }
    }

    /// <summary>The customers that were asked for.</summary>
    public double Size { get; }

    public static Effects OfOneFewer(
        Trials trials,
        Intervals intervals,
        int[] counts,
        CountBounds bounds,
        Func<int[], QueueModel> modelOf,
        double customers,
        ShiftRun? run = null
    ) =>
        new(
            trials,
            intervals,
            [.. Enumerable.Range(0, counts.Length).Where(i => counts[i] > bounds.Fewest[i])],
            changed => modelOf([.. counts.Select((count, i) => changed.Contains(i) ? count - 1 : count)]),
            customers,
            run
        );

    public bool WasTried(int interval) => byInterval.ContainsKey(interval);

    /// <summary>The effects of the change in an interval on the targets' measures.</summary>
    public IEnumerable<Effect> Of(int interval) =>
        byInterval.GetValueOrDefault(interval, []).Where(effect => effect.Measure < trials.Targets.Count);

    /// <summary>Its effect on the cost, if that is measured, and the half-width of the interval for it.</summary>
    public (double Value, double HalfWidth) OnCost(int interval)
    {
        var parts = byInterval.GetValueOrDefault(interval, []).Where(effect => effect.Measure == trials.Targets.Count);
        return (parts.Sum(part => part.Harm), parts.Sum(part => part.Margin.HalfWidth));
    }

    /// <summary>The targets' measures nearby, as they would be after the change in an interval.</summary>
    public IEnumerable<(Target Target, Estimate Estimate)> After(int interval, ShiftRun run) =>
        from effect in Of(interval)
        let target = trials.Targets[effect.Measure]
        let level = run.At(effect.Measure, effect.Interval)
        where level is { Value: not double.NaN } && double.IsFinite(effect.Harm)
        select (
            target,
            run == anchored
                ? run.Basis!.Value.Anchor.At(effect.Measure, effect.Interval, effect.Changed)!
                : PlainRun.Moved(level, target.Measure, effect.Change, trials.Confidence)
        );

    /// <summary>What the targets would say of the change. One that cannot be made misses them.</summary>
    public Verdict Judge(int interval, ShiftRun run, double stretch) =>
        impossible.Contains(interval) || Of(interval).Any(effect => double.IsInfinity(effect.Harm)) ? Verdict.Missed
        : !WasTried(interval) ? Verdict.Unsure
        : ShiftRun.Worst(After(interval, run), stretch);

    private Effect Between(PlainRun own, PlainRun copy, int measure, int window)
    {
        var changed = copy.Windows[measure][window];
        var change = changed.Less(own.Windows[measure][window]);

        // A measure of those who are served has no value once nobody is.
        double harm =
            double.IsNaN(change.Value) ? double.PositiveInfinity
            : trials.Targets.ElementAtOrDefault(measure)?.IsFloor == true ? -change.Value
            : change.Value;
        return new(measure, window, harm, change.Error.MarginAt(trials.Confidence), change, changed);
    }

    private static List<HashSet<int>> OutOfReach(Intervals intervals, IEnumerable<int> changeable)
    {
        List<HashSet<int>> sets = [];
        foreach (int interval in changeable)
        {
            int[] near =
            [
                .. intervals.Around(interval, intervals.Reach + intervals.Lead, intervals.Reach + intervals.Lead),
            ];
            if (sets.Find(members => !members.Overlaps(near)) is not { } set)
            {
                sets.Add(set = []);
            }

            set.Add(interval);
        }

        return sets;
    }
}
