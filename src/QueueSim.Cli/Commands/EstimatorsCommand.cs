using QueueSim.Reporting;
using QueueSim.Studies.EstimatorTrials;

namespace QueueSim.Cli.Commands;

internal sealed class EstimatorsCommand : ToolCommand
{
    public EstimatorsCommand()
        : base(
            "estimators",
            "Run every estimator at the same size, and show what each gains or why it does not apply.",
            "queuesim estimators bank.json",
            "queuesim estimators bank.json --set measures=meanWait --set run.customers=1e7 --out charts"
        )
    {
        Add(Flags.File);
        Add(Flags.Set);
        Add(Flags.Seed);
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        LoadedScenario loaded = context.Load();
        EstimatorTable table = context.WithProgress(options =>
            loaded.Use(scenario => context.Simulator.CompareEstimators(scenario, options))
        );
        return context.Deliver(table.Summarize(), table.Result);
    }
}
