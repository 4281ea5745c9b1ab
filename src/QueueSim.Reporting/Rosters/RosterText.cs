using QueueSim.Estimation;
using QueueSim.Reporting.Text;
using QueueSim.Studies;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Rosters;

/// <summary>A roster in words and small tables, which the terminal and the report share.</summary>
internal sealed class RosterText(RosterPlan plan)
{
    private const int MostNamed = 5;
    private const int DaysInWeek = 7;

    public GoalWords Words { get; } = new(plan.Result.TimeUnit);

    public string Stretch => Words.Stretch(plan.Grid.Length);

    /// <summary>"day", "week", or else "period".</summary>
    public string Whole =>
        Clock.Unit is null
            ? "period"
            : Clock.Days switch
            {
                1 => "day",
                DaysInWeek => "week",
                _ => "period",
            };

    private Roster Roster => plan.Roster;

    private WallClock Clock => plan.Grid.Clock;

    private string CostHeader => Roster.Table.IsInHours && Clock.Unit is not null ? "Hours" : "Cost";

    /// <summary>The answer and its cost, in one sentence.</summary>
    public string Answer()
    {
        string pool = plan.Staffing?.Pools is [var only] ? $" of \"{only.Name}\"" : "",
            shifts = Numbers.Count(Roster.Shifts, "shift") + pool + (Whole == "period" ? "" : $" a {Whole}"),
            size = Roster.Table.IsInHours
                ? $"{shifts}, {Cost(Roster.Cost)} in all,"
                : $"{shifts}, at a cost of {Cost(Roster.Cost)},",
            goal = string.Join(" and ", plan.Targets.Select(Words.Goal)),
            when = plan.IsOverall ? $"over the {Whole} as a whole" : $"in every {Stretch}",
            claim = $"{size} to see that {when} {goal}";
        return plan.Staffing is null ? $"It takes {size} to cover the need {when}."
            : plan.Verdict == Verdict.Met ? $"It takes {claim}."
            : IsShown ? $"It should take {claim}, but the last check came too close to the target to tell."
            : $"The best roster found has {size} but it has not been shown that {when} {goal}.";
    }

    /// <summary>What the confirming run found, or how near the cheapest a covering is.</summary>
    public IEnumerable<string> Findings()
    {
        foreach (
            var (index, target) in plan
                .Targets.Index()
                .Where(each => double.IsFinite(plan.Result.Results[each.Index].Value))
        )
        {
            var worst = plan.Staffing!.Intervals.Where(row =>
                    row.Estimates.Count > index && double.IsFinite(row.Estimates[index].Value)
                )
                .MinBy(row => target.Slack(row.Estimates[index].Value));
            yield return $"{Words.Title(target.Measure)}: "
                + $"{Words.Value(target.Measure, plan.Result.Results[index].Value)} over the {Whole}"
                + (
                    worst is null
                        ? "."
                        : $", and {Words.Value(target.Measure, worst.Estimates[index].Value)} in the worst "
                            + $"{Stretch}, from {Clock.At(worst.From)}."
                );
        }

        if (IsShown && plan.Verdict != Verdict.Met)
        {
            var close = plan.Staffing!.Intervals.Where(row =>
                    ShiftRun.Worst(plan.Targets.Zip(row.Estimates), 1) != Verdict.Met
                )
                .ToList();
            yield return plan.IsOverall || close.Count == 0
                ? "The target is within the last check's margin of error, so it could be missed."
                : $"At {Some(close.Select(row => Clock.At(row.From)))} the target is within the last check's "
                    + "margin of error, so it could be missed there.";
        }

        if (plan.CostOfCovering is { } covering && covering > Roster.Cost)
        {
            yield return $"Giving every {Stretch} the full number needed would come to {Cost(covering)}, which is "
                + $"{Numbers.Plain(100 * (covering / Roster.Cost - 1), 2)}% more.";
        }

        if (plan.Staffing is null)
        {
            yield return plan.LowerBound >= Roster.Cost
                ? "No roster that covers it costs less."
                : $"No roster that covers it can cost less than {Cost(plan.LowerBound)}, which is "
                    + $"{Numbers.Plain(100 * (1 - plan.LowerBound / Roster.Cost), 2)}% below this one.";
        }

        int idle = Enumerable.Range(0, plan.Grid.Count).Where(i => plan.Needs[i] == 0).Sum(i => Roster.People[i]);
        if (idle > 0 && Clock.HoursInUnit * plan.Grid.Length * idle is { } hours)
        {
            yield return $"Of the hours worked, {Money(hours)} {(hours == 1 ? "falls" : "fall")} "
                + "at times when nobody is needed.";
        }

        if (plan.Result.StoppedBy is StopReason.Time or StopReason.Interrupt)
        {
            yield return "The search "
                + $"{(plan.Result.StoppedBy == StopReason.Time ? "ran out of time" : "was interrupted")}, so a "
                + "cheaper roster may exist.";
        }
    }

    /// <summary>A cost; or hours, if nothing has a price.</summary>
    public string Cost(double cost) =>
        Money(cost)
        + (
            !Roster.Table.IsInHours ? ""
            : Clock.Unit is null ? " units of time"
            : cost == 1 ? " hour"
            : " hours"
        );

