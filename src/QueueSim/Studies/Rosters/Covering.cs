using System.Diagnostics;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;
using QueueSim.Theory;

namespace QueueSim.Studies.Rosters;

/// <summary>The cheapest roster for given counts, with no simulation.</summary>
internal static class Covering
{
    private const double Rounding = 1e-9;

    /// <exception cref="InputException">It has none, or they are at fault.</exception>
    public static RosterRules RulesOf(Scenario scenario)
    {
        var rules = scenario.Roster
            ?? throw new InputException(
                "The scenario has no shifts to choose from. Add them, as in "
                    + "\"roster\": {\"shifts\": [{\"name\": \"full\", \"length\": \"8h\"}]}."
            );
        RosterCheck.Check(rules, scenario.TimeUnit);
        return rules;
    }

    /// <summary>
    /// The scenario need have no policy. The goal has the interval, and may say whose servers they are.
    /// </summary>
    /// <exception cref="InputException">Some need cannot be covered.</exception>
    public static RosterPlan Plan(
        IRosterSolver solver,
        Scenario scenario,
        StaffingGoal goal,
        int[] needs,
        NeedsClock? times,
        CancellationToken cancellation
    )
    {
        var clock = Stopwatch.StartNew();
        var (rules, interval, span) = (RulesOf(scenario), goal.Interval!.Value, needs.Length * goal.Interval.Value);
        var model = scenario.Policies.Count > 0 ? Trials.PolicyOf(scenario, goal).Model : null;

        // Whose they are matters only for their price.
        bool needsPrice =
            rules.Shifts.Any(shift => shift.Cost is null)
            && model?.Groups().Any(group => group.Cost > 0 && group.Cost != rules.ServerCost) == true;
        double price =
            model is not null && (needsPrice || goal.Station is not null || goal.Pools.Count > 0)
                ? Workforce.Of(model, goal).Prices[0]
                : rules.ServerCost;
        double? period = rules.Period ?? (model?.Horizon is SteadyState ? Traffic.Of(model).Period : null),
            stated = period ?? (model?.Horizon as UntilClose)?.Time;
        bool wraps =
            period is { } length && Math.Abs(span / length - Math.Max(1, Math.Round(span / length))) < Rounding;
        var wall = new WallClock(scenario.Start, scenario.TimeUnit, span);
        Warning[] offset = times?.Check(wall, interval) is { } warning ? [warning] : [];
        var table = new ShiftTable(rules, new(needs.Length, interval, wraps, wall), price);
        var roster = Cover(solver, table, needs) ?? throw Shortfall(solver, table, needs);
        Warning[] mismatch =
            wraps || !(Math.Abs(span - stated ?? 0) >= interval * (1 - Rounding))
                ? []
                :
                [
                    new(
                        "needs-span",
                        $"The needs span {Spelling.Show(span)}, but the scenario's "
                            + $"{(period is null ? "horizon" : "period")} "
                            + $"is {Spelling.Show(stated!.Value)}. The roster is for the needs. Check --interval."
                    ),
                ];
        return new(
            roster,
            needs,
            roster.LowerBound,
            new()
            {
                Scenario = scenario.Name,
                Seed = scenario.Run.Seed,
                Confidence = scenario.Run.Confidence,
                TimeUnit = scenario.TimeUnit,
                StoppedBy = cancellation.IsCancellationRequested ? StopReason.Interrupt : StopReason.Precision,
                Results = [],
                Warnings = [.. table.Warnings, .. offset, .. mismatch],
                Seconds = clock.Elapsed.TotalSeconds,
            }
        );
    }

    /// <summary>Null if the limits on the shifts rule it out.</summary>
    public static Roster? Cover(IRosterSolver solver, ShiftTable table, int[] needs) =>
        needs.Where((need, i) => need > 0 && !table.IsOpen(i)).Any()
            ? null
            : solver.Solve(table, CoverProblem.Of(needs));

    /// <summary>Names an interval whose need cannot be covered.</summary>
    public static InputException Shortfall(IRosterSolver solver, ShiftTable table, int[] needs)
    {
        string Need(int i) => $"which needs {Spelling.Show(needs[i])} server{(needs[i] == 1 ? "" : "s")}";
        int[] all = [.. Enumerable.Range(0, needs.Length)];
        if (Array.FindIndex(all, i => needs[i] > 0 && !table.IsOpen(i)) is >= 0 and int closed)
        {
            return table.Uncovered(closed, Need(closed));
        }

        int[] servers = solver.Nearest(table, needs).Servers;
        int worst = all.MaxBy(i => needs[i] - servers[i]);
        return new(
            needs[worst] <= servers[worst]
                ? "The limits in `most` are so tight that the solver found no roster in time. Raise one."
                : $"The limits in `most` leave too few people for {table.Grid.NameOf(worst)}, {Need(worst)}: the "
                    + "nearest "
                    + $"roster has {Spelling.Show(servers[worst])} there. Raise a limit, or add a kind of shift.",
            "roster.shifts"
        );
    }
}
