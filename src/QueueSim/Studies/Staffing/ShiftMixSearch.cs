namespace QueueSim.Studies.Staffing;

/// <summary>
/// Finds shifts for several pools, or for the least cost. It starts from shifts that meet the targets with the pools in
/// the proportions of the best mix for the whole day, and then makes small changes in single intervals while they pay.
/// </summary>
internal sealed class ShiftMixSearch(Trials trials, Intervals intervals)
{
    // Every pass runs a few copies for each kind of move, so the runs are shorter than those for one count.
    private const double Effort = 0.25;
    private const double ShareForEffects = 0.1;
    private const double ShareOfTime = 0.2;

    // The whole day's mix may do without a pool that some hour needs.
    private const double LeastShare = 0.1;

    // A saving must be this far out in its interval. It is a sum whose margins are added in full.
    private const double Doubt = 0.5;

    // Of the room. Below this, what a move saves matters more than what it uses.
    private const double LeastUse = 0.25;

    private const double Rounding = 1e-9;

    private readonly int[] all = [.. Enumerable.Range(0, intervals.Count)];
    private readonly HashSet<(int Move, int Stride, int Interval)> barred = [];
    private readonly int[][] moves =
    [
        .. MixMoves
            .Among(trials.Workforce.Count, trials.MinimizesCost)
            .Where(move => trials.MinimizesCost || PriceOf(trials, move) < -Rounding * trials.Workforce.Weights.Max()),
    ];

    public StaffingPlan Find()
    {
        int[] day = trials.Workforce.Count > 1 ? new MixSearch(trials).Guess() : [1];
        double[] shares = [.. day.Select(count => Math.Max(LeastShare, (double)count / Math.Max(1, day.Max())))];
        int[][] Split(int[] counts) =>
            [.. shares.Select(share => counts.Select(count => (int)Math.Ceiling(share * count - Rounding)).ToArray())];
        var search = new ShiftSearch(
            trials,
            intervals,
            modelOf: counts => intervals.With(Split(counts)),
            effort: Effort
        );
        var start = trials.Targets.Count > 0 ? search.Find() : null;
        int[][] plan = Split(
            start?.Counts ?? [.. search.Bounds.Guess().Select(count => (int)Math.Ceiling(count / shares.Sum()))]
        );
        double size = start?.Size ?? search.Sizes.Longest;
        var run = start?.Run ?? Run(plan, size);

        Effects[] effects = [];
        HashSet<string> tried = [];
        for (
            int stride = Math.Max(1, (int)Math.Sqrt(plan.Max(row => row.Max())) / 2);
            stride > 0 && trials.SecondsLeft > 0;

        )
        {
            trials.Progress.Begin("Trading servers", 0.3);
            double customers = Math.Max(search.Sizes.Shortest, stride > 1 ? 0 : ShareForEffects * size);
            effects = Array.ConvertAll(moves, move => EffectsOf(plan, move, stride, search.Bounds, customers));
            var chosen = Choose(effects, run, stride);
            if (
                chosen.Count == 0
                || !tried.Add(string.Join(';', plan.Select(row => string.Join(',', row))) + chosen[0])
            )
            {
                stride /= 2;
                continue;
            }

            (plan, run) = Make(chosen, stride, plan, run, size);
            effects = [];
        }

        bool IsDecided(int i) =>
            effects.Length > 0
            && run.Judge(i, 1) == Verdict.Met
            && effects.All(each =>
                each.Judge(i, run, 1) == Verdict.Missed || each.OnCost(i) is var (cost, halfWidth) && cost > halfWidth
            );
        StaffedInterval[] rows =
        [
            .. all.Select(i => new StaffedInterval(
                intervals.From(i),
                intervals.To(i),
                plan.Sum(row => row[i]),
                [.. run.Calls(i).Select(call => call.Estimate)],
                [],
                IsDecided(i)
            )),
        ];
        return trials.Conclude([.. plan.Select(intervals.Shifts)], run.Result, rows.All(row => row.Decided)) with
        {
            Intervals = rows,
        };
    }

