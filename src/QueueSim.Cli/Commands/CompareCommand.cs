using QueueSim.Reporting;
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
        ComparisonResult comparison = input.Compare();
        return context.Deliver(comparison.Summarize(input.Scenario), comparison.Result);
    }
}
