using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Rosters;

/// <summary>Holds shifts that were built in C# to the rules that a file's must keep.</summary>
internal static class RosterCheck
{
    /// <exception cref="InputException">With every problem.</exception>
    public static void Check(RosterRules rules, string? timeUnit)
    {
        List<InputProblem> problems = [];
        void Require(bool holds, string key, string rule) =>
            problems.AddRange(holds ? [] : [new(rule) { Key = "roster." + key }]);
        Require(
            rules.Shifts.Count is > 0 and <= RosterRules.MostKinds
                && rules.Shifts.DistinctBy(shift => shift.Name, Spelling.Comparer).Count() == rules.Shifts.Count,
            "shifts",
            $"Give from 1 to {RosterRules.MostKinds} kinds of shift, each with a name of its own."
        );
        Require(
            rules.Shrinkage is >= 0 and <= RosterRules.MostShrinkage,
            "shrinkage",
            $"Give a share from 0 to {Spelling.Show(RosterRules.MostShrinkage)}."
        );
        Require(IsAmount(rules.Period ?? 1), "period", "Give a finite time above 0.");
        double day = Units.DayIn(timeUnit) ?? 0;
        foreach (var (index, shift) in rules.Shifts.Index())
        {
            string Key(string key) => $"shifts.{Spelling.Show(index)}.{key}";
            Require(IsAmount(shift.Length), Key("length"), "Give a finite time above 0.");
            Require(IsAmount(shift.Cost ?? 1), Key("cost"), "Give a finite cost above 0, or none.");
            Require(
                shift.Most is null or (>= 0 and <= Limits.Servers),
                Key("most"),
                $"Give a number from 0 to {Spelling.Show(Limits.Servers)}, or none."
            );
            Require(
                shift is { Earliest: >= 0 and <= Limits.Magnitude, Latest: >= 0 }
                    && (shift.Earliest <= shift.Latest || shift.Earliest <= day),
                Key("earliest"),
                "Give times of 0 or more. Only within the first day, in a scenario with a unit of time, may the "
                    + "latest start be before the earliest."
            );
            Require(
                shift.Breaks.Count <= ShiftKind.MostBreaks
                    && shift.Breaks.All(each => each.From >= 0 && each.To >= each.From && IsAmount(each.Length))
                    && shift.Breaks.SequenceEqual(shift.Breaks.OrderBy(each => (each.From, each.To)))
                    && shift.BreaksFit(),
                Key("breaks"),
                $"Give at most {ShiftKind.MostBreaks} breaks, in order of their times from the shift's start, "
                    + "that fit in it one after another."
            );
        }

        if (problems.Count > 0)
        {
            throw new InputException(problems);
        }
    }

    private static bool IsAmount(double value) => value is > 0 and <= Limits.Magnitude;
}
