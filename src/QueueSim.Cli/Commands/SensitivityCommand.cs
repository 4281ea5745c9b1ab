using System.CommandLine;
using QueueSim.Reporting;
using QueueSim.Studies.Sensitivity;

namespace QueueSim.Cli.Commands;

internal sealed class SensitivityCommand : ToolCommand
{
    private static readonly Option<string[]> By = new("--by")
    {
        Description = "A number to vary, as in arrivals.rate. May be repeated; by default, every rate and mean.",
        HelpName = "PATH",
    };

    public SensitivityCommand()
        : base(
            "sensitivity",
            "Say how much each measure moves with each rate, mean or named number.",
            "queuesim sensitivity bank.json",
            "queuesim sensitivity bank.json --by service.mean --by servers --out slopes"
        )
    {
        Add(Flags.File);
        Add(By);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        SensitivityResult found = context.WithProgress(options =>
            loaded.Use(_ => context.Simulator.Sensitivity(loaded.Document, context.Get(By), options))
        );
        return context.Deliver(found.Summarize(loaded.Scenario), found.Result);
    }
}
