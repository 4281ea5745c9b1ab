using System.Text.Json;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Rosters;

/// <summary>A roster for programs and for spreadsheets.</summary>
internal sealed class RosterData(RosterPlan plan)
{
    private readonly RosterText text = new(plan);

    private Roster Roster => plan.Roster;

    private RosterGrid Grid => plan.Grid;

    /// <summary>The fields that roster adds to a result.</summary>
    public void WriteFields(Utf8JsonWriter writer)
    {
        writer.WriteObjects("roster", Roster.Rows, (_, row) =>
        {
            writer.WriteString("shift", text.NameOf(row));
            writer.WriteFinite("start", Roster.StartOf(row));
            writer.WriteStartArray("breaks");
            foreach (var (from, _) in Roster.BreaksOf(row))
            {
                writer.WriteNumberValue(from);
            }

            writer.WriteEndArray();
            writer.WriteNumber("count", row.Count);
        });
        writer.WriteFinite("rosterCost", Roster.Cost);
        writer.WriteFinite("lowerBound", plan.LowerBound);
        var servers = plan.Staffing?.Servers
            ?? new([.. Roster.Servers.Select((_, i) => i * Grid.Length)], Roster.Servers)
            {
                Period = Grid.Wraps ? Grid.Span : null,
            };
        writer.WritePropertyName("servers");
        writer.WriteRawValue(StaffingData.ServersJson(servers));
        writer.WriteObjects("intervals", Enumerable.Range(0, Grid.Count), (_, i) =>
        {
            writer.WriteFinite("from", i * Grid.Length);
            writer.WriteFinite("to", (i + 1) * Grid.Length);
            writer.WriteNumber("need", plan.Needs[i]);
            writer.WriteNumber("people", Roster.People[i]);
            writer.WriteNumber("servers", Roster.Servers[i]);
        });
        if (plan.Staffing is { } staffing)
        {
            StaffingData.WriteGoal(writer, staffing, plan.Targets);
            writer.WriteBoolean("overall", plan.IsOverall);
            writer.WriteBoolean("confirmed", plan.Verdict == Verdict.Met);
            writer.WriteFinite("coveringCost", plan.CostOfCovering);
            writer.WriteObjects("variations", plan.Variations.Where(each => each.Change != 0), (_, each) =>
            {
                writer.WriteNumber("change", each.Change);
                writer.WriteFinite("rosterCost", each.Roster.Cost);
                writer.WriteObjects("results", each.Run.Result.Results, ResultJson.WriteFields);
            });
        }
    }

    /// <summary>A row for each group who work alike, with a column for each break.</summary>
    public void WriteCsv(TextWriter output)
    {
        using var table = new CsvTable(output);
        table.Row(["shift", "start", "end", "clock", "count", "cost", .. BreakTitles("break")]);
        foreach (var row in Roster.Rows)
        {
            double start = Roster.StartOf(row);
            table.Row([
                text.NameOf(row),
                start,
                Roster.EndOf(row),
                Grid.Clock.Start is null ? null : Grid.Clock.At(start),
                row.Count,
                CostOf(row),
                .. Breaks(row, time => time),
            ]);
        }
    }

    public IEnumerable<Sheet> Sheets()
    {
        string? DayOf(double time) => Grid.Clock.Days > 1 ? Grid.Clock.DayName(time) : null;
        object At(double time) => new Moment(Grid.Clock, time);
        yield return new(
            "Summary",
            ["Item", "Value"],
            [
                ["Answer", text.Answer()],
                ["Shifts", Roster.Shifts],
                [Roster.Table.IsInHours ? "Hours" : "Cost", Roster.Cost],
                ["Lower bound", plan.LowerBound],
                .. plan.Targets.Zip(plan.Result.Results, (target, row) =>
                    new[] { text.Words.TitleWithUnit(target.Measure), StaffingData.CellOf(target, row.Value) }
                ),
                .. plan.Result.Warnings.Select(warning => new object?[] { "Note", warning.Message }),
            ]
        );
        yield return new(
            "Roster",
            ["Day", "Shift", "Start", "End", "People", "Cost", .. BreakTitles("Break ")],
            [
                .. Roster.Rows.Select(row =>
                    (object?[])
                        [
                            DayOf(Roster.StartOf(row)),
                            text.NameOf(row),
                            At(Roster.StartOf(row)),
                            At(Roster.EndOf(row)),
                            row.Count,
                            CostOf(row),
                            .. Breaks(row, At),
                        ]
                ),
            ]
        );
        IEnumerable<object?> Estimates(int i) =>
            plan.Targets.SelectMany(
                (target, index) =>
                    plan.Staffing!.Intervals[i].Estimates.ElementAtOrDefault(index) is { } row
                        ?
                        [
                            StaffingData.CellOf(target, row.Value),
                            StaffingData.CellOf(target, row.Lower),
                            StaffingData.CellOf(target, row.Upper),
                        ]
                        : new object?[3]
            );
        yield return new(
            "Intervals",
            [
                "Day",
                "From",
                "To",
                "People at work",
                "People needed",
                "Servers",
                "Servers needed",
                .. plan.Targets.SelectMany(target =>
                    new[] { text.Words.TitleWithUnit(target.Measure), "Lower", "Upper" }
                ),
            ],
            [
                .. Roster.People.Select(
                    (people, i) =>
                        (object?[])
                            [
                                DayOf(i * Grid.Length),
                                At(i * Grid.Length),
                                At((i + 1) * Grid.Length),
                                people,
                                Roster.Table.PeopleFor(plan.Needs[i]),
                                Roster.Servers[i],
                                plan.Needs[i],
                                .. Estimates(i),
                            ]
                ),
            ]
        );
    }

    private double CostOf(RosterRow row) => row.Count * Roster.Table.Costs[row.Placement.Kind];

    private IEnumerable<string> BreakTitles(string stem) =>
        Enumerable
            .Range(1, Roster.Table.Kinds.Max(kind => kind.Breaks.Count))
            .Select(number => stem + Numbers.Count(number));

    private IEnumerable<object?> Breaks(RosterRow row, Func<double, object> cell) =>
        BreakTitles("")
            .Select((_, index) => Roster.BreaksOf(row).Select(each => cell(each.From)).ElementAtOrDefault(index));
}
