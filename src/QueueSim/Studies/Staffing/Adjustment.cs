namespace QueueSim.Studies.Staffing;

/// <summary>
/// Changes all the counts of a plan at once, on the strength of a run and of what one server fewer does. It keeps
/// account of the room that each change uses or makes in its neighbours. The next run has the last word.
/// </summary>
/// <param name="intervals">The intervals.</param>
/// <param name="bounds">Their ranges.</param>
/// <param name="counts">Changed in place.</param>
/// <param name="room">By target and interval.</param>
/// <param name="fewer">The effects of one server fewer, on this plan or one near it.</param>
/// <param name="isSpare">Whether an interval's last server is shown to be spare.</param>
internal sealed class Adjustment(
    Intervals intervals,
    CountBounds bounds,
    int[] counts,
    double[,] room,
    Effects fewer,
    Func<int, bool> isSpare
)
{
    // Each further server does less than the one before, by about this much for the root of the count.
    private const double FadingInRoot = 1;

    // Counts that are far too low rise by a factor, so that the rounds grow only with the logarithm of the gap.
    private const double GrowthAboveAmple = 0.2;

    // A measured effect is taken to be larger by this share of its margin, so that noise leads to small changes.
    private const double Doubt = 0.5;

    // A sum that is on the bound but for rounding.
    private const double Rounding = 1e-12;

    private readonly int[] moves = new int[counts.Length];

    /// <summary>Adds servers where room is lacking. Gives the intervals that got some.</summary>
    public List<int> Raise()
    {
        for (int interval = 0; interval < counts.Length; interval++)
        {
            for (int target = 0; target < room.GetLength(0); target++)
            {
                while (
                    room[target, interval] < 0
                    && Helper(target, interval) is { } helper
                    && moves[helper] < Stride(helper)
                )
                {
                    double help = HarmOf(helper, target, interval, Doubt);
                    int added =
                        counts[helper] < bounds.Ample[helper] ? 1 : 1 + (int)(GrowthAboveAmple * counts[helper]);
                    double after = room[target, interval] + help / Fading(helper);
                    Apply(helper, -1 / Fading(helper));
                    room[target, interval] = after;
                    (counts[helper], moves[helper]) = (
                        Math.Min(counts[helper] + added, bounds.Most[helper]),
                        moves[helper] + 1
                    );
                    if (!(help > 0))
                    {
                        break;
                    }
                }
            }
        }

        return [.. Enumerable.Range(0, counts.Length).Where(i => moves[i] > 0)];
    }

    /// <summary>
    /// Takes servers away where there is room, first where there is most, so that the plan stays smooth.
    /// </summary>
    public bool Trim(Func<int, bool> mayTrim)
    {
        List<int> open =
        [
            .. Enumerable.Range(0, counts.Length).Where(i => moves[i] == 0 && fewer.WasTried(i) && mayTrim(i)),
        ];
        while (open.Count > 0)
        {
            foreach (int interval in open.OrderByDescending(Spare).ToList())
            {
                if (
                    counts[interval] > bounds.Fewest[interval]
                    && -moves[interval] < Stride(interval)
                    && Spare(interval) >= Use(interval) - Rounding
                )
                {
                    Apply(interval, Use(interval));
                    (counts[interval], moves[interval]) = (counts[interval] - 1, moves[interval] - 1);
                }
                else
                {
                    open.Remove(interval);
                }
            }
        }

        return Array.Exists(moves, move => move < 0);
    }

    // Where the copies never parted, the margin says only that the run was short.
    private static double Cautious(Effect effect) =>
        effect.Harm == 0 || !double.IsFinite(effect.Margin.HalfWidth)
            ? effect.Harm
            : effect.Harm + Doubt * effect.Margin.HalfWidth;

    // Further than this, the effects that were measured say little.
    private int Stride(int interval) => Math.Max(1, (int)(Math.Sqrt(counts[interval]) / 2));

    private double Fading(int interval) =>
        Math.Exp(FadingInRoot * (Math.Abs(moves[interval]) + 1) / Math.Sqrt(counts[interval] + 1));

    /// <summary>The next trim's effect, over the measured one. It is larger after other trims nearby.</summary>
    private double Use(int interval) =>
        Math.Exp(
            FadingInRoot
                * intervals.Around(interval, intervals.Reach, intervals.Reach).Sum(i => Math.Max(0, -moves[i]))
                / Math.Sqrt(counts[interval] + 1)
        );

    /// <summary>How many times over the room would allow the measured effect.</summary>
    private double Spare(int interval) =>
        fewer
            .Of(interval)
            .Select(effect =>
                (Room: room[effect.Measure, effect.Interval], Harm: isSpare(interval) ? effect.Harm : Cautious(effect))
            )
            .Where(each => each.Harm > 0)
            .Select(each => double.IsFinite(each.Harm) ? each.Room / each.Harm : 0)
            .DefaultIfEmpty(double.PositiveInfinity)
            .Min();

    private void Apply(int interval, double times)
    {
        foreach (var effect in fewer.Of(interval).Where(effect => effect.Harm is > 0 and < double.PositiveInfinity))
        {
            room[effect.Measure, effect.Interval] -= times * effect.Harm;
        }
    }

    /// <summary>With a multiple of its margin added.</summary>
    private double HarmOf(int changed, int target, int interval, double doubt) =>
        fewer
            .Of(changed)
            .Where(effect => (effect.Measure, effect.Interval) == (target, interval))
            .Sum(effect =>
                effect.Harm + (double.IsFinite(effect.Margin.HalfWidth) ? doubt * effect.Margin.HalfWidth : 0)
            );

    /// <summary>
    /// The interval whose servers help a failing one: its own, unless another's surely do far more. Those who arrive in
    /// one interval may reach the station, or still be in it, in a later one.
    /// </summary>
    private int? Helper(int target, int failing)
    {
        double Help(int i) =>
            i != failing ? HarmOf(i, target, failing, doubt: -2) / 2
            : fewer.WasTried(i) ? Math.Max(0, HarmOf(i, target, failing, doubt: 2))
            : double.PositiveInfinity;
        int[] later = [.. intervals.Around(failing, 0, Math.Max(intervals.Reach, intervals.Lead))];
        return later
            .Union(intervals.Around(failing, 1, 0))
            .Where(i => counts[i] < bounds.Ample[i] && (later.Contains(i) || Help(i) > 0))
            .OrderByDescending(Help)
            .Concat(later.Where(i => counts[i] < bounds.Most[i]).OrderBy(i => counts[i]))
            .Select(i => (int?)i)
            .FirstOrDefault();
    }
}
