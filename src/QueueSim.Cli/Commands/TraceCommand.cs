using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;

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
        TraceOutput trace = context
            .Load()
            .Use(scenario =>
            {
                int index = FindPolicy(scenario, context.Get(policy));
                long number = (context.GetWhole(replication) ?? 1) - 1;
                return new TraceOutput(
                    scenario.Policies[index].Model,
                    context.Simulator.Trace(scenario, index, number)
                );
            });
        switch (context.Get(Flags.Format) is null ? OutputFormat.Csv : context.Format)
        {
            case OutputFormat.Csv:
                trace.WriteCsv(context.Out, context.Cancellation);
                break;
            case OutputFormat.Json:
                context.Out.Write(JsonOutput.Text(trace.WriteJson));
                break;
            default:
                context.Print(Table(trace));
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

    private static TextTable Table(TraceOutput trace)
    {
        static string Text(object? cell) =>
            cell switch
            {
                long number => Numbers.Count(number),
                double time => Numbers.Plain(time, 6),
                _ => cell as string ?? "",
            };
        var table = new TextTable([.. trace.Names]).AlignRight(0, 3, 4, 5, 6, 7);
        foreach (object?[] cells in trace.Rows)
        {
            table.Add(Array.ConvertAll(cells, Text));
        }

        return table;
    }
}
