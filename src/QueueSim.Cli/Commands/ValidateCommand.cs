using QueueSim.Cli.Output;
using QueueSim.Model;

namespace QueueSim.Cli.Commands;

internal sealed class ValidateCommand : ToolCommand
{
    public ValidateCommand()
        : base("validate", "Check a scenario without running it.", "queuesim validate bank.json")
    {
        Add(Flags.File);
        AddScenarioFlags();
        Add(Flags.Threads);
    }

    public override int Run(CommandContext context)
    {
        IReadOnlyList<Warning> warnings = context.Load().Use(context.Simulator.Validate);
        context.Out.WriteLine(Words.Printable($"{context.Get(Flags.File)} is valid."));
        foreach (Warning warning in warnings)
        {
            context.Terminal.Wrap($"Warning ({warning.Code}): {warning.Message}");
        }

        return ExitCode.Done;
    }
}
