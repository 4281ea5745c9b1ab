using QueueSim.Cli.Output;
using QueueSim.Estimation;

namespace QueueSim.Cli.Commands;

internal sealed class RunCommand : ToolCommand
{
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
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        RunResult result = context.WithProgress(options =>
            loaded.Use(scenario => context.Simulator.Run(scenario, options))
        );
        int code = ResultOutput.Print(context, result, loaded.Scenario.Start);
        ResultOutput.Save(context, result, loaded.Scenario.Start);
        return code;
    }
}
