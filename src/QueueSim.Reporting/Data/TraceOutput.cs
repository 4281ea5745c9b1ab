using System.Text.Json;
using QueueSim.Simulation;

namespace QueueSim.Reporting.Data;

/// <summary>One replication, visit by visit, as CSV or JSON.</summary>
internal static class TraceOutput
{
    public static IReadOnlyList<string> Columns { get; } =
    ["customer", "class", "station", "arrival", "start", "departure", "service", "wait", "outcome"];

    public static void WriteCsv(TextWriter output, IEnumerable<TraceRow> rows)
    {
        using var table = new CsvTable(output);
        table.Row([.. Columns]);
        foreach (TraceRow row in rows)
        {
            table.Row(
                row.Customer,
                row.Class,
                row.Station,
                row.Arrival,
                row.Start,
                row.Departure,
                row.Service,
                row.Wait,
                row.Outcome
            );
        }
    }

    public static void WriteJson(Utf8JsonWriter writer, IEnumerable<TraceRow> rows)
    {
        writer.WriteStartObject();
        writer.WriteFormatVersion();
        writer.WriteObjects("visits", rows, WriteFields);
        writer.WriteEndObject();
    }

    private static void WriteFields(Utf8JsonWriter writer, TraceRow row)
    {
        writer.WriteNumber("customer", row.Customer);
        writer.WriteString("class", row.Class);
        writer.WriteString("station", row.Station);
        writer.WriteFinite("arrival", row.Arrival);
        writer.WriteFinite("start", row.Start);
        writer.WriteFinite("departure", row.Departure);
        writer.WriteFinite("service", row.Service);
        writer.WriteFinite("wait", row.Wait);
        writer.WriteString("outcome", JsonOutput.Keyword(row.Outcome));
    }
}
