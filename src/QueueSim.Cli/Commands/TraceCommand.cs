using System.CommandLine;
using QueueSim.Cli.Output;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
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
        IReadOnlyList<TraceRow> rows = context
            .Load()
            .Use(scenario =>
                context.Simulator.Trace(
                    scenario,
                    FindPolicy(scenario, context.Get(policy)),
                    (context.GetWhole(replication) ?? 1) - 1
                )
            );
        switch (context.Get(Flags.Format) is null ? OutputFormat.Csv : context.Format)
        {
            case OutputFormat.Csv:
                TraceOutput.WriteCsv(context.Out, rows.TakeWhile(_ => !context.Cancellation.IsCancellationRequested));
                break;
            case OutputFormat.Json:
                context.Out.Write(JsonOutput.Text(writer => TraceOutput.WriteJson(writer, rows)));
                break;
            default:
                context.Print(Table(rows));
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

    private static TextTable Table(IReadOnlyList<TraceRow> rows)
    {
        static string Time(double? time) => time is { } known ? Numbers.Plain(known, 6) : "";

        var table = new TextTable([.. TraceOutput.Columns]).AlignRight(0, 3, 4, 5, 6, 7);
        foreach (TraceRow row in rows)
        {
            table.Add(
                Numbers.Count(row.Customer),
                row.Class,
                row.Station,
                Time(row.Arrival),
                Time(row.Start),
                Time(row.Departure),
                Time(row.Service),
                Time(row.Wait),
                JsonOutput.Keyword(row.Outcome)
            );
        }

        return table;
    }
}
