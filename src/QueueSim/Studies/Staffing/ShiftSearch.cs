using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Finds a count for each interval. Every trial is of the whole day, so a line that one interval leaves behind is felt
/// in the next. The counts first move together from the load that unlimited servers would carry; then runs that grow
/// fourfold settle the last server of each.
/// </summary>
internal sealed class ShiftSearch
{
    // An interval holds a small part of the day's customers, so its calls are left open sooner than a single count's.
    private const double Leniency = 5;

    // In longest runs: what a shorter size may spend on further passes; and the whole search before it stops
    // trying to trim, and then even where a server is shown to be spare. An anchor's passes cost less.
    private const double BudgetOfASize = 0.25;
    private const double LeastBudget = 1e7;
    private static readonly (double Trimming, double SureTrimming) Budgets = (3, 5),
        AnchoredBudgets = (2.5, 3);

    // The share of the remaining time that one run may take. Early runs are many, and must leave time for a proof.
    private const double RoughShareOfTime = 0.1;
    private const double ShareOfTime = 0.5;

    private const double GrowthToStability = 1.05;
    private const double ClearlyLeaner = 1.1;

    private readonly Trials trials;
    private readonly Intervals intervals;
    private readonly Func<int[], QueueModel> modelOf;
    private readonly int[] all;
    private readonly ShiftPlans plans = new();
    private int[] counts = [];
    private (Effects Effects, int[] Counts)? fewer;
    private (Anchor? Anchor, double Size) anchored;
    private bool isPastRough;

    /// <summary>By default a count is that of the one group, and every interval may have servers.</summary>
    public ShiftSearch(
        Trials trials,
        Intervals intervals,
        Func<int, bool>? isOpen = null,
        Func<int[], QueueModel>? modelOf = null,
        double effort = 1
    )
    {
        (this.trials, this.intervals) = (trials, intervals);
        this.modelOf = modelOf ?? (each => intervals.With([each]));
        all = [.. Enumerable.Range(0, intervals.Count)];
        trials.Progress.Begin("Finding the load", 0);
        Bounds = new(trials, intervals, isOpen);
        Sizes = new(trials, intervals, effort, () => plans.Latest?.Run.Result.Results[0].Estimator is null or "raw");
    }

    public CountBounds Bounds { get; }

    public ShiftRunSizes Sizes { get; }

    public ShiftCounts Find()
    {
        // One trial on the edge of stability can use up the budget, and leave the search far above a plan that passed.
        var found = Search();
        if (intervals.Period is null || !(plans.Leanest?.Counts.Sum() * ClearlyLeaner < found.Counts.Sum()))
        {
            return found;
        }

        counts = plans.Leanest!.Counts;
        MeasureEffects(plans.Leanest);
        return plans.Leanest with { Fewer = fewer!.Value.Effects };
    }

    private ShiftCounts Search()
    {
        Feasibility.RefuseUnreachable(trials, intervals.Length);
        if (Bounds.HoldsLastOpen)
        {
            trials.Warn(
                "idle-end",
                "The last interval has no work, but keeps a server, since anyone left in line would otherwise wait for "
                    + $"ever. {CountBounds.CureForIdleEnd}"
            );
        }

        // Where customers are long on their way, an interval's own measures say little of its own servers.
        counts = Bounds.Guess();
        if (intervals.Lead == 1 || trials.Model.Stations.Count == 1)
        {
            new RoughCounts(Bounds, counts).Find(() =>
                trials.SecondsLeft > 0 && IsNewPlan() ? Run(Sizes.Shortest, RoughShareOfTime, isPlain: true).Run : null
            );
        }

        bool isRandom = !Certainty.NothingIsRandom(trials.Model);
        double size = Sizes.First;
        while (true)
        {
            bool isLast = !isRandom || size >= Sizes.Longest;
            var found = Settle(size, isLast);
            if (trials.SecondsLeft <= 0)
            {
                return plans.Proven ?? plans.Latest!;
            }

            bool lacksEvidence = all.Any(i =>
                found
                    .Run.Calls(i)
                    .Any(call => !double.IsNaN(call.Estimate.Value) && call.Target.LacksEvidence(call.Estimate))
            );
            if (isLast && (!isRandom || !lacksEvidence || found.Run.WasCutShort))
            {
                return found;
            }

            if (!isLast && (found.Run.WasCutShort || (!lacksEvidence && all.All(i => IsSettled(found, i)))))
            {
                return Settle(size, isLast: true);
            }

            size = Sizes.After(size);
        }
    }

