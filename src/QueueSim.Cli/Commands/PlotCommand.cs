using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Html;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.Plotting;

namespace QueueSim.Cli.Commands;

internal sealed class PlotCommand : ToolCommand
{
    public PlotCommand()
        : base(
            "plot",
            "Write SVG charts of the delays, and a report in one HTML file.",
            "queuesim plot bank.json --out report"
        )
    {
        Add(ComparisonInput.Files);
        Add(ComparisonInput.By);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        OutputFolder folder = context.OutFolder
            ?? throw new InputException("plot needs a folder for its files. Add one, as in --out report.");
        var input = new ComparisonInput(context);
        Scenario scenario = input.Scenario;
        ComparisonResult? comparison =
            scenario.Policies.Count > 1 || context.Get(ComparisonInput.By) is not null ? input.Compare() : null;
        RunResult result = comparison?.Result ?? input.Simulate(options => context.Simulator.Run(scenario, options));
        int code = VerdictOutput.PrintAndSave(context, result, comparison?.Verdict, scenario.Start);
        if (code == ExitCode.Interrupted)
        {
            return code;
        }

        context.Out.Flush();
        PlotData data = input.Simulate(options =>
            PlotStudy.Gather(context.Simulator, scenario, result, comparison?.Verdict, options)
        );
        var report = new Report(scenario, result, comparison?.Verdict, data, ProvenanceOf(context, input));
        foreach (ChartFile chart in report.Charts)
        {
            folder.Write(chart);
        }

        folder.Write(Report.FileName, report.ToHtml());
        context.Terminal.Say(
            $"Wrote {folder.PathOf(Report.FileName)} and {Numbers.Count(report.Charts.Count, "chart")}."
        );
        return code;
    }

    /// <summary>
    /// The documents already hold what the flags changed. The page is passed on, so it names a folder only where a
    /// policy is named after it.
    /// </summary>
    private static Provenance ProvenanceOf(CommandContext context, ComparisonInput input)
    {
        bool namesDiffer = input.Loaded.DistinctBy(one => Path.GetFileName(one.Path)).Count() == input.Loaded.Count;
        (string Name, string Json)[] files =
        [
            .. input.Loaded.Select(one =>
                (namesDiffer ? Path.GetFileName(one.Path) : one.Path, one.File.Document.ToJson())
            ),
        ];
        string[] by = context.Get(ComparisonInput.By) is { } measure ? ["--by", measure] : [];
        return new(
            Shell.Join(["queuesim", "plot", .. files.Select(file => file.Name), .. by, "--out", "report"]),
            files
        );
    }
}
