using QueueSim.Model;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Staffing;

/// <summary>The cheapest plan in words: a mix of pools, or the count with the least cost.</summary>
internal static class MixText
{
    /// <summary>The goal is the targets in words; empty if there are none.</summary>
    public static string Verdict(StaffingPlan plan, string goal, bool isShown, string cure)
    {
        string? unit = plan.Result.TimeUnit;
        double hours = unit is null ? 1 : Units.SecondsIn(unit) / TimeSpan.SecondsPerHour;
        string hourly = unit is null ? "for each unit of time" : "an hour";
        IReadOnlyList<StaffedPool> groups = plan.Pools.Count > 0 ? plan.Pools : [new("", plan.Servers)];
        double TimeOf(Servers servers) =>
            plan.Intervals.Count == 0
                ? servers.Counts[0]
                : plan.Intervals.Zip(servers.Counts, (row, count) => count * (row.To - row.From)).Sum();
        string Size(StaffedPool pool) =>
            (
                plan.Intervals.Count == 0 ? Numbers.Count(pool.Servers.Counts[0], "server")
                : unit is null ? $"{Numbers.Plain(TimeOf(pool.Servers))} units of server time"
                : $"{Numbers.Plain(TimeOf(pool.Servers) * hours)} server hours"
            ) + (pool.Name.Length > 0 ? $" in {pool.Name}" : "");
        string size = string.Join(", ", groups.Select(Size)),
            meeting = goal.Length > 0
                ? $" that meets {goal}{(plan.Intervals.Count > 0 ? " in every interval" : "")}"
                : "";
        double wages = groups.Zip(plan.Prices, (pool, price) => price * TimeOf(pool.Servers)).Sum();
        string cost =
            wages == 0 ? ""
            : plan.Intervals.Count > 0 ? $" They cost {Numbers.Plain(wages)}."
            : $" They cost {Numbers.Plain(wages / hours)} {hourly}.";
        if (plan.MinimizesCost && plan.Result.Results is [.., { Value: not double.NaN } total])
        {
            cost += total.WarmUp is null
                ? $" With all other costs, it is {Numbers.Plain(total.Value)} in all."
                : $" With all other costs, it is {Numbers.Plain(total.Value / hours)} {hourly}.";
        }

        string best = plan.MinimizesCost || wages > 0 ? "cheapest" : "smallest";
        return !isShown
                ? $"The search ended with {size}, but has not shown that this "
                    + $"{(goal.Length > 0 ? $"meets {goal}" : "costs least")}. {cure}"
            : plan.Intervals.Count > 0
                ? $"The {best} plan found{meeting} has {size}.{cost}"
                    + (
                        Trials.WasCutShort(plan.Result)
                            ? $" {cure}"
                            : " No small change in any one interval was shown to do better."
                    )
            : plan.Decided ? $"The {best} plan{meeting} has {size}.{cost}"
            : $"The {best} plan found{meeting} has {size}.{cost} Another may do as well for less. "
                + (plan.Result.Warnings.Any(warning => warning.Code == "many-mixes") ? "" : cure);
    }
}
