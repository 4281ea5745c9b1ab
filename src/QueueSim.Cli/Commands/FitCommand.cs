using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Reporting;
using QueueSim.Studies.Fitting;

namespace QueueSim.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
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
        FitOptions options = FitFlags.OptionsOf(context);
        context.NoteInputs(options.File, options.ServiceFile);
        FitResult fit;
        Summary summary;
        int charts;
        using (var bar = new ProgressLine(context.Terminal, context.Log))
        {
            var run = new RunOptions
            {
                Threads = context.Threads,
                Cancellation = context.Cancellation,
                Progress = bar,
            };
            fit = context.Simulator.Fit(options, run);
            summary = fit.Summarize();

            // They take runs of their own, so they are made while the bar shows.
            charts = context.OutFolder is null ? 0 : summary.Figures.Count;
        }

        summary.WriteJson(context.Out);
        context.Out.Flush();
        new Terminal(context.Error, context.Error).Print(summary.Passages);
        if (context.OutFolder is { } folder)
        {
            folder.Write(summary.Files);
            context.Terminal.Say(
                $"Wrote {context.OutPath("scenario.json")}{(fit.AgreesWithLog is null ? "" : ", check.json")} and "
                    + $"{Words.Count(charts, "chart")}."
            );
        }

        return ExitCode.Done;
    }
}
