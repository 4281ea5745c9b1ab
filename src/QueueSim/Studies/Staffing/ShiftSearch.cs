using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Finds a count for each interval. Every trial is of the whole day, so a line that one interval leaves behind is felt
/// in the next. The counts first move together from the load that unlimited servers would carry; then each is tried
/// with one fewer.
/// </summary>
internal sealed class ShiftSearch
{
    private const int MostRoughPasses = 4;
    private const int MostRoughRounds = 15;
    private const int MostTrimmingRounds = 30;
    private const double RoughCustomers = 1e5;
    private const double TrimmingCustomers = 4e5;

    // At the default precision of 1%. A finer one buys more, by the square.
    private const double ProofCustomers = 4e6;

    private readonly Trials trials;
    private readonly Intervals intervals;
    private readonly int[] counts,
        fewest,
        ample;
    private readonly double[] load;
    private readonly int reach;
    private ShiftRound? proven,
        latest;

    public ShiftSearch(Trials trials, double length)
    {
        this.trials = trials;
        intervals = new Intervals(trials, length);
        Feasibility.RefuseUnreachable(trials, length);
        (load, bool[] hasArrivals) = intervals.OfferedLoad();

        // The interval after the last arrivals keeps a server to see them off, and so does the last, whose count holds
        // on.
        bool IsLast(int i) => i == intervals.Count - 1 && intervals.Period is null;
        fewest =
        [
            .. load.Select(
                (work, i) => work > 0.01 || IsLast(i) || intervals.Around(i, 1, 0).Any(j => hasArrivals[j]) ? 1 : 0
            ),
        ];
        counts =
        [
            .. load.Select(
                (work, i) =>
                    Math.Clamp((int)Math.Min(trials.Most, Math.Round(work + Math.Sqrt(work))), fewest[i], trials.Most)
            ),
        ];
        ample = [.. load.Select(work => (int)Math.Min(trials.Most, 4 * work + 20))];
        double longest = Traffic
            .Of(trials.Model)
            .Visitors(trials.StationIndex)
            .Select(trials.Station.MeanWork)
            .DefaultIfEmpty()
            .Max();
        reach = (int)Math.Clamp(Math.Ceiling(3 * longest / length), 1, 6);
    }

    public StaffingPlan Find()
    {
        // A count that rose for a line that its neighbour left is far too high once the neighbour has caught up.
        int[] before;
        int passes = 0;
        do
        {
            before = [.. counts];
            MoveTogether();
        } while (
            ++passes < MostRoughPasses
            && counts.Where((count, i) => Math.Abs(count - before[i]) > 5 + Math.Sqrt(count)).Any()
        );

        Settle(
            TrimmingCustomers,
            Certainty.NothingIsRandom(trials.Model) ? int.MaxValue : MostTrimmingRounds,
            0.1,
            isProof: false
        );

        // Cheaper proofs leave room for more of them.
        double effort = Math.Pow(0.01 / trials.Precision, 2);
        var round = Settle(
            ProofCustomers * effort,
            (int)Math.Clamp(3 / effort, 3, MostTrimmingRounds),
            0.35,
            isProof: true
        );
        StaffedInterval[] rows =
        [
            .. round.Counts.Select(
                (count, i) =>
                    new StaffedInterval(
                        intervals.From(i),
                        intervals.To(i),
                        count,
                        round.Own(i),
                        round.WithOneFewer(i),
                        IsDecided(round, i)
                    )
            ),
        ];
        bool decided = Array.TrueForAll(rows, row => row.Decided);
        return trials.Conclude(intervals.Shifts(round.Counts), round.PlanAlone(), decided) with { Intervals = rows };
    }

    private bool IsDecided(ShiftRound round, int interval) =>
        round.Judge(interval, trials.Strictness) == Verdict.Met
        && round.JudgeOneFewer(interval, trials.Strictness) == Verdict.Missed;