    /// <summary>
    /// Whether a longer run would say no more that matters. Stopping early is a look, so it asks for more.
    /// </summary>
    private bool IsSettled(ShiftCounts found, int interval)
    {
        bool IsClear((Target Target, Estimate Estimate) call) =>
            call.Target.Judge(call.Estimate, trials.Strictness) != Verdict.Unsure
            || trials.IsNarrow(call.Target, call.Estimate, Leniency);
        var effects = fewer!.Value.Effects;
        return found.Run.Calls(interval).All(IsClear)
            && (
                effects.Judge(interval, found.Run, trials.Strictness) == Verdict.Missed
                || effects.After(interval, found.Run).All(IsClear)
            );
    }

    /// <summary>
    /// Adds servers where a target is in doubt, and takes them away where it would not be. Before the last size it aims
    /// at the margins that the longest run will have, and may leave its last changes for the next size to try.
    /// </summary>
    private ShiftCounts Settle(double size, bool isLast)
    {
        HashSet<string> tried = [];
        HashSet<int> raised = [];
        double before = trials.Work;
        bool HasSpent(double budget, double since) => trials.Work - since > budget;
        while (true)
        {
            bool isNew = tried.Add(string.Join(',', counts));
            var found = Run(size, ShareOfTime);
            bool isAnchor = isLast && TryToAnchor(ref found);
            var budgets = found.Run.Basis is null ? Budgets : AnchoredBudgets;
            bool MayTrim(double budget) =>
                isNew && (!isLast || !HasSpent(budget * Math.Max(LeastBudget / Budgets.Trimming, Sizes.Longest), 0));
            bool IsFresh() =>
                fewer is var (effects, own) && own.SequenceEqual(counts) && effects.Size >= Sizes.ForEffects(size);

            // Effects change little with the counts, so while they are dear, old ones serve until nothing else moves,
            // or a count has gone far.
            if (
                fewer is null
                || counts
                    .Zip(fewer.Value.Counts)
                    .Any(pair => Math.Abs(pair.First - pair.Second) > 1 + Math.Sqrt(pair.Second))
                || isAnchor
                || (!IsFresh() && !HasSpent(BudgetOfASize * Math.Max(Sizes.Longest, LeastBudget), 0))
            )
            {
                MeasureEffects(found);
            }

            bool hasMoved = Adjust();
            if (!hasMoved && isLast && !IsFresh())
            {
                MeasureEffects(found);
                hasMoved = Adjust();
            }

            if (!hasMoved && IsFresh())
            {
                found = found with { Fewer = fewer!.Value.Effects };
                plans.Update(found);
            }

            if (trials.SecondsLeft <= 0 || (!isLast && HasSpent(BudgetOfASize * Sizes.Longest, before)))
            {
                return found;
            }

            if (!hasMoved)
            {
                return all.Any(i => found.Run.Judge(i, trials.Strictness) == Verdict.Missed)
                    ? throw Feasibility.Refusal(
                        trials.Targets[0],
                        "some interval misses the targets with the most servers there can be"
                    )
                    : found;
            }

            bool Adjust()
            {
                var effects = fewer!.Value.Effects;
                bool isFresh = IsFresh();
                bool[] isSpare = [.. all.Select(i => isFresh && effects.Judge(i, found.Run, 1) == Verdict.Met)];
                var adjustment = new Adjustment(
                    intervals,
                    Bounds,
                    counts,
                    found.Run.Room(isLast ? 1 : Math.Sqrt(size / Sizes.Longest)),
                    effects,
                    i => isSpare[i]
                );
                var added = adjustment.Raise();

                // A server that had to be put back stays, unless it is shown to be spare after all.
                bool hasTrimmed =
                    !found.Run.ProvesNothing
                    && adjustment.Trim(i =>
                        (MayTrim(budgets.Trimming) && !raised.Contains(i))
                        || (MayTrim(budgets.SureTrimming) && isSpare[i])
                    );
                raised.UnionWith(added);
                return added.Count > 0 || hasTrimmed;
            }
        }
    }

