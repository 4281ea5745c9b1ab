using QueueSim.Theory;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// Finds a count for each interval. Every trial is of the whole day, so a line that one interval leaves behind is felt
/// in the next. The counts first move together from the load that unlimited servers would carry; then each is tried
/// with one fewer.
/// </summary>
internal sealed class ShiftSearch
{
    // Counts can go round in a cycle, so every stage has a limit. The later stages make up for an earlier one's.
    private const int MostRoughPasses = 4;
    private const int MostRoughRounds = 15;
    private const int MostTrimmingRounds = 30;
    private const int LeastProofRounds = 3;

    // A rough round needs only the side of the target that an interval is on; trimming must tell two counts apart.
    private const double RoughCustomers = 1e5;
    private const double TrimmingCustomers = 4e5;

    // At the usual precision. A finer one buys more, by the square.
    private const double ProofCustomers = 4e6;
    private const double UsualPrecision = 0.01;

    // The share of the remaining time that one round may take. Early rounds are many, and must leave time for a proof.
    private const double RoughShareOfTime = 0.05;
    private const double TrimmingShareOfTime = 0.1;
    private const double ProofShareOfTime = 0.35;

    // Busy servers, on average. Less is only the tail of earlier services, and needs no server of its own.
    private const double NegligibleLoad = 0.01;

    // So far above the load, more servers seldom help: the line is then most likely a neighbour's.
    private const double AmpleTimesLoad = 4;
    private const double AmpleSpare = 20;

    // An interval's servers are felt for so many mean services, by when 95% of exponential ones have ended. Each
    // interval of reach costs a further copy of the plan in every round.
    private const double ServicesInReach = 3;
    private const int MostReach = 6;

    // A count that moved by less than its square root and this has not upset its neighbours enough for another pass.
    private const double SmallMove = 5;

    // Delays change on the scale of the load's square root, so the first step is a part of that. Steps grow by less
    // than they shrink, so that a count which overshoots closes in.
    private const double FirstStepsInRoot = 3;
    private const double StepGrowth = 1.6;
    private const double StepShrinkage = 0.5;

    // Counts that are far too low rise by a factor, so that the rounds grow only with the logarithm of the gap.
    private const double CeilingGrowth = 1.5;
    private const double GrowthAboveAmple = 0.2;
    private const double GrowthToStability = 1.05;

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
                (work, i) =>
                    work > NegligibleLoad || IsLast(i) || intervals.Around(i, 1, 0).Any(j => hasArrivals[j]) ? 1 : 0
            ),
        ];
        counts =
        [
            .. load.Select(
                (work, i) =>
                    Math.Clamp((int)Math.Min(trials.Most, Math.Round(work + Math.Sqrt(work))), fewest[i], trials.Most)
            ),
        ];
        ample = [.. load.Select(work => (int)Math.Min(trials.Most, AmpleTimesLoad * work + AmpleSpare))];
        double longest = Traffic
            .Of(trials.Model)
            .Visitors(trials.StationIndex)
            .Select(trials.Station.MeanWork)
            .DefaultIfEmpty()
            .Max();
        reach = (int)Math.Clamp(Math.Ceiling(ServicesInReach * longest / length), 1, MostReach);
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
            && counts.Where((count, i) => Math.Abs(count - before[i]) > SmallMove + Math.Sqrt(count)).Any()
        );

        Settle(
            TrimmingCustomers,
            Certainty.NothingIsRandom(trials.Model) ? int.MaxValue : MostTrimmingRounds,
            TrimmingShareOfTime,
            isProof: false
        );

        // Cheaper proofs leave room for more of them.
        double effort = Math.Pow(UsualPrecision / trials.Precision, 2);
        var round = Settle(
            ProofCustomers * effort,
            (int)Math.Clamp(LeastProofRounds / effort, LeastProofRounds, MostTrimmingRounds),
            ProofShareOfTime,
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
        round.IsInformed
        && round.Judge(interval, trials.Strictness) == Verdict.Met
        && round.JudgeOneFewer(interval, trials.Strictness) == Verdict.Missed;

    /// <summary>
    /// Each count steps towards its own target. A step grows while it keeps its direction, and halves when it turns.
    /// </summary>
    private void MoveTogether()
    {
        double[] steps = [.. load.Select(work => Math.Max(1, Math.Sqrt(work) / FirstStepsInRoot))];
        int[] directions = new int[counts.Length];
        bool[] hasTurned = new bool[counts.Length];
        ShiftRound? previous = null;
        for (int turn = 0; turn < MostRoughRounds && trials.SecondsLeft > 0; turn++)
        {
            var round = Run([], RoughCustomers, RoughShareOfTime);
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
                    ample[i] = (int)Math.Min(trials.Most, CeilingGrowth * counts[i]);
                }

                hasTurned[i] |= direction == -directions[i];
                steps[i] = Math.Max(
                    1,
                    steps[i]
                        * (
                            direction == -directions[i] ? StepShrinkage
                            : directions[i] == 0 || hasTurned[i] ? 1
                            : StepGrowth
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
            bool isNew = tried.Add(string.Join(',', counts));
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
                counts[i] = (int)
                    Math.Min(trials.Most, counts[i] + (counts[i] < ample[i] ? 1 : 1 + GrowthAboveAmple * counts[i]))
            );

            // Past its limit on rounds, a proof still goes on while a server is shown to be spare. Only time ends that.
            bool MayTrim(int i) => turn < trimmingRounds || (isProof && round.JudgeOneFewer(i, 1) == Verdict.Met);
            foreach (int i in trimmable.Where(i => isNew && round.CanSpare(i) && MayTrim(i)))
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
                counts[i] = (int)Math.Min(trials.Most, 1 + GrowthToStability * counts[i]);
            }
        }

        var round = new ShiftRound(trials, intervals, counts, trimmable, reach, customers, shareOfTime, isProof);
        latest = latest is null || !round.ProvesNothing ? round : latest;
        return round;
    }
}
