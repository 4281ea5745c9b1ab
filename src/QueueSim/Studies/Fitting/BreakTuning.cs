using QueueSim.Model;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Studies.Fitting;

/// <summary>
/// A log does not say whether an agent between two calls was idle or away, and the answer decides the waits. So the
/// longest gap that is not a break is chosen to match every other day, and the rest of the days are kept as a check.
/// </summary>
/// <param name="LongestGap">The gap.</param>
/// <param name="TunedOn">The days that chose it; 0 if the log has only one, and a usual gap is taken.</param>
/// <param name="CheckedOn">The other days.</param>
/// <param name="HeldOut">Those other days, replayed with their own arrivals and agents.</param>
internal sealed record BreakTuning(double LongestGap, int TunedOn, int CheckedOn, IReadOnlyList<CheckedMeasure> HeldOut)
{
    private const double UsualMinutes = 15;

    // Each trial simulates about so many customers, in at least so many replays.
    private const int CustomersInATrial = 200_000;
    private const int FewestReplays = 4;
    private const int MostReplays = 100;

    // Long gaps count as idle unless the waits speak against it by so many standard deviations.
    private const double Deviations = 2;

    private static readonly double[] Minutes = [240, 120, 60, 45, 30, 20, 15, 12, 10, 8, 6, 5, 4, 3, 2, 1];

    /// <param name="simulator">The simulator.</param>
    /// <param name="fit">The fit, whose measures are to be matched.</param>
    /// <param name="replay">Its scenario, with the log's own arrivals.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static BreakTuning Of(Simulator simulator, FitEvidence fit, Scenario replay, CancellationToken cancellation)
    {
        var (log, agents) = (fit.Log, fit.Agents!);
        double end = log.Times.Length > CustomersInATrial ? log.Times[CustomersInATrial] : double.PositiveInfinity;
        Visit[] seen = [.. Visit.Of(log, fit.Classes).TakeWhile(visit => visit.Time < end)];
        int[] days = [.. seen.Select(visit => fit.DayOf(visit.Time)).Distinct()];
        if (days.Length < 2)
        {
            return new(UsualMinutes * 60 * log.Second, 0, 0, []);
        }

        var tuned = days.Where((_, i) => i % 2 == 0).ToHashSet();
        var observed = seen.ToLookup(visit => tuned.Contains(fit.DayOf(visit.Time)));
        List<CheckedMeasure> Compare(List<ILookup<bool, Visit>> paths, bool isTuned) =>
            [
                .. replay.Measures.Select(measure =>
                {
                    double[] values = [.. paths.Select(path => Visit.Value(measure, path[isTuned]))];
                    double mean = values.Average(),
                        sd = Math.Sqrt(values.Sum(value => (value - mean) * (value - mean)) / (values.Length - 1));
                    return new CheckedMeasure(measure, Visit.Value(measure, observed[isTuned]), mean, sd);
                }),
            ];
        (double Gap, List<CheckedMeasure> Tuned, List<CheckedMeasure> HeldOut) Try(double minutes)
        {
            double gap = minutes * 60 * log.Second;
            var scenario = With(replay, agents, gap, end);
            var paths = Enumerable
                .Range(0, Math.Clamp(CustomersInATrial / seen.Length, FewestReplays, MostReplays))
                .Select(replication =>
                {
                    cancellation.ThrowIfCancellationRequested();
                    return Visit
                        .Of(simulator, scenario, replication, 0)
                        .ToLookup(visit => tuned.Contains(fit.DayOf(visit.Time)));
                })
                .ToList();
            return (gap, Compare(paths, isTuned: true), Compare(paths, isTuned: false));
        }

        var best = Try(Minutes[0]);
        if (best.Tuned.Exists(row => row.Miss > Deviations * row.Scatter))
        {
            best = Minutes.Skip(1).Select(Try).Prepend(best).MinBy(trial => CheckedMeasure.Distance(trial.Tuned));
        }

        return new(best.Gap, tuned.Count, days.Length - tuned.Count, best.HeldOut);
    }

    private static Scenario With(Scenario replay, AgentLog agents, double gap, double end)
    {
        var model = replay.Policies[0].Model;
        var station = model.Stations[0] with
        {
            Servers = agents.AtWork(gap).Actual(),
            WrapUp = agents.WrapUps(gap, out _) is [_, ..] values
                ? new Law(DiscreteDistribution.Empirical(values))
                : null,
        };
        model = model with
        {
            Stations = [station],
            Horizon = double.IsFinite(end) ? new UntilClose(end) : model.Horizon,
        };
        return replay with { Policies = [new("replay", model)] };
    }
}
