using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Staffing;

/// <summary>Chooses among the mixes that short runs could not rule out, by runs as long as each call needs.</summary>
internal sealed class MixFinal(Trials trials, Func<int[], double> priceOf)
{
    private const double ShareOfTime = 0.4;
    private const int MostInARace = 8;

    // Costs that differ by less than this share of the precision are tied.
    private const double Tie = 0.1;

    private const double Rounding = 1e-9;

    public static Policy PolicyOf(Trials trials, int[] counts) =>
        new(
            trials.Workforce.IsOfPools
                ? string.Join(", ", counts.Zip(trials.Workforce.Names, (count, name) => $"{count} {name}"))
                : $"{counts[0]} server{(counts[0] == 1 ? "" : "s")}",
            trials.Workforce.With([.. counts.Select(Servers.Fixed)])
        );

    /// <summary>The mixes come with the likeliest first.</summary>
    public (int[] Counts, RunResult Result, bool Decided) Choose(int[][] mixes)
    {
        trials.Progress.Begin("Settling the close calls", 0);
        return trials.MinimizesCost ? LeastCost(mixes) : Cheapest(mixes);
    }

    public (RunResult Result, Verdict Verdict) Try(int[] counts, bool toPrecision = false)
    {
        var verdict = Verdict.Unsure;
        bool IsDone(IInterimAnalysis analysis)
        {
            (verdict, bool isSettled) = trials.Judge(analysis, 0);
            var last = analysis.Estimate(0, trials.Measures.Count - 1, trials.Confidence, toDecide: true);
            return isSettled && (!toPrecision || last.Upper - last.Lower <= 2 * trials.Precision * last.Value);
        }

        var result = trials.Run([PolicyOf(trials, counts)], trials.Measures, IsDone, ShareOfTime);
        return (result, Trials.ProvesNothing(result) ? Verdict.Unsure : verdict);
    }

    private (int[], RunResult, bool) Cheapest(int[][] mixes)
    {
        double doubted = double.PositiveInfinity;
        foreach (int[] counts in mixes)
        {
            var (result, verdict) = Try(counts);
            if (verdict == Verdict.Met || counts == mixes[^1])
            {
                return (counts, result, verdict == Verdict.Met && priceOf(counts) <= doubted * (1 + Rounding));
            }

            doubted = verdict == Verdict.Unsure ? Math.Min(doubted, priceOf(counts)) : doubted;
        }

        throw new ArgumentException("There is no mix.", nameof(mixes));
    }

    private (int[], RunResult, bool) LeastCost(int[][] mixes)
    {
        var verdicts = Array.ConvertAll(mixes, counts => trials.Targets.Count == 0 ? Verdict.Met : Try(counts).Verdict);
        int[][] allowed = [.. mixes.Where((_, index) => verdicts[index] == Verdict.Met)];
        int[] best = allowed.FirstOrDefault(mixes[0]);
        bool decided = allowed.Length > 0 && !verdicts.Contains(Verdict.Unsure);
        foreach (int[][] rivals in allowed.Skip(1).Chunk(MostInARace - 1))
        {
            (best, bool isClear) = Race([best, .. rivals]);
            decided &= isClear;
        }

        return (best, Try(best, toPrecision: true).Result, decided);
    }

    /// <summary>
    /// The mix with the least cost, on common random numbers, and whether every other is shown to cost more.
    /// </summary>
    private (int[] Best, bool IsClear) Race(int[][] mixes)
    {
        (int best, int cost, bool isClear) = (0, trials.Measures.Count - 1, false);
        bool IsDone(IInterimAnalysis analysis)
        {
            double[] costs = [.. mixes.Select((_, policy) => analysis.Estimate(policy, cost, trials.Confidence).Value)];
            if (!Array.TrueForAll(costs, double.IsFinite))
            {
                return false;
            }

            best = Array.IndexOf(costs, costs.Min());
            var open = Enumerable
                .Range(0, mixes.Length)
                .Where(policy => policy != best)
                .Select(policy => analysis.Difference(policy, best, cost, trials.Confidence, toDecide: true))
                .Where(gap => !(gap.Value > trials.Strictness * (gap.Value - gap.Lower)))
                .ToList();
            isClear = open.Count == 0;
            return open.TrueForAll(gap => gap.Upper - gap.Lower <= 2 * Tie * trials.Precision * costs[best]);
        }

        var result = trials.Run(
            [.. mixes.Select(counts => PolicyOf(trials, counts))],
            trials.Measures,
            IsDone,
            ShareOfTime
        );
        return (mixes[best], isClear && !Trials.ProvesNothing(result));
    }
}
