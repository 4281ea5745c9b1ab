using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Fitting;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Fitting;

namespace QueueSim.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private const string ScenarioFile = "scenario.json";
    private const string CheckFile = "check.json";

    public FitCommand()
        : base(
            "fit",
            "Print a scenario fitted to a log, and explain it on standard error.",
            "queuesim fit calls.csv --arrival time --service talk > calls.json",
            "queuesim fit calls.csv --arrival time --service talk --wait wait --outcome result --abandoned hangup",
            "queuesim fit arrivals.csv --service-file services.csv --start 07:30 --out fit"
        )
    {
        Add(FitFlags.Log);
        Array.ForEach([.. FitFlags.All, Flags.Seed, Flags.Threads, Flags.Out], Add);
    }

    public override int Run(CommandContext context)
    {
        OutputFolder? folder = context.OutFolder;
        FitResult fit;
        ChartFile[] charts;
        using (var bar = new ProgressLine(context.Terminal, context.Log))
        {
            var run = new RunOptions
            {
                Threads = context.Threads,
                Cancellation = context.Cancellation,
                Progress = bar,
            };
            fit = LogFitter.Fit(context.Simulator, FitFlags.OptionsOf(context), run, new Reading(bar));
            charts = folder is null ? [] : [.. FitCharts.Of(fit.Evidence, WaitTails.Of(fit.Evidence))];
        }

        context.Out.Write(fit.Json);
        context.Out.Flush();
        var explanation = new Terminal(context.Error, context.Error);
        foreach (string line in new FitText(fit.Evidence).Lines())
        {
            (line.StartsWith(' ') ? explanation.Say : (Action<string>)explanation.Paragraph)(line);
        }

        if (folder is not null)
        {
            context.NoteInputs(fit.Evidence.Options.File, fit.Evidence.Options.ServiceFile);
            folder.WriteScenario(ScenarioFile, fit.Json);
            Array.ForEach(charts, folder.Write);
            if (fit.Evidence.Past is { } past)
            {
                folder.Write(CheckFile, CheckJson.Text(fit.Evidence, past));
            }

            context.Terminal.Say(
                $"Wrote {folder.PathOf(ScenarioFile)}{(fit.Evidence.Past is null ? "" : $", {CheckFile}")} and "
                    + $"{Numbers.Count(charts.Length, "chart")}."
            );
        }

        return ExitCode.Done;
    }

    private sealed class Reading(ProgressLine bar) : IProgress<double>
    {
        public void Report(double value) => bar.Report(value < 1 ? "Reading the log" : "Fitting", value);
    }
}
