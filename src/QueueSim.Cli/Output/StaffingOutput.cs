using System.Text.Json;
using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Staffing;

namespace QueueSim.Cli.Output;

/// <summary>Prints a staffing plan, and saves it with its chart and the scenario that has it.</summary>
internal sealed class StaffingOutput(
    CommandContext context,
    LoadedScenario loaded,
    StaffingGoal goal,
    StaffingPlan plan
)
{
    private readonly ClockStart? start = loaded.Scenario.Start;

    private string Verdict => StaffingText.Verdict(plan, goal.Tested, start);

    /// <summary>Gives the exit code.</summary>
    public int Print()
    {
        if (context.Format != OutputFormat.Table)
        {
            context.Terminal.Say(Verdict);
        }

        // The table of shifts holds the windows already.
        RunResult shown =
            context.Format == OutputFormat.Table ? plan.Result with { Windows = [], Differences = [] } : plan.Result;
        return ResultOutput.Print(
            context,
            shown,
            start,
            WriteFields,
            PrintVerdict,
            plan.Intervals.Count > 0 ? WriteShifts : null,
            withMargins: !plan.IsOneReplay
        );
    }

    public void Save()
    {
        if (context.OutFolder is not { } folder)
        {
            return;
        }

        ResultOutput.Save(context, plan.Result, start, WriteFields, StaffingData.Sheet(plan, goal.Tested, start));
        folder.Write(new ChartFile("staffing.svg", StaffingChart.Of(plan, goal.Tested, start)));
        if (plan.Intervals.Count > 0)
        {
            using var csv = new StringWriter();
            WriteShifts(csv);
            folder.Write("shifts.csv", csv.ToString());
        }

        // Last, since a file above may have taken the place of one that the scenario reads.
        folder.WriteScenario(StaffedScenario.FileName, new StaffedScenario(context, loaded, goal, plan).Text(folder));
        context.Terminal.Say(
            $"Wrote the plan, its chart and {folder.PathOf(StaffedScenario.FileName)}, which is the scenario "
                + "with these servers."
        );
    }

    private void WriteShifts(TextWriter output) => StaffingData.WriteShifts(output, plan, start);

    private void WriteFields(Utf8JsonWriter writer) => StaffingData.WriteFields(writer, plan, goal.Tested);

    private void PrintVerdict()
    {
        context.Terminal.Paragraph(Verdict);
        if (plan.Intervals.Count == 0)
        {
            return;
        }

        string? unit = plan.Result.TimeUnit;
        string[] headers =
        [
            "From",
            "To",
            .. plan.Pools.Count > 0 ? plan.Pools.Select(pool => pool.Name) : ["Servers"],
            .. goal.Tested.SelectMany(target => new[] { Cells.Title(target.Measure.Name, unit), "With one fewer" }),
            "Call",
        ];
        var table = new TextTable(headers) { KeyColumns = 3 }.AlignRight([.. Enumerable.Range(0, headers.Length - 1)]);
        string Cell(IReadOnlyList<Estimate> estimates, int index) =>
            estimates.ElementAtOrDefault(index) is not { Value: not double.NaN } estimate ? ""
            : plan.IsOneReplay ? Numbers.Within(estimate.Value, 0)
            : Cells.Of(estimate);
        foreach ((int row, StaffedInterval interval) in plan.Intervals.Index())
        {
            table.Add([
                ResultText.Clock(start, unit, interval.From),
                ResultText.Clock(start, unit, interval.To),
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

        context.Out.WriteLine();
        context.Print(table);
        context.Out.WriteLine();
        foreach (StaffedPool pool in plan.Pools.DefaultIfEmpty(new("", plan.Servers)))
        {
            string name = pool.Name.Length > 0 ? $"{ResultText.Printable(pool.Name)}: " : "";
            context.Out.WriteLine($"{name}\"servers\": {StaffingData.ServersJson(pool.Servers, start, unit)}");
        }
    }
}
