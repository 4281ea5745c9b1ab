using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Html;
using QueueSim.Reporting.Rosters;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Summaries;

/// <summary>A roster, with its report and its workbook.</summary>
internal sealed class RosterSummary(
    RosterPlan plan,
    ScenarioDocument document,
    Scenario scenario,
    StaffingGoal goal,
    string? command
) : RunSummary(plan.Result, scenario.Start)
{
    private readonly RosterText text = new(plan);
    private readonly RosterData data = new(plan);

    protected override string Headline => text.Answer();

    public override IEnumerable<Passage> Passages()
    {
        List<Passage> passages =
        [
            new Paragraph(string.Join(' ', [text.Answer(), .. text.Findings()]), ParagraphKind.Answer),
        ];
        AddTable(passages, text.Shifts(plan.Roster.Rows), 3);
        if (plan.Grid.Clock.Days > 1)
        {
            AddTable(passages, text.Days());
        }

        if (plan.Variations.Count > 1)
        {
            AddTable(passages, text.Variations());
        }

        passages.AddRange(ResultTables.Warnings(Result.Warnings, isSetApart: true));
        if (plan.Staffing is not null)
        {
            string fresh = plan.IsFresh ? "Checked on fresh random numbers. " : "";
            passages.Add(new Paragraph(fresh + ResultText.Summary(Result)) { IsSetApart = Result.Warnings.Count == 0 });
        }

        return passages;
    }

    public override IEnumerable<ChartFile> Charts() => [new("roster.svg", new RosterCharts(plan).Whole())];

    public override IEnumerable<OutputFile> Files(IEnumerable<OutputFile> charts)
    {
        OutputFile[] staffed = plan.Staffing is { } staffing
            ? [new StaffedScenario(staffing, document, scenario, goal).File]
            : [];
        return
        [
            .. TextFiles(),
            OutputFile.Csv("roster.csv", data.WriteCsv),
            OutputFile.Workbook("roster.xlsx", () => data.Sheets()),
            .. charts,
            OutputFile.Of(Report.FileName, new RosterReport(plan, command).ToHtml),
            .. staffed,
        ];
    }

    protected override void WriteFields(Utf8JsonWriter writer) => data.WriteFields(writer);

    protected override void WriteRows(TextWriter output) => data.WriteCsv(output);

    /// <summary>By default all columns but the first hold numbers.</summary>
    private static void AddTable(
        List<Passage> passages,
        (string[] Headers, List<string[]> Rows) content,
        params int[] numbers
    )
    {
        if (content.Rows.Count > 0)
        {
            var table = new TableBuilder(content.Headers).AlignRight(
                numbers.Length > 0 ? numbers : [.. Enumerable.Range(1, content.Headers.Length)]
            );
            content.Rows.ForEach(table.Add);
            passages.Add(table.ToTable());
        }
    }
}
