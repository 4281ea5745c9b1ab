using System.Text.Json;
using QueueSim.Cli.Commands;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;

namespace QueueSim.Cli.Output;

/// <summary>Prints a result in the format that the user chose.</summary>
internal static class ResultOutput
{
    /// <summary>
    /// Gives the exit code. A study adds its fields to the JSON with <paramref name="json"/>,
    /// its own words above the tables with <paramref name="before"/>, and its own CSV with <paramref name="csv"/>.
    /// </summary>
    public static int Print(
        CommandContext context,
        RunResult result,
        ClockStart? start,
        Action<Utf8JsonWriter>? json = null,
        Action? before = null,
        Action<TextWriter>? csv = null,
        bool withMargins = true
    )
    {
        context.Log?.Information("Stopped by {Reason} after {Seconds:0.000} s", result.StoppedBy, result.Seconds);
        switch (context.Format)
        {
            case OutputFormat.Json:
                context.Out.Write(JsonOutput.Text(writer => ResultJson.Write(writer, result, json)));
                break;
            case OutputFormat.Csv:
                (csv ?? (output => ResultCsv.Write(output, result)))(context.Out);

                // CSV has no place for them.
                foreach (Warning warning in result.Warnings)
                {
                    context.Terminal.Say("warning: " + warning.Message);
                }

                break;
            default:
                ResultTables.Print(context.Terminal, result, start, before, withMargins);
                break;
        }

        if (context.Format != OutputFormat.Table && ExitCode.Of(result) != ExitCode.Done)
        {
            context.Terminal.Say(ResultText.Summary(result));
        }

        return ExitCode.Of(result);
    }

    /// <summary>
    /// With --out, writes result.json, result.csv and result.xlsx there. A study's sheet comes first.
    /// </summary>
    public static void Save(
        CommandContext context,
        RunResult result,
        ClockStart? start,
        Action<Utf8JsonWriter>? json = null,
        params Sheet[] sheets
    )
    {
        if (context.OutFolder is { } folder)
        {
            SaveText(folder, result, json);
            folder.Write("result.xlsx", [.. sheets, .. ResultSheets.Of(result, start)]);
        }
    }

    public static void SaveText(OutputFolder folder, RunResult result, Action<Utf8JsonWriter>? json)
    {
        using var csv = new StringWriter();
        ResultCsv.Write(csv, result);
        folder.Write("result.json", JsonOutput.Text(writer => ResultJson.Write(writer, result, json)));
        folder.Write("result.csv", csv.ToString());
    }
}
