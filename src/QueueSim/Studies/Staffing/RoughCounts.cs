namespace QueueSim.Studies.Staffing;

/// <summary>
/// Moves all counts at once, each towards its own interval's targets, by Newton's method on short runs.
/// </summary>
internal sealed class RoughCounts(CountBounds bounds, int[] counts)
{
    private const int MostRounds = 40;

    // In Erlang's formulas near a service level of 80%, the root of the load in servers lowers the excess by about
    // this.
    private const double ExcessInRoot = 1.8;

    // With nothing or everything going wrong, the excess says only which way to go.
    private const double MostExcess = 2;

    // A step that leaves more than this share of the excess was too short or too long by about as much.
    private const double Progress = 0.5;

    // The next stage can finish the last few intervals, unless they are out by this much.
    private const double ShareNear = 0.85;
    private const double FarExcess = 0.5;

    // Bursts can need many times the mean load, so the ceiling rises for as long as more servers help.
    private const double CeilingGrowth = 1.5;

    private readonly double[] scales = [.. bounds.Load.Select(work => Math.Sqrt(work + 1) / ExcessInRoot)];
    private readonly (int Move, double Excess)[] last = new (int, double)[counts.Length];
    private readonly bool[] hasTurned = new bool[counts.Length];

    /// <summary>Changes the counts in place. The run is of the counts as they stand; null ends the search.</summary>
    public void Find(Func<ShiftRun?> run)
    {
        for (int round = 0; round < MostRounds && run() is { } seen; round++)
        {
            var steps = counts.Select((_, i) => Step(i, seen)).ToList();
            if (steps.Count(step => step.IsNear) >= ShareNear * steps.Count && !steps.Exists(step => step.IsFar))
            {
                return;
            }
        }
    }

    private (bool IsNear, bool IsFar) Step(int i, ShiftRun run)
    {
        var calls = run.Calls(i).Where(call => !double.IsNaN(call.Estimate.Value)).ToList();
        double excess = calls.Select(call => call.Target.Excess(call.Estimate.Value)).DefaultIfEmpty(-MostExcess).Max();
        int direction = run.Judge(i, 0) switch
        {
            Verdict.Missed => 1,
            Verdict.Met => -1,
            _ => 0,
        };
        bool isNoise =
            run.Judge(i, 1) == Verdict.Unsure && !calls.Exists(call => call.Target.LacksEvidence(call.Estimate));
        int before = Math.Sign(last[i].Move);
        bool isSlow = !(Math.Abs(excess) < Progress * Math.Abs(last[i].Excess));
        if (
            direction > 0
            && before > 0
            && counts[i] >= bounds.Ample[i]
            && !(excess >= last[i].Excess && double.IsFinite(excess))
        )
        {
            bounds.Ample[i] = (int)Math.Min(bounds.Most[i], CeilingGrowth * counts[i]);
        }

        hasTurned[i] |= direction * before < 0;
        scales[i] *=
            isNoise || !isSlow || before == 0 ? 1
            : direction == before ? 2
            : Progress;
        double length = Math.Round(Math.Min(Math.Abs(excess), MostExcess) * scales[i]);

        // Once it is down to single steps, a count that meets the targets stays.
        bool isClose = length <= 1 && (hasTurned[i] || isNoise);
        length = isClose && direction < 0 ? 0 : Math.Max(length, 1);
        int next = (int)
            Math.Clamp(counts[i] + direction * length, bounds.Fewest[i], Math.Max(counts[i], bounds.Ample[i]));
        last[i] = (next - counts[i], excess);
        bool isNear = isClose || isNoise || next == counts[i];
        counts[i] = next;
        return (isNear, !isNear && Math.Abs(excess) > FarExcess && (length > 1 || !hasTurned[i]));
    }
}
