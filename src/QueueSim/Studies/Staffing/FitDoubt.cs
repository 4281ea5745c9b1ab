using QueueSim.Estimation;
using QueueSim.Model;
using static System.FormattableString;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// The search takes a fitted model as true. This says when the fit's own error could change its answer.
/// </summary>
internal static class FitDoubt
{
    public static StaffingPlan Check(Trials trials, StaffingPlan plan, double? interval)
    {
        string[] names = [.. plan.Result.Results.Select(row => row.Policy).Distinct()];
        if (names.Length == 0 || trials.Targets.Count == 0 || Trials.ProvesNothing(plan.Result))
        {
            return plan;
        }

        List<Policy> policies = [new(names[^1], trials.With(plan))];
        if (interval is null && names.Length > 1)
        {
            policies.Insert(0, new(names[0], trials.With(Servers.Fixed(plan.Servers.Counts[0] - 1))));
        }

        var result = trials.WithFitError(plan.Result, policies, interval);
        var rows = (interval is null ? result.Results : result.Windows).Where(row => row.FitLower is not null).ToList();
        IEnumerable<(Target Target, Estimate Row)> Of(string policy) =>
            trials.Targets.SelectMany(
                target => rows.Where(row => row.Policy == policy && row.Measure == target.Measure.Name),
                (target, row) => (target, row)
            );
        static bool Meets(Target target, Estimate row, bool atBest) =>
            target.Accepts(target.IsFloor == atBest ? row.FitUpper!.Value : row.FitLower!.Value);
        var mayMiss = Of(names[^1]).Where(each => !Meets(each.Target, each.Row, atBest: false)).ToList();
        var fewer = policies.Count > 1 ? Of(names[0]).ToList() : [];
        bool fewerMayDo = fewer.Count > 0 && fewer.TrueForAll(each => Meets(each.Target, each.Row, atBest: true));
        if (mayMiss.Count == 0 && !fewerMayDo)
        {
            return plan with { Result = result };
        }

        int missing = mayMiss.DistinctBy(each => each.Row.From).Count();
        string miss =
            interval is not null ? Invariant($"{missing} of the {plan.Intervals.Count} intervals may miss a target")
            : plan.Intervals.Count > 0 ? "a target may be missed"
            : Invariant($"{plan.Servers.Counts[0]} may not be enough");
        string[] doubts = [mayMiss.Count > 0 ? miss : "", fewerMayDo ? "one fewer may do" : ""];
        string? limit = (mayMiss.Count > 0 ? mayMiss : fewer)
            .Select(each => each.Row.FitLimitedBy)
            .OfType<string>()
            .CountBy(name => name)
            .OrderByDescending(each => each.Value)
            .FirstOrDefault()
            .Key;
        var warning = new Warning(
            "fit-error",
            "The fit's own error could change this answer: within what the data allow, "
                + $"{string.Join(", or ", doubts.Where(doubt => doubt.Length > 0))}."
                + (limit is null ? "" : $" More data would help most with {limit}.")
        );
        return plan with { Result = result with { Warnings = [.. result.Warnings, warning] } };
    }
}
