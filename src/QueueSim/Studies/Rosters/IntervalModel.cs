using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// A guess at which rosters meet the targets, in a form that a solver can take. Simulation corrects it.
/// </summary>
internal interface IRosterModel
{
    CoverProblem Problem();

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

    // After a miss, that interval's gains are divided by this and its losses multiplied; and all others' by a little.
    private const double DistrustOfAMiss = 1.6;
    private const double DistrustOfAll = 1.04;

    private readonly double[,] room = needs.Run.Room(1);
    private readonly double[] distrust = [.. needs.Counts.Select(_ => 1.0)];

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
                    double gain =
                        effect.Harm
                        * Math.Pow(fading, -above)
                        * (above > 0 ? 1 / distrust[interval] : distrust[interval]);
                    gains.Add((changed, level, gain));
                    atLeast += above > 0 ? 0 : gain;
                }
            }

            if (atLeast > 0)
            {
                requirements.Add(new(gains, atLeast));
            }
        }

        return new(levels, requirements);
    }

    public bool Learn(Roster roster, ShiftRun run, bool isMet)
    {
        for (int interval = 0; interval < distrust.Length; interval++)
        {
            distrust[interval] *= run.Judge(interval, 1) == Verdict.Met ? DistrustOfAll : DistrustOfAMiss;
        }

        return !isMet;
    }

    private int[] LevelsOf(int interval)
    {
        int need = needs.Counts[interval],
            reach = (int)Math.Clamp(Math.Sqrt(need) / 2, 1, MostLevelsEachWay);
        if (!needs.Fewer!.WasTried(interval) || needs.Fewer.Of(interval).Any(effect => double.IsInfinity(effect.Harm)))
        {
            return [need];
        }

        int least = Math.Max(bounds.Fewest[interval], need - reach);
        return [.. Enumerable.Range(least, need + reach + 2 - least)];
    }
}
