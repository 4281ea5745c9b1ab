using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting;
using QueueSim.Simulation;

namespace QueueSim.Cli.Commands;

internal sealed class TraceCommand : ToolCommand
{
    private readonly Option<string> policy = new("--policy")
    {
        Description = "The policy to trace; by default, the first.",
        HelpName = "NAME",
    };
    private readonly Option<string> replication = Flags.Whole(
        "--replication",
        "Which replication, from 1.",
        1,
        int.MaxValue
    );

    public TraceCommand()
        : base(
            "trace",
            "Print one replication as CSV, a row for each customer's visit to a station.",
            "queuesim trace bank.json > visits.csv",
            "queuesim trace bank.json --set run.customers=20 --format table"
        )
    {
        Add(Flags.File);
        Add(policy);
        Add(replication);
        Add(Flags.Set);
        Add(Flags.Seed);
        Add(Flags.Format);
    }

    public override int Run(CommandContext context)
    {
        var (model, rows) = context
            .Load()
            .Use(scenario =>
            {
                int index = FindPolicy(scenario, context.Get(policy));
                long number = (context.GetWhole(replication) ?? 1) - 1;
                return (scenario.Policies[index].Model, context.Simulator.Trace(scenario, index, number));
            });
        switch (context.Get(Flags.Format) is null ? OutputFormat.Csv : context.Format)
        {
            case OutputFormat.Csv:
                IEnumerable<TraceRow> wanted = rows.TakeWhile(_ => !context.Cancellation.IsCancellationRequested);
                wanted.Summarize(model).WriteCsv(context.Out);
                break;
            case OutputFormat.Json:
                rows.Summarize(model).WriteJson(context.Out);
                break;
            default:
                new TextTable((Table)rows.Summarize(model).Passages[0]).Write(context.Terminal);
                break;
        }

        return context.Cancellation.IsCancellationRequested ? ExitCode.Interrupted : ExitCode.Done;
    }

    private static int FindPolicy(Scenario scenario, string? name)
    {
        List<string> names = [.. scenario.Policies.Select(known => known.Name)];
        int index = name is null ? 0 : names.FindIndex(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? index
            : throw new InputException(
                $"--policy: there is no policy \"{name}\". Choose from: {string.Join(", ", names)}."
            );
    }
}
