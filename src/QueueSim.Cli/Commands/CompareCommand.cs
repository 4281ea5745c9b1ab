using QueueSim.Cli.Output;
using QueueSim.Estimation;
using QueueSim.Studies.Comparison;

namespace QueueSim.Cli.Commands;

internal sealed class CompareCommand : ToolCommand
{
    public CompareCommand()
        : base(
            "compare",
            "Rank policies on the same customers, and say which is best.",
            "queuesim compare bank.json",
            "queuesim compare today.json proposed.json --by 'waitQuantile(0.95)'"
        )
    {
        Add(ComparisonInput.Files);
        Add(ComparisonInput.By);
        AddScenarioFlags();
        AddRunFlags();
    }

    public override int Run(CommandContext context)
    {
        var input = new ComparisonInput(context);
        (RunResult result, Verdict verdict) = input.Compare();
        return VerdictOutput.PrintAndSave(context, result, verdict, input.Scenario.Start);
    }
}
