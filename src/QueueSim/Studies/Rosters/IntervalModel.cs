using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// A guess at which rosters meet the targets, in a form that a solver can take. Simulation corrects it.
/// </summary>
internal interface IRosterModel
{
    CoverProblem Problem();

    /// <summary>Whether a roster that it proposed has passed its run.</summary>
    bool Accepts(Roster roster, ShiftRun run);

    /// <summary>Takes in the run of a roster that it proposed. False if it has nothing new to propose.</summary>
    bool Learn(Roster roster, ShiftRun run, bool isMet);
}

/// <summary>
/// Shifts leave servers to spare in some intervals, and so shorter lines for their neighbours, which may then do with
/// fewer than their need. This weighs the one against the other, by the measured effects of one server fewer.
/// </summary>
internal sealed class IntervalModel(ShiftCounts needs, CountBounds bounds) : IRosterModel
{
    // Each further server does less than the one before, by about this much for the root of the count. A neighbour's
    // fade sooner, since they can only remove the line that they would have left.
    private const double FadingInRoot = 1.2;

    private const int MostLevelsEachWay = 3;

    // Among hundreds of intervals some new cut always fails, so the later proposals keep to those that have passed.
    private const int ExploringProposals = 3;

    private readonly double[,] room = needs.Run.Room(1);

    // Cuts that have failed; and the servers with which those that have passed did so.
    private readonly HashSet<int> barred = [];
    private readonly Dictionary<int, int> kept = [];
    private int proposals;

    public CoverProblem Problem()
    {
        int[][] levels = [.. needs.Counts.Select((_, interval) => LevelsOf(interval))];
        var effects = Enumerable
            .Range(0, levels.Length)
            .SelectMany(
                changed => needs.Fewer!.Of(changed).Where(effect => effect.Harm is > 0 and < double.PositiveInfinity),
                (changed, effect) => (Changed: changed, Effect: effect)
            )
            .GroupBy(each => (each.Effect.Measure, each.Effect.Interval));
        List<Requirement> requirements = [];
        foreach (var felt in effects)
        {
            var (target, interval) = felt.Key;
            List<(int, int, double)> gains = [];
            double atLeast = -Math.Max(0, room[target, interval]);
            foreach (var (changed, effect) in felt)
            {
                int need = needs.Counts[changed];
                double fading = Math.Exp(FadingInRoot / Math.Sqrt(need + 1));
                for (int level = 1; level < levels[changed].Length; level++)
                {
                    // The step from the need less one to the need is the one that was measured.
                    int above = levels[changed][level] - need;
                    double gain = effect.Harm * Math.Pow(fading, -above);
                    gains.Add((changed, level, gain));
                    atLeast += above > 0 ? 0 : gain;
                }

                // Servers to spare that it is sure to have.
                atLeast -= Enumerable
                    .Range(1, Math.Max(0, levels[changed][0] - need))
                    .Sum(above => effect.Harm * Math.Pow(fading, -above));
            }

            // Where every cut nearby has passed a run, that says more than the sum does.
            if (
                atLeast > 0
                && felt.Any(each =>
                    levels[each.Changed][0] < needs.Counts[each.Changed] && !kept.ContainsKey(each.Changed)
                )
            )
            {
                requirements.Add(new(gains, atLeast));
            }
        }

        return new(levels, requirements);
    }

    public bool Accepts(Roster roster, ShiftRun run) =>
        !run.ProvesNothing && !CutsOf(roster).Any(cut => HasFailed(cut, run));

    public bool Learn(Roster roster, ShiftRun run, bool isMet)
    {
        int[] cuts = [.. CutsOf(roster)];
        barred.UnionWith(cuts.Where(cut => HasFailed(cut, run)));
        kept.Clear();
        foreach (
            int interval in cuts.Except(barred)
                .SelectMany(cut => needs.Intervals.Around(cut, needs.Intervals.Reach, needs.Intervals.Lead))
        )
        {
            int need = needs.Counts[interval];
            kept[interval] = Math.Clamp(
                roster.Servers[interval],
                barred.Contains(interval) ? need : 0,
                need + ReachOf(need) + 1
            );
        }

        proposals++;
        return !isMet;
    }

    private static int ReachOf(int need) => (int)Math.Clamp(Math.Sqrt(need) / 2, 1, MostLevelsEachWay);

    /// <summary>The intervals that have fewer than their need. The others were shown to have enough before.</summary>
    private IEnumerable<int> CutsOf(Roster roster) =>
        Enumerable.Range(0, needs.Counts.Length).Where(interval => roster.Servers[interval] < needs.Counts[interval]);

    private bool HasFailed(int cut, ShiftRun run) =>
        needs.Intervals.Affected(cut).Any(interval => run.Judge(interval, 1) != Verdict.Met);

    private int[] LevelsOf(int interval)
    {
        int need = needs.Counts[interval],
            reach = ReachOf(need);
        bool isMeasured =
            needs.Fewer!.WasTried(interval) && needs.Fewer.Of(interval).All(effect => double.IsFinite(effect.Harm));
        bool mayCut = isMeasured && proposals < ExploringProposals && !barred.Contains(interval);
        int least = kept.GetValueOrDefault(interval, mayCut ? Math.Max(bounds.Fewest[interval], need - reach) : need);
        return isMeasured && proposals < ExploringProposals
            ? [.. Enumerable.Range(least, need + reach + 2 - least)]
            : [least];
    }
}
