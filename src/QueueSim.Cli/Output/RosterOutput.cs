using QueueSim.Cli.Commands;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Html;
using QueueSim.Reporting.Rosters;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Output;

/// <summary>Prints a roster, and saves it with its report and its workbook.</summary>
internal sealed class RosterOutput(CommandContext context, LoadedScenario loaded, StaffingGoal goal, RosterPlan plan)
{
    private const string WorkbookFile = "roster.xlsx";

    private readonly RosterText text = new(plan);
    private readonly RosterData data = new(plan);

    /// <summary>Gives the exit code.</summary>
    public int Print()
    {
        if (context.Format != OutputFormat.Table)
        {
            context.Terminal.Say(text.Answer());
            return ResultOutput.Print(
                context,
                plan.Result,
                loaded.Scenario.Start,
                data.WriteFields,
                csv: data.WriteCsv
            );
        }

        context.Terminal.Paragraph(string.Join(' ', [text.Answer(), .. text.Findings()]));
        PrintTable(text.Shifts(plan.Roster.Rows), 3);
        if (plan.Grid.Clock.Days > 1)
        {
            PrintTable(text.Days());
        }

        if (plan.Variations.Count > 1)
        {
            PrintTable(text.Variations());
        }

        context.Out.WriteLine();
        ResultTables.PrintWarnings(context.Terminal, plan.Result.Warnings);
        if (plan.Staffing is not null)
        {
            context.Terminal.Paragraph(
                $"{(plan.IsFresh ? "Checked on fresh random numbers. " : "")}{ResultText.Summary(plan.Result)}"
            );
        }

        return ExitCode.Of(plan.Result);
    }

    public void Save()
    {
        if (context.OutFolder is not { } folder)
        {
            return;
        }

        using var csv = new StringWriter();
        data.WriteCsv(csv);
        ResultOutput.SaveText(folder, plan.Result, data.WriteFields);
        folder.Write("roster.csv", csv.ToString());
        folder.Write(WorkbookFile, data.Sheets());
        folder.Write(new ChartFile("roster.svg", new RosterCharts(plan).Whole()));
        folder.Write(Report.FileName, new RosterReport(plan, context.CommandLine).ToHtml());
        if (plan.Staffing is { } staffing)
        {
            folder.WriteScenario(
                StaffedScenario.FileName,
                new StaffedScenario(context, loaded, goal, staffing).Text(folder)
            );
        }

        context.Terminal.Say(
            $"Wrote the report {folder.PathOf(Report.FileName)}, and the workbook {folder.PathOf(WorkbookFile)}."
        );
    }

    /// <summary>By default all columns but the first hold numbers.</summary>
    private void PrintTable((string[] Headers, List<string[]> Rows) content, params int[] numbers)
    {
        if (content.Rows.Count > 0)
        {
            var table = new TextTable(content.Headers).AlignRight(
                numbers.Length > 0 ? numbers : [.. Enumerable.Range(1, content.Headers.Length)]
            );
            content.Rows.ForEach(table.Add);
            context.Out.WriteLine();
            context.Print(table);
        }
    }
}
