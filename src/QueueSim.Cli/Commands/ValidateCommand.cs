using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting.Text;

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
        context.Out.WriteLine(ResultText.Printable($"{context.Get(Flags.File)} is valid."));
        ResultTables.PrintWarnings(context.Terminal, warnings);
        return ExitCode.Done;
    }
}
