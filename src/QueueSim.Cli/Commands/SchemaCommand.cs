using QueueSim.Scenarios;

namespace QueueSim.Cli.Commands;

internal sealed class SchemaCommand()
    : ToolCommand(
        "schema",
        "Print the JSON Schema of scenarios, for completion in editors.",
        "queuesim schema > scenario.schema.json"
    )
{
    public override int Run(CommandContext context)
    {
        context.Out.WriteLine(ScenarioSchema.Json.TrimEnd());
        return ExitCode.Done;
    }
}