    private void MeasureEffects(ShiftCounts found) =>
        fewer = (
            Effects.OfOneFewer(trials, intervals, counts, Bounds, modelOf, Sizes.ForEffects(found.Size), found.Run),
            [.. counts]
        );

    /// <summary>Tries once at each size.</summary>
    private bool TryToAnchor(ref ShiftCounts found)
    {
        if (!Sizes.MayAnchor(found.Size) || anchored.Size == found.Size || found.Run.WasCutShort)
        {
            return false;
        }

        anchored = (
            Anchor.Of(trials, intervals, modelOf(found.Counts), found.Run, Sizes.ForEffects(found.Size)),
            found.Size
        );
        found = anchored.Anchor is { } anchor ? plans.Keep(found with { Run = anchor.Run }, isRough: false) : found;
        return anchored.Anchor is not null;
    }

    /// <summary>Whether the counts, once they are stable, are other than those that were last run.</summary>
    private bool IsNewPlan()
    {
        // In a steady state, too few on average would have no steady state to measure.
        while (intervals.Objection(modelOf(counts)) is { } objection)
        {
            Stabilize(objection);
        }

        return plans.Latest?.Counts.SequenceEqual(counts) != true;
    }

    private ShiftCounts Run(double size, double shareOfTime, bool isPlain = false)
    {
        if (!IsNewPlan() && isPastRough && plans.Latest is { Run.WasCutShort: false } && plans.Latest.Size == size)
        {
            return plans.Latest;
        }

        trials.Progress.Begin(
            FormattableString.Invariant($"Trying a plan for up to {counts.Max():N0} servers"),
            trials.Work / ((1 + Budgets.Trimming) * Math.Max(Sizes.Longest, LeastBudget / Budgets.Trimming))
        );
        var model = modelOf([.. counts]);
        var run = anchored.Size == size ? anchored.Anchor?.RunOf(model) : null;
        if (run is null)
        {
            anchored.Anchor = null;
            try
            {
                run = ShiftRun.Of(trials, intervals, model, size, shareOfTime, isPlain: isPlain);
            }
            catch (InputException objection) when (intervals.Period is not null)
            {
                // Near the edge, only a run can tell that a plan is unstable.
                Stabilize(objection);
                return Run(size, shareOfTime, isPlain);
            }
        }

        isPastRough = !isPlain;
        return plans.Keep(new(trials, intervals, [.. counts], run, null, size), isPlain);
    }

    /// <summary>Puts back half of the servers that were just taken away, or else adds some everywhere.</summary>
    private void Stabilize(InputException objection)
    {
        if (all.All(i => counts[i] >= Bounds.Most[i]))
        {
            throw objection;
        }

        int[] trimmed = Array.FindAll(all, i => isPastRough && counts[i] < plans.Latest!.Counts[i]);
        foreach (int i in trimmed.Length > 0 ? trimmed.Where((_, place) => place % 2 == 0) : all)
        {
            counts[i] =
                trimmed.Length > 0
                    ? plans.Latest!.Counts[i]
                    : (int)Math.Min(Bounds.Most[i], 1 + GrowthToStability * counts[i]);
        }
    }
}