    /// <summary>
    /// Each count steps towards its own target. A step doubles while it keeps its direction, and halves when it turns.
    /// </summary>
    private void MoveTogether()
    {
        double[] steps = [.. load.Select(work => Math.Max(1, Math.Sqrt(work) / 3))];
        int[] directions = new int[counts.Length];
        bool[] hasTurned = new bool[counts.Length];
        ShiftRound? previous = null;
        for (int turn = 0; turn < MostRoughRounds && trials.SecondsLeft > 0; turn++)
        {
            var round = Run([], RoughCustomers, 0.05);
            bool isNear = true;
            for (int i = 0; i < counts.Length; i++)
            {
                var verdict = round.Judge(i, 0);
                if (verdict == Verdict.Unsure)
                {
                    continue;
                }

                // Bursts can need many times the mean load, so the ceiling gives way for as long as more servers help.
                int direction = verdict == Verdict.Met ? -1 : 1;
                if (
                    direction > 0
                    && counts[i] >= ample[i]
                    && counts[i] > previous?.Counts[i]
                    && round.Slack(i) > previous.Slack(i)
                )
                {
                    ample[i] = (int)Math.Min(trials.Most, 1.5 * counts[i]);
                }

                hasTurned[i] |= direction == -directions[i];
                steps[i] = Math.Max(
                    1,
                    steps[i]
                        * (
                            direction == -directions[i] ? 0.5
                            : directions[i] == 0 || hasTurned[i] ? 1
                            : 1.6
                        )
                );
                directions[i] = direction;

                // Once it is down to single steps, a count that meets the target stays: trimming is for the next stage.
                int next =
                    direction < 0 && hasTurned[i] && steps[i] < 2
                        ? counts[i]
                        : (int)
                            Math.Clamp(
                                counts[i] + direction * Math.Floor(steps[i]),
                                fewest[i],
                                Math.Max(counts[i], ample[i])
                            );
                isNear &= next == counts[i];
                counts[i] = next;
            }

            previous = round;
            if (isNear)
            {
                return;
            }
        }
    }

    /// <summary>
    /// Adds servers where a target is in doubt, and takes them away where it would not be, until neither applies.
    /// </summary>
    private ShiftRound Settle(double customers, int trimmingRounds, double shareOfTime, bool isProof)
    {
        HashSet<string> tried = [];
        int[] all = [.. Enumerable.Range(0, counts.Length)];
        for (int turn = 0; ; turn++)
        {
            bool mayTrim = tried.Add(string.Join(',', counts)) && turn < trimmingRounds;
            int[] trimmable = [.. all.Where(i => counts[i] > fewest[i])];
            var round = Run(trimmable, customers, shareOfTime, isProof);
            int[] failing = [.. all.Where(round.NeedsMore)];
            List<int> changed = [.. failing.Select(Helper).OfType<int>().Distinct()];
            bool refutes =
                proven?.Counts.SequenceEqual(counts) == true && all.Any(i => round.Judge(i, 1) == Verdict.Missed);
            proven =
                all.All(i => round.Judge(i, 1) == Verdict.Met) ? round
                : refutes ? null
                : proven;
            if (trials.SecondsLeft <= 0)
            {
                return proven ?? latest!;
            }

            if (changed.Count == 0 && failing.Any(i => round.Judge(i, trials.Strictness) == Verdict.Missed))
            {
                throw Feasibility.Refusal(
                    trials.Targets[0],
                    "some interval misses the targets with the most servers there can be"
                );
            }

            changed.ForEach(i =>
                counts[i] = (int)Math.Min(trials.Most, counts[i] + (counts[i] < ample[i] ? 1 : 1 + 0.2 * counts[i]))
            );
            foreach (int i in trimmable.Where(i => mayTrim && round.CanSpare(i)))
            {
                // Two changes within reach of each other have not been tried together.
                if (changed.TrueForAll(other => intervals.Distance(i, other) > reach))
                {
                    counts[i]--;
                    changed.Add(i);
                }
            }

            if (changed.Count > 0)
            {
                continue;
            }

            if (!isProof || !round.WasCutShort || all.All(i => IsDecided(round, i)))
            {
                return round;
            }

            // Only a longer run can say more, so it gets all the time that is left, if that is more than this one had.
            if (trials.SecondsLeft <= round.Seconds)
            {
                return proven ?? latest!;
            }

            shareOfTime = 1;
        }
    }

    // Those who arrive in one interval may reach the station, or still be in it, in a later one.
    private int? Helper(int failing) =>
        intervals
            .Around(failing, 0, reach)
            .Where(i => counts[i] < ample[i])
            .Concat(intervals.Around(failing, 0, reach).Where(i => counts[i] < trials.Most).OrderBy(i => counts[i]))
            .Select(i => (int?)i)
            .FirstOrDefault();

    private ShiftRound Run(int[] trimmable, double customers, double shareOfTime, bool isProof = false)
    {
        // In a steady state, too few on average would have no steady state to measure.
        while (intervals.Objection(counts) is { } objection)
        {
            if (counts.Min() >= trials.Most)
            {
                throw objection;
            }

            for (int i = 0; i < counts.Length; i++)
            {
                counts[i] = (int)Math.Min(trials.Most, 1 + 1.05 * counts[i]);
            }
        }

        var round = new ShiftRound(trials, intervals, counts, trimmable, reach, customers, shareOfTime, isProof);
        latest = latest is null || !round.ProvesNothing ? round : latest;
        return round;
    }
}