    private static double PriceOf(Trials trials, int[] move) =>
        move.Zip(trials.Workforce.Weights, (change, price) => change * price).Sum();

    private static int[][] Moved(int[][] plan, Func<int, int[]?> moveIn, int stride) =>
        [.. plan.Select((row, group) => row.Select((count, i) => count + stride * (moveIn(i)?[group] ?? 0)).ToArray())];

    private ShiftRun Run(int[][] plan, double size) =>
        ShiftRun.Of(trials, intervals, intervals.With(plan), size, ShareOfTime);

    private Effects EffectsOf(int[][] plan, int[] move, int stride, CountBounds bounds, double customers)
    {
        int[][] moved = Moved(plan, _ => move, stride);
        bool IsPossible(int i) =>
            moved.All(row => row[i] >= 0 && row[i] <= trials.Most) && moved.Sum(row => row[i]) >= bounds.Fewest[i];
        return new(
            trials,
            intervals,
            [.. all.Where(IsPossible)],
            changed => intervals.With(Moved(plan, i => changed.Contains(i) ? move : null, stride)),
            customers
        );
    }

    /// <summary>
    /// The moves that save most, as far as the targets have room. Neighbours were not tried together.
    /// </summary>
    private List<(int Move, int Interval)> Choose(Effects[] effects, ShiftRun run, int stride)
    {
        double[,] room = run.Room(1);
        double Saving(int move, int i) =>
            !trials.MinimizesCost ? -PriceOf(trials, moves[move])
            : effects[move].OnCost(i) is var (cost, halfWidth) && -cost > Doubt * halfWidth ? -cost
            : 0;
        var offers =
            from move in Enumerable.Range(0, moves.Length)
            from i in all
            where effects[move].WasTried(i) && Saving(move, i) > 0 && !barred.Contains((move, stride, i))
            let used = effects[move]
                .Of(i)
                .Select(effect =>
                    effect.Harm <= 0 ? 0 : effect.Harm / Math.Max(0, room[effect.Measure, effect.Interval])
                )
                .DefaultIfEmpty()
                .Max()
            where used <= 1
            // The room is what limits the savings, so it goes first to the moves that use least of it.
            orderby Saving(move, i) / (trials.MinimizesCost ? 1 : used + LeastUse) descending
            select (Move: move, Interval: i);
        List<(int Move, int Interval)> chosen = [];
        foreach (var offer in offers)
        {
            if (
                chosen.TrueForAll(other =>
                    intervals.Distance(other.Interval, offer.Interval) > Math.Max(intervals.Reach, intervals.Lead)
                )
            )
            {
                chosen.Add(offer);
            }
        }

        return chosen;
    }

    /// <summary>Makes the moves, and takes back those near an interval that they put in doubt.</summary>
    private (int[][], ShiftRun) Make(
        List<(int Move, int Interval)> chosen,
        int stride,
        int[][] plan,
        ShiftRun run,
        double size
    )
    {
        while (chosen.Count > 0)
        {
            var moveIn = chosen.ToDictionary(each => each.Interval, each => moves[each.Move]);
            int[][] moved = Moved(plan, moveIn.GetValueOrDefault, stride);
            var next = intervals.Objection(intervals.With(moved)) is null ? Run(moved, size) : null;
            if (next is { WasCutShort: true })
            {
                break;
            }

            int[] worse = [.. all.Where(i => next is null || next.Judge(i, 1) > run.Judge(i, 1))];
            if (worse.Length == 0)
            {
                return (moved, next!);
            }

            var blamed = worse.Select(i => chosen.MinBy(each => intervals.Distance(each.Interval, i))).ToHashSet();
            chosen.RemoveAll(blamed.Contains);
            barred.UnionWith(blamed.Select(each => (each.Move, stride, each.Interval)));
        }

        return (plan, run);
    }
}
