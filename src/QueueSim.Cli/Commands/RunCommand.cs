using System.CommandLine;
using QueueSim.Estimation;
using QueueSim.Reporting;

namespace QueueSim.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
    private static readonly Option<string> Each = new Option<string>("--each")
    {
        Description = "Also write each replication's or chain's plain values to this file, as CSV.",
        HelpName = "FILE",
    }.Checked(text => Path.GetFileName(text).Length > 0 && !Directory.Exists(text), "the name of a file");

    public RunCommand()
        : base(
            "run",
            "Estimate a scenario's measures and, with policies, their differences.",
            "queuesim run bank.json",
            "queuesim run bank.json --set servers=4 --precision 0.1% --format json"
        )
    {
        Add(Flags.File);
        AddScenarioFlags();
        AddRunFlags();
        Add(Each);
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        RunResult result = context.WithProgress(options =>
            loaded.Use(scenario => context.Simulator.Run(scenario, options))
        );
        int code = context.Deliver(result.Summarize(loaded.Scenario), result);
        if (context.Get(Each) is { } path && code != ExitCode.Interrupted)
        {
            context.Out.Flush();
            WriteEach(context, loaded, result, path);
        }

        return code;
    }

    private static void WriteEach(CommandContext context, LoadedScenario loaded, RunResult result, string path) =>
        context.WithProgress(options =>
            loaded.Use(scenario =>
            {
                var values = context.Simulator.Replications(scenario, result, options);
                context.WriteFile(path, values.WriteCsv);
                return path;
            })
        );
}
