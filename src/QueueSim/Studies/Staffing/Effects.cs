using QueueSim.Estimation;
using QueueSim.Estimation.Analysis;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>What a change in one interval does to a measure in one nearby.</summary>
/// <param name="Measure">Its index among the search's measures.</param>
/// <param name="Interval">Where it is felt.</param>
/// <param name="Harm">How much worse the measure gets.</param>
/// <param name="Margin">The interval of the measure's change.</param>
/// <param name="StandardError">Its standard error.</param>
internal sealed record Effect(int Measure, int Interval, double Harm, Margin Margin, double StandardError);

/// <summary>
/// The effects of one kind of change, in each interval by itself. Intervals that are out of each other's reach are
/// changed in the same copy of the plan, so a few copies try them all, however many there are.
/// </summary>
internal sealed class Effects
{
    // A difference needs far fewer customers than a level does. With numbers of its own, the two errors add as squares.
    private const int Stream = 1;
    private const double ShareOfTime = 0.4;

    private readonly Trials trials;
    private readonly Dictionary<int, Effect[]> byInterval = [];
    private readonly HashSet<int> impossible = [];

    /// <summary>Runs the model for no changed intervals beside those for sets of the given ones.</summary>
    public Effects(
        Trials trials,
        Intervals intervals,
        IReadOnlyList<int> changeable,
        Func<IReadOnlySet<int>, QueueModel> changed,
        double customers
    )
    {
        (this.trials, Size) = (trials, customers);
        impossible.UnionWith(Enumerable.Range(0, intervals.Count).Except(changeable));
        List<Policy> policies = [new(ShiftRun.PlanName, changed(new HashSet<int>()))];
        List<HashSet<int>> sets = [];
        var pending = new Queue<HashSet<int>>(OutOfReach(intervals, changeable));
        while (pending.TryDequeue(out var set))
        {
            // The last count holds on after the close, so it is the likeliest reason for a refusal.
            var model = changed(set);
            if (intervals.Objection(model) is null)
            {
                sets.Add(set);
                policies.Add(new($"copy {sets.Count}", model));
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

        if (
            sets.Count > 0
            && Trials.ProvesNothing(trials.RunToSize(policies, customers, ShareOfTime, intervals.Length, Read, Stream))
        )
        {
            byInterval.Clear();
        }

        void Read(IInterimAnalysis analysis)
        {
            Dictionary<(int, int), Statistic> own = [];
            Effect? Of(int copy, int measure, int window)
            {
                var before = own[(measure, window)] = own.GetValueOrDefault((measure, window))
                    ?? analysis.Window(0, measure, window);
                var change = analysis.Window(copy, measure, window).Less(before);
                bool isFloor = trials.Targets.ElementAtOrDefault(measure)?.IsFloor == true;

                // A measure of those who are served has no value once nobody is.
                double harm =
                    double.IsNaN(change.Value) ? double.PositiveInfinity
                    : isFloor ? -change.Value
                    : change.Value;
                return double.IsNaN(before.Value)
                    ? null
                    : new(measure, window, harm, change.Error.MarginAt(trials.Confidence), change.Error.StandardError);
            }

            foreach (
                var (copy, interval) in sets.Index().SelectMany(set => set.Item, (set, each) => (set.Index + 1, each))
            )
            {
                byInterval[interval] =
                [
                    .. intervals
                        .Affected(interval)
                        .SelectMany(window => trials.Measures.Select((_, measure) => Of(copy, measure, window)))
                        .OfType<Effect>(),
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
        double customers
    ) =>
        new(
            trials,
            intervals,
            [.. Enumerable.Range(0, counts.Length).Where(i => counts[i] > bounds.Fewest[i])],
            changed => modelOf([.. counts.Select((count, i) => changed.Contains(i) ? count - 1 : count)]),
            customers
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
        let value = level.Value + (target.IsFloor ? -effect.Harm : effect.Harm)
        let most = target.Measure.Kind.DimensionOf() == Dimension.Share ? 1 : double.PositiveInfinity
        select (
            target,
            level with
            {
                Value = Math.Clamp(value, 0, most),
                StandardError = double.Hypot(level.StandardError, effect.StandardError),
                Lower = Math.Clamp(value - double.Hypot(level.Value - level.Lower, effect.Margin.Below), 0, most),
                Upper = Math.Clamp(value + double.Hypot(level.Upper - level.Value, effect.Margin.Above), 0, most),
                VarianceRatio = null,
            }
        );

    /// <summary>What the targets would say of the change. One that cannot be made misses them.</summary>
    public Verdict Judge(int interval, ShiftRun run, double stretch) =>
        impossible.Contains(interval) || Of(interval).Any(effect => double.IsInfinity(effect.Harm)) ? Verdict.Missed
        : !WasTried(interval) ? Verdict.Unsure
        : ShiftRun.Worst(After(interval, run), stretch);

    private static List<HashSet<int>> OutOfReach(Intervals intervals, IEnumerable<int> changeable)
    {
        List<HashSet<int>> sets = [];
        foreach (int interval in changeable)
        {
            int[] near = [.. intervals.Around(interval, intervals.Reach + 1, intervals.Reach + 1)];
            if (sets.Find(members => !members.Overlaps(near)) is not { } set)
            {
                sets.Add(set = []);
            }

            set.Add(interval);
        }

        return sets;
    }
}
