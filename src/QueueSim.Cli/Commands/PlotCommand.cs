using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Studies.Comparison;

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
        if (context.Get(Flags.Out) is null)
        {
            throw new InputException("plot needs a folder for its files. Add one, as in --out report.");
        }

        var input = new ComparisonInput(context);
        Scenario scenario = input.Scenario;
        ComparisonResult? comparison =
            scenario.Policies.Count > 1 || context.Get(ComparisonInput.By) is not null ? input.Compare() : null;
        RunResult result = comparison?.Result ?? input.Simulate(options => context.Simulator.Run(scenario, options));
        int code = context.Deliver(comparison?.Summarize(scenario) ?? result.Summarize(scenario), result);
        if (code == ExitCode.Interrupted)
        {
            return code;
        }

        context.Out.Flush();
        ScenarioReport report = input.Simulate(options =>
            context.Simulator.Report(scenario, result, comparison?.Verdict, options)
        );
        context.OutFolder!.Write(WithCommand(report, context, input).Files);
        context.Terminal.Say(
            $"Wrote {context.OutPath("report.html")} and {Words.Count(report.Figures.Count, "chart")}."
        );
        return code;
    }

    /// <summary>
    /// The documents already hold what the flags changed. The page is passed on, so it names a folder only where a
    /// policy is named after it.
    /// </summary>
    private static ScenarioReport WithCommand(ScenarioReport report, CommandContext context, ComparisonInput input)
    {
        bool namesDiffer = input.Loaded.DistinctBy(one => Path.GetFileName(one.Path)).Count() == input.Loaded.Count;
        var files = input.Loaded.Select(one =>
            (Name: namesDiffer ? Path.GetFileName(one.Path) : one.Path, one.File.Document)
        );
        string[] by = context.Get(ComparisonInput.By) is { } measure ? ["--by", measure] : [];
        return report.RepeatedBy(
            Shell.Join(["queuesim", "plot", .. files.Select(file => file.Name), .. by, "--out", "report"]),
            files
        );
    }
}
