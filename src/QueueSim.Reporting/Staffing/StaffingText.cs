using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Staffing;

/// <summary>A staffing plan in words.</summary>
internal static class StaffingText
{
    public const string OneReplay = "The figures are those of one day, with no allowance for others.";

    private const int MostNamed = 8;

    public static string Verdict(StaffingPlan plan, IReadOnlyList<Target> targets, ClockStart? start)
    {
        // A bound is in the scenario's unit, which need not be the one that it was written in.
        string goal = string.Join(
            " and ",
            targets.Select(target =>
                target.Describe(measure => ResultText.UnitAfter(measure.Name, plan.Result.TimeUnit))
            )
        );
        string where =
            plan.Pools.Count > 0 ? $" in {plan.Pools[0].Name}"
            : plan.Station == "default" ? ""
            : $" at {plan.Station}";
        bool isShown = plan
            .Intervals.Select(row => row.Estimates)
            .DefaultIfEmpty(plan.Result.Results)
            .All(rows => IsShown(plan, targets, rows));
        string verdict =
            plan.IsCheapest ? MixText.Verdict(plan, goal, isShown, Cure(plan))
            : plan.Intervals.Count == 0 ? ForCount(plan, targets, goal, where)
            : ForShifts(plan, targets, goal, where, start);
        return plan.IsOneReplay ? $"{verdict} {OneReplay}" : verdict;
    }

    private static string ForCount(StaffingPlan plan, IReadOnlyList<Target> targets, string goal, string where)
    {
        int count = plan.Servers.Counts[0];
        Estimate[][] rows = [.. plan.Result.Results.Chunk(targets.Count)];
        string servers = Numbers.Count(count, "server") + where,
            meets = $"{servers} {(count == 1 ? "meets" : "meet")} {goal}.";
        if (plan.Decided)
        {
            return meets
                + (
                    count == 1 ? ""
                    : rows.Length > 1 ? $" {Numbers.Count(count - 1)} {(count == 2 ? "does" : "do")} not."
                    : $" With {Numbers.Count(count - 1)}, the line would grow without bound."
                );
        }

        return IsShown(plan, targets, rows[^1]) && rows.Length > 1
            ? $"{meets} {Numbers.Count(count - 1)} may too: "
                + $"the two cannot be told apart, since its estimate is too close to the target. {Cure(plan)}"
            : $"The search ended at {servers}, but has not shown that this meets {goal}. {Cure(plan)}";
    }

    private static string ForShifts(
        StaffingPlan plan,
        IReadOnlyList<Target> targets,
        string goal,
        string where,
        ClockStart? start
    )
    {
        string? unit = plan.Result.TimeUnit;
        double work = plan.Intervals.Sum(interval => interval.Servers * (interval.To - interval.From));
        string total = unit is null
            ? $"{Numbers.Plain(work)} units of server time"
            : $"{Numbers.Plain(work * Scenarios.Units.SecondsIn(unit) / 3600)} server hours";
        int least = plan.Intervals.Min(interval => interval.Servers),
            most = plan.Intervals.Max(interval => interval.Servers);
        string size =
            $"{(least < most ? Numbers.Count(least) + " to " : "")}{Numbers.Count(most, "server")}{where}, "
            + $"{total} in all";
        string Named(IEnumerable<StaffedInterval> some) =>
            string.Join(
                ", ",
                some.Take(MostNamed)
                    .Select(interval => (start is null ? "time " : "") + ResultText.Clock(start, unit, interval.From))
            ) + (some.Count() > MostNamed ? " and others" : "");
        var unproven = plan.Intervals.Where(interval => !IsShown(plan, targets, interval.Estimates)).ToList();

        // A search that ran its course keeps such a server only if it has tried without it, and had to take it back.
        var spare = plan
            .Intervals.Where(interval =>
                Trials.WasCutShort(plan.Result)
                && interval.WithOneFewer.Count > 0
                && IsShown(plan, targets, interval.WithOneFewer)
            )
            .ToList();
        string undecided = Named(plan.Intervals.Where(interval => !interval.Decided));
        return unproven.Count > 0
            ? $"The search ended with {size}, but has not shown that the intervals from {Named(unproven)} meet "
                + $"{goal}. {Cure(plan)}"
            : $"Every interval meets {goal} with {size}. "
                + (
                    plan.Decided ? "None can do with one fewer."
                    : spare.Count > 0
                        ? "The search ended before it had found the fewest: "
                            + $"at {Named(spare)}, one fewer would do too. {Cure(plan)}"
                    : Trials.WasCutShort(plan.Result)
                        ? $"At {undecided}, the call is still open: one fewer may do too. {Cure(plan)}"
                    : $"At {undecided}, the call is close: "
                        + $"the count, or one fewer, is too near the target to be told from it. {Cure(plan)}"
                );
    }

    private static bool IsShown(StaffingPlan plan, IReadOnlyList<Target> targets, IReadOnlyList<Estimate> estimates) =>
        !Trials.ProvesNothing(plan.Result)
        && targets.Zip(estimates).All(pair => pair.First.Judge(pair.Second, 1) == Studies.Staffing.Verdict.Met);

    private static string Cure(StaffingPlan plan) =>
        plan.Result.StoppedBy switch
        {
            StopReason.Time => "A longer run.maxSeconds may settle it.",
            StopReason.Interrupt => "The search was interrupted.",
            _ => "A finer --precision may settle it.",
        };
}
