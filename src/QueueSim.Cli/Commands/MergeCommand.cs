using System.CommandLine;
using QueueSim.Reporting;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Cli.Commands;

internal sealed class MergeCommand : ToolCommand
{
    private readonly Argument<string> directory = new("DIR") { Description = "The folder that sweep --out wrote." };
    private readonly Option<bool> partial = new("--partial")
    {
        Description = "Give the points that are there, even if some are missing.",
    };

    public MergeCommand()
        : base(
            "merge",
            "Join the points in a sweep's folder into its output and plots.",
            "queuesim merge study",
            "queuesim merge study --partial --format csv"
        )
    {
        Add(directory);
        Add(partial);
        Add(Flags.Format);
        Add(Flags.Out);
    }

    public override int Run(CommandContext context)
    {
        string folder = context.Get(directory);
        SweepResult result = SweepJob.Merge(folder, context.Get(partial));
        Summary summary = result.Summarize();
        context.Print(summary);

        // Files beside the points are always those of the whole sweep.
        if ((context.Get(Flags.Out) ?? (result.IsComplete ? folder : null)) is { } target)
        {
            context.FolderAt(target).Write(summary.Files);
        }

        return ExitCode.Of(result);
    }
}
