using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Summaries;

/// <summary>A staffing plan, with its chart and the scenario that has it.</summary>
internal sealed class StaffingSummary(
    StaffingPlan plan,
    ScenarioDocument document,
    Scenario scenario,
    StaffingGoal goal
) : RunSummary(plan.Result, scenario.Start)
{
    protected override string Headline => StaffingText.Verdict(plan, goal.Tested, Start);

    // The table of shifts holds the windows already.
    public override IEnumerable<Passage> Passages() =>
        ResultTables.Of(Result with { Windows = [], Differences = [] }, Start, Opening(), !plan.IsOneReplay);

    public override IEnumerable<ChartFile> Charts() =>
        [new("staffing.svg", StaffingChart.Of(plan, goal.Tested, Start))];

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts)
    {
        OutputFile[] shifts = plan.Intervals.Count > 0 ? [OutputFile.Csv("shifts.csv", WriteRows)] : [];

        // The scenario is last, since another file may have taken the place of one that it reads.
        return [.. base.Files(charts), .. charts, .. shifts, new StaffedScenario(plan, document, scenario, goal).File];
    }

    protected override IEnumerable<Sheet> OwnSheets() => [StaffingData.Sheet(plan, goal.Tested, Start)];

    protected override void WriteFields(Utf8JsonWriter writer) => StaffingData.WriteFields(writer, plan, goal.Tested);

    protected override void WriteRows(TextWriter output)
    {
        if (plan.Intervals.Count > 0)
        {
            StaffingData.WriteShifts(output, plan, Start);
        }
        else
        {
            base.WriteRows(output);
        }
    }

    protected override IEnumerable<Passage> Opening()
    {
        var answer = new Paragraph(Headline, ParagraphKind.Answer) { IsSetApart = true };
        return plan.Intervals.Count == 0 ? [answer] : [answer, Shifts(), ServersAsJson()];
    }

    private Table Shifts()
    {
        string? unit = plan.Result.TimeUnit;
        string[] headers =
        [
            "From",
            "To",
            .. plan.Pools.Count > 0 ? plan.Pools.Select(pool => pool.Name) : ["Servers"],
            .. goal.Tested.SelectMany(target => new[] { Cells.Title(target.Measure.Name, unit), "With one fewer" }),
            "Call",
        ];
        var table = new TableBuilder(headers) { KeyColumns = 3 }.AlignRight([
            .. Enumerable.Range(0, headers.Length - 1),
        ]);
        string Cell(IReadOnlyList<Estimate> estimates, int index) =>
            estimates.ElementAtOrDefault(index) is not { Value: not double.NaN } estimate ? ""
            : plan.IsOneReplay ? Numbers.Within(estimate.Value, 0)
            : Cells.Of(estimate);
        foreach ((int row, StaffedInterval interval) in plan.Intervals.Index())
        {
            table.Add([
                ResultText.Clock(Start, unit, interval.From),
                ResultText.Clock(Start, unit, interval.To),
                .. plan
                    .Pools.Select(pool => pool.Servers.Counts[row])
                    .DefaultIfEmpty(interval.Servers)
                    .Select(count => Numbers.Count(count)),
                .. goal.Tested.SelectMany(
                    (_, index) => new[] { Cell(interval.Estimates, index), Cell(interval.WithOneFewer, index) }
                ),
                interval.Decided ? ""
                : Trials.WasCutShort(plan.Result) ? "open"
                : "close",
            ]);
        }

        return table.ToTable();
    }

    private Paragraph ServersAsJson()
    {
        var lines = plan
            .Pools.DefaultIfEmpty(new("", plan.Servers))
            .Select(pool =>
                (pool.Name.Length > 0 ? $"{ResultText.Printable(pool.Name)}: " : "")
                + $"\"servers\": {StaffingData.ServersJson(pool.Servers, Start, Result.TimeUnit)}"
            );
        return new(string.Join('\n', lines), ParagraphKind.Preformatted);
    }
}
