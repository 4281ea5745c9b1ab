using QueueSim.Model;
using QueueSim.Studies.Staffing;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// The whole horizon's measures as sums over the intervals, about some counts that were simulated. Each interval's part
/// follows a curve through the measured effect of one server fewer, on which every further server does less.
/// </summary>
internal sealed class OverallModel : IRosterModel
{
    // Where it could not be measured, a server cuts what goes wrong by e to this, over the root of the count.
    private const double FadingInRoot = 1.8;
    private const double MostFading = 4;

    private const int LevelsBelow = 2;
    private const int LevelsAbove = 3;

    // The levels of a large count are this share of its root apart.
    private const double StrideInRoot = 0.3;

    // After a miss the next roster aims past the bound by this share of the miss, so that the misses end.
    private const double Overshoot = 0.5;

    private readonly ShiftCounts anchor;
    private readonly CountBounds bounds;
    private readonly int[][] levels;
    private readonly (int Interval, int Level, double Gain)[][] gains;

    // By target: the room that there would be with every interval at its lowest level.
    private readonly double[] baseRoom;

    public OverallModel(ShiftCounts anchor, CountBounds bounds)
    {
        (this.anchor, this.bounds) = (anchor, bounds);
        levels = [.. anchor.Counts.Select(LevelsOf)];
        gains = [.. Targets.Select((_, target) => GainsOf(target).ToArray())];
        baseRoom = [.. Targets.Select((_, target) => RoomOf(anchor.Run, target) - Gained(target, anchor.Counts))];
    }

    private IReadOnlyList<Target> Targets => anchor.Trials.Targets;

    public CoverProblem Problem() =>
        new(
            levels,
            [.. gains.Select((own, target) => new Requirement(own, -baseRoom[target])).Where(each => each.AtLeast > 0)]
        );

    public bool Accepts(Roster roster, ShiftRun run) =>
        !run.ProvesNothing && ShiftRun.Worst(Targets.Zip(run.Result.Results), 1) == Verdict.Met;

    public bool Learn(Roster roster, ShiftRun run, bool isMet)
    {
        for (int target = 0; target < baseRoom.Length; target++)
        {
            double room = RoomOf(run, target);
            baseRoom[target] = room + Overshoot * Math.Min(room, 0) - Gained(target, roster.Servers);
        }

        return true;
    }

    private double RoomOf(ShiftRun run, int target) =>
        run.Result.Results[target] is { Value: not double.NaN } estimate
            ? Targets[target].Room(estimate, double.IsFinite(estimate.Upper) ? 1 : 0)
            : double.PositiveInfinity;

    private double Gained(int target, int[] servers) =>
        gains[target].Where(gain => servers[gain.Interval] >= levels[gain.Interval][gain.Level]).Sum(gain => gain.Gain);

    private int[] LevelsOf(int count, int interval)
    {
        int stride = Math.Max(1, (int)(StrideInRoot * Math.Sqrt(count)));
        bool mayFall =
            anchor.Fewer!.WasTried(interval) && anchor.Fewer.Of(interval).All(effect => double.IsFinite(effect.Harm));
        return
        [
            .. Enumerable
                .Range(-LevelsBelow, LevelsBelow + LevelsAbove + 1)
                .Select(step =>
                    Math.Clamp(
                        count + step * stride,
                        mayFall ? bounds.Fewest[interval] : count,
                        Math.Max(count, bounds.Most[interval])
                    )
                )
                .Distinct(),
        ];
    }

    private IEnumerable<(int, int, double)> GainsOf(int index)
    {
        var (target, intervals) = (Targets[index], anchor.Intervals);
        double arrivals = bounds.Arrivals.Sum(),
            span = intervals.To(intervals.Count - 1);
        double Weight(int i) =>
            target.Measure.Kind.IsTotal() ? 1
            : target.Measure.Kind.IsTimeAverage() ? (intervals.To(i) - intervals.From(i)) / span
            : bounds.Arrivals[i] / arrivals;
        foreach (var (interval, count) in anchor.Counts.Index())
        {
            var effects = anchor
                .Fewer!.Of(interval)
                .Where(effect => effect.Measure == index && double.IsFinite(effect.Harm))
                .ToList();
            double wrong = Math.Abs((anchor.Run.At(index, interval)?.Value ?? double.NaN) - target.Ideal),
                own = effects.Where(effect => effect.Interval == interval).Sum(effect => effect.Harm),
                usual = Math.Exp(FadingInRoot / Math.Sqrt(count + 1));
            bool isKnown = wrong is > 0 and < double.PositiveInfinity;
            double fading = isKnown && own > 0 ? Math.Min(1 + own / wrong, MostFading) : usual,
                harm = effects.Count > 0 ? Math.Max(0, effects.Sum(effect => Weight(effect.Interval) * effect.Harm))
                : isKnown ? Weight(interval) * wrong * (usual - 1)
                : 0;
            for (int level = 1; level < levels[interval].Length; level++)
            {
                int from = levels[interval][level - 1];
                var added = Enumerable.Range(from + 1, levels[interval][level] - from);
                yield return (interval, level, harm * added.Sum(servers => Math.Pow(fading, count - servers)));
            }
        }
    }
}
