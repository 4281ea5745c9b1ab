using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Finds the cheapest counts of some groups, by branch and bound. More servers never do worse, so a short run of a
/// box's fullest mix can rule out the whole box. The mixes that are left go to long runs.
/// </summary>
internal sealed class MixSearch
{
    private const long GlanceCustomers = 100_000;
    private const double GlanceShareOfTime = 0.05;

    // A limit in runs, unlike one in seconds, leaves the answer to the seed. Past it the best so far is given.
    private const int MostGlances = 500;

    // So many times the load, and more servers will hardly help.
    private const double MostTimesLoad = 1000;

    // Sums of prices that differ by less are equal.
    private const double Rounding = 1e-9;

    private readonly Trials trials;
    private readonly double[] prices;
    private readonly bool isMonotone;
    private readonly List<Mix> seen = [];
    private readonly List<Mix> contenders = [];
    private int glances;

    public MixSearch(Trials trials)
    {
        this.trials = trials;
        double time = trials.Model.Horizon is SteadyState ? 1 : Traffic.Of(trials.Model).ExpectedDuration;
        prices =
        [
            .. trials.Workforce.Weights.Select(price => price * (time is > 0 and < double.PositiveInfinity ? time : 1)),
        ];

        // A slow server shortens the wait, but may lengthen the stay.
        isMonotone =
            !trials.Workforce.HasUnequalSpeeds
            || !trials.Targets.Any(target =>
                target.Measure.Kind
                    is MeasureKind.MeanSojourn
                        or MeasureKind.SojournExceeds
                        or MeasureKind.SojournQuantile
                        or MeasureKind.TotalSojourn
                        or MeasureKind.MeanInSystem
                        or MeasureKind.Makespan
                        or MeasureKind.Overtime
            );
    }

    /// <summary>The most that the best mix can cost.</summary>
    private double Ceiling { get; set; } = double.PositiveInfinity;

    private bool HasGivenUp => glances >= MostGlances || trials.SecondsLeft <= 0;

    public StaffingPlan Find()
    {
        int[] start = Guess();
        bool isWhole = double.IsFinite(Ceiling);
        if (isWhole)
        {
            Search(new int[prices.Length], [.. prices.Select(_ => trials.Most)]);
            isWhole = !HasGivenUp;
        }

        if (glances >= MostGlances)
        {
            trials.Warn(
                "many-mixes",
                $"There are too many mixes to rule them all out. This is the best of {MostGlances} that were tried."
            );
        }

        // Those that met the targets on the way count too, in case the search was cut short.
        int[][] left =
        [
            .. contenders
                .Union(seen.Where(mix => mix.LooksMet))
                .Where(mix => mix.Lower <= Ceiling * (1 + Rounding))
                .OrderBy(mix => mix.Cost)
                .Select(mix => mix.Counts)
                .DefaultIfEmpty(start),
        ];
        var (counts, result, decided) = new MixFinal(trials, PriceOf).Choose(left);
        result = Trials.ProvesNothing(result) && Known(counts)?.Result is { } earlier ? earlier : result;
        return trials.Conclude([.. counts.Select(Servers.Fixed)], result, decided && isWhole);
    }

    /// <summary>
    /// A good mix, from short runs: equal counts that are enough, and then single servers taken or traded.
    /// </summary>
    public int[] Guess()
    {
        if (isMonotone)
        {
            Feasibility.RefuseUnreachable(trials);
        }

        double load = trials.Workforce.MeanLoad is > 1 and < double.PositiveInfinity and var work ? work : 1;
        int[] groups = [.. Enumerable.Range(0, prices.Length)];
        Mix? best = null;
        for (double total = load + Math.Sqrt(load); best is null; total *= 1.5)
        {
            int Count(double servers) => (int)Math.Min(trials.Most, Math.Ceiling(servers));
            int[] even = [.. groups.Select(_ => Count(total / groups.Length))];
            if (trials.SecondsLeft <= 0)
            {
                return seen.LastOrDefault(mix => mix.Result is not null)?.Counts ?? even;
            }

            IEnumerable<int[]> alone = groups.Select(group =>
                groups.Select(each => each == group ? Count(total) : 0).ToArray()
            );
            best = (isMonotone ? [even] : alone.Prepend(even)).Select(Glance).FirstOrDefault(mix => mix.IsMet);
            if (
                best is null
                && total > MostTimesLoad * load
                && total / groups.Length > Math.Min(trials.Most, MostTimesLoad * MostTimesLoad)
            )
            {
                throw Feasibility.Refusal(trials.Targets[0], "no mix that was tried meets all the targets");
            }
        }

        for (int stride = Math.Max(1, best.Counts.Max() / 4); stride > 0 && !HasGivenUp; )
        {
            var from = best;
            best = MixMoves
                .Among(prices.Length, trials.MinimizesCost)
                .Select(move => from.Counts.Zip(move, (count, change) => count + stride * change).ToArray())
                .Where(counts =>
                    counts.Min() >= 0 && counts.Max() <= trials.Most && PriceOf(counts) < from.Cost * (1 - Rounding)
                )
                .OrderBy(PriceOf)
                .TakeWhile(_ => !HasGivenUp)
                .Select(Glance)
                .FirstOrDefault(mix => mix.LooksMet && mix.Cost < from.Cost)
                ?? from;
            stride /= best == from ? 2 : 1;
        }

        return best.Counts;
    }