    /// <summary>A row for each group who work alike.</summary>
    public (string[] Headers, List<string[]> Rows) Shifts(IEnumerable<RosterRow> rows) =>
        (
            ["Start", "End", "Shift", "People", "Breaks"],
            [
                .. rows.Select(row =>
                    new[]
                    {
                        Clock.At(Roster.StartOf(row)),
                        Clock.TimeOfDay(Roster.EndOf(row)),
                        NameOf(row),
                        Numbers.Count(row.Count),
                        string.Join(
                            ", ",
                            Roster
                                .BreaksOf(row)
                                .Select(each => $"{Clock.TimeOfDay(each.From)} to {Clock.TimeOfDay(each.To)}")
                        ),
                    }
                ),
            ]
        );

    /// <summary>How the cost comes about: a row for each kind of shift.</summary>
    public (string[] Headers, List<string[]> Rows) Kinds()
    {
        var table = Roster.Table;
        string Priced(double cost) => table.IsInHours ? "" : Money(cost);
        string[] Row(int kind, int count) =>
            [
                table.Kinds[kind].Name,
                Words.Time(table.Kinds[kind].Length),
                Numbers.Count(count),
                Priced(table.Costs[kind]),
                Money(count * table.Costs[kind]),
            ];
        return (
            ["Shift", "Length", "How many", "Cost of one", CostHeader],
            [
                .. Roster
                    .Rows.GroupBy(row => row.Placement.Kind)
                    .OrderBy(kind => kind.Key)
                    .Select(kind => Row(kind.Key, kind.Sum(row => row.Count))),
                ["In all", "", Numbers.Count(Roster.Shifts), "", Money(Roster.Cost)],
            ]
        );
    }

    /// <summary>The shifts of each kind on each day, and their cost.</summary>
    public (string[] Headers, List<string[]> Rows) Days()
    {
        int[] kinds = [.. Roster.Rows.Select(row => row.Placement.Kind).Distinct().Order()];
        string[] Row(string name, IEnumerable<RosterRow> rows) =>
            [
                name,
                .. kinds.Select(kind =>
                    Numbers.Count(rows.Where(row => row.Placement.Kind == kind).Sum(row => row.Count))
                ),
                Clock.HoursInUnit is { } hours && !Roster.Table.IsInHours
                    ? Money(hours * rows.Sum(row => row.Count * Roster.Table.Kinds[row.Placement.Kind].Length))
                    : "",
                Money(rows.Sum(row => row.Count * Roster.Table.Costs[row.Placement.Kind])),
            ];
        var days = Roster.Rows.GroupBy(row => Roster.Table.DayOf(row.Placement.Start)).Where(_ => Clock.Days > 1);
        return (
            ["", .. kinds.Select(kind => Roster.Table.Kinds[kind].Name), "Hours", CostHeader],
            [.. days.Select(day => Row(DayName(day.Key), day)), Row("In all", Roster.Rows)]
        );
    }

    /// <summary>With one person fewer, as it is, and with one more.</summary>
    public (string[] Headers, List<string[]> Rows) Variations() =>
        (
            [
                "",
                CostHeader,
                .. plan.Targets.Select(target => Words.Title(target.Measure)),
                plan.IsOverall ? "Target" : $"{char.ToUpperInvariant(Stretch[0])}{Stretch[1..]}s that miss",
            ],
            [
                .. plan.Variations.Select(each =>
                    (string[])
                        [
                            each.Change == 0
                                ? "This roster"
                                : $"One {(each.Change > 0 ? "more" : "fewer")}{(Clock.Days > 1 ? " each day" : "")}",
                            Money(each.Roster.Cost),
                            .. plan.Targets.Zip(each.Run.Result.Results, (target, row) =>
                                Words.Value(target.Measure, row.Value)
                            ),
                            !plan.IsOverall
                                ? Numbers.Count(
                                    Enumerable
                                        .Range(0, plan.Grid.Count)
                                        .Count(i => each.Run.Judge(i, 0) == Verdict.Missed)
                                )
                            : ShiftRun.Worst(plan.Targets.Zip(each.Run.Result.Results), 0) == Verdict.Met ? "met"
                            : "missed",
                        ]
                ),
            ]
        );

    /// <summary>Which shifts those are.</summary>
    public string Changed(Variation variation) =>
        string.Join(
            " and ",
            variation
                .Rows.GroupBy(NameOf)
                .Select(kind =>
                    $"the \"{kind.Key}\" shift from "
                    + string.Join(", ", kind.Select(row => Clock.At(Roster.StartOf(row))))
                )
        );

    public string DayName(int day)
    {
        // A week that begins after midnight ends on the weekday on which it began.
        string Name(int index) => Clock.DayName((index + 0.5 - Clock.DaysAt(0)) * Clock.Day);
        return day > 0 && Name(day) == Name(0) ? "The next " + Name(day) : Name(day);
    }

    public string NameOf(RosterRow row) => Roster.Table.Kinds[row.Placement.Kind].Name;

    private bool IsShown =>
        plan.Staffing is not null
        && (
            plan.Verdict == Verdict.Met
            || (plan.Verdict == Verdict.Unsure && !Trials.WasCutShort(plan.Result) && Trials.IsInformed(plan.Result))
        );

    private static string Money(double amount) =>
        amount < 1
        || Math.Abs(amount - Math.Round(amount)) < 0.005
        || Math.Abs(2 * amount - Math.Round(2 * amount)) < 1e-9 && amount < 1000
            ? Numbers.Plain(amount)
            : amount.ToString("N2", System.Globalization.CultureInfo.InvariantCulture);

    private static string Some(IEnumerable<string> names) =>
        string.Join(", ", names.Take(MostNamed)) + (names.Count() > MostNamed ? " and others" : "");
}