    private double PriceOf(int[] counts) => counts.Zip(prices, (count, price) => count * price).Sum();

    private Mix? Known(int[] counts) => seen.Find(mix => mix.Counts.SequenceEqual(counts));

    private void Search(int[] fewest, int[] most)
    {
        double spare = Ceiling * (1 - Rounding) - PriceOf(fewest);
        if (spare < 0 || HasGivenUp)
        {
            return;
        }

        most = [.. most.Select((count, group) => (int)Math.Min(count, fewest[group] + spare / prices[group]))];
        bool isOne = most.SequenceEqual(fewest);

        // What the customers cost under a fuller mix is the least that they can cost in the box.
        bool RulesOut(Mix mix) =>
            (isMonotone || mix.Result is null || (isOne && mix.Counts.SequenceEqual(most)))
            && mix.Counts.Zip(most).All(pair => pair.First >= pair.Second)
            && (mix.IsMissed || PriceOf(fewest) + mix.Lower - PriceOf(mix.Counts) > Ceiling * (1 + Rounding));
        bool IsSurelyOpen() =>
            !isOne
            && !trials.MinimizesCost
            && seen.Exists(mix => mix.LooksMet && mix.Counts.Zip(most).All(pair => pair.First <= pair.Second));
        if (seen.Exists(RulesOut) || (!IsSurelyOpen() && RulesOut(Glance(most))))
        {
            return;
        }

        if (isOne)
        {
            contenders.Add(Glance(most));
            return;
        }

        int widest = Enumerable.Range(0, most.Length).MaxBy(group => (most[group] - fewest[group]) * prices[group]);
        int middle = (fewest[widest] + most[widest]) / 2;
        Search([.. fewest.Select((count, group) => group == widest ? middle + 1 : count)], most);
        Search(fewest, [.. most.Select((count, group) => group == widest ? middle : count)]);
    }

    private Mix Glance(int[] counts)
    {
        if (Known(counts) is { } known)
        {
            return known;
        }

        var policy = MixFinal.PolicyOf(trials, counts);
        var mix = new Mix(counts, null, Verdict.Missed, false, PriceOf(counts), PriceOf(counts));
        if (trials.Objection(policy.Model, trials.Measures) is null)
        {
            trials.Progress.Begin($"Trying {policy.Name}", (double)glances++ / MostGlances);
            mix = Run(policy, mix);
        }

        seen.Add(mix);
        return mix;
    }

    private Mix Run(Policy policy, Mix mix)
    {
        var verdict = Verdict.Unsure;
        bool IsDone(IInterimAnalysis analysis)
        {
            verdict = trials
                .Targets.Select(
                    (target, index) =>
                        target.Judge(analysis.Estimate(0, index, trials.Confidence, toDecide: true), trials.Strictness)
                )
                .DefaultIfEmpty()
                .Max();
            return verdict == Verdict.Missed
                || (verdict == Verdict.Met && !trials.MinimizesCost)
                || analysis.Estimate(0, 0, trials.Confidence).Customers >= GlanceCustomers;
        }

        // A run that is cut short leans towards its empty start, so it can show a miss and nothing else.
        var result = trials.Run([policy], trials.Measures, IsDone, GlanceShareOfTime);
        verdict = verdict == Verdict.Met && Trials.ProvesNothing(result) ? Verdict.Unsure : verdict;
        bool looksMet =
            !Trials.ProvesNothing(result)
            && trials.Targets.Zip(result.Results).All(pair => pair.First.Judge(pair.Second, 0) == Verdict.Met);
        double upper = mix.Cost;
        if (trials.MinimizesCost)
        {
            var cost = result.Results[^1];
            double Stretched(double end) => cost.Value + trials.Strictness * (end - cost.Value);
            (mix, upper) = double.IsFinite(cost.Value + cost.Lower)
                ? (mix with { Cost = cost.Value, Lower = Stretched(cost.Lower) }, Stretched(cost.Upper))
                : (mix, double.PositiveInfinity);
        }

        // A rare miss takes a long run to rule out, which is worth it only until one mix has set a ceiling.
        if (looksMet && verdict == Verdict.Unsure && double.IsInfinity(Ceiling))
        {
            verdict = new MixFinal(trials, PriceOf).Try(mix.Counts).Verdict;
        }

        Ceiling = verdict == Verdict.Met ? Math.Min(Ceiling, upper) : Ceiling;
        return mix with { Result = result, Verdict = verdict, LooksMet = looksMet };
    }

    /// <summary>What a short run says of a mix. One that cannot be run has no result.</summary>
    private sealed record Mix(
        int[] Counts,
        RunResult? Result,
        Verdict Verdict,
        bool LooksMet,
        double Cost,
        double Lower
    )
    {
        public bool IsMet => Verdict == Verdict.Met;

        public bool IsMissed => Verdict == Verdict.Missed;
    }
}
