using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Simulation;

namespace QueueSim.Reporting.Summaries;

/// <summary>One replication, visit by visit.</summary>
internal sealed class TraceSummary(IEnumerable<TraceRow> rows, QueueModel model) : Summary.Content
{
    private static readonly Column[] AllColumns =
    [
        new("customer", row => row.Customer),
        new("class", row => row.Class),
        new("station", row => row.Station),
        new("arrival", row => row.Arrival),
        new("start", row => row.Start),
        new("departure", row => row.Departure),
        new("service", row => row.Service),
        new("wait", row => row.Wait),
        new("outcome", row => JsonOutput.Keyword(row.Outcome)),
        new("pool", row => row.Pool, Features.Pools),
        new("try", row => (long)row.Try, Features.Retries),
        new("branch", row => row.Branch, Features.Forks),
    ];

    private readonly Column[] columns = Array.FindAll(AllColumns, column =>
        column.Needs == Features.None || ModelFeatures.Of(model).HasAny(column.Needs)
    );

    private string[] Names => Array.ConvertAll(columns, column => column.Name);

    /// <summary>Each visit's cells: a whole number, a time, a text or null.</summary>
    private IEnumerable<object?[]> Rows => rows.Select(row => Array.ConvertAll(columns, column => column.Cell(row)));

    public override IEnumerable<Passage> Passages()
    {
        static string Text(object? cell) =>
            cell switch
            {
                long number => Numbers.Count(number),
                double time => Numbers.Plain(time, 6),
                _ => cell as string ?? "",
            };
        var table = new TableBuilder(Names).AlignRight(0, 3, 4, 5, 6, 7);
        foreach (object?[] cells in Rows)
        {
            table.Add(Array.ConvertAll(cells, Text));
        }

        return [table.ToTable()];
    }

    public override void WriteCsv(TextWriter output, Action<string> tell)
    {
        using var table = new CsvTable(output);
        table.Row([.. Names]);
        foreach (object?[] cells in Rows)
        {
            table.Row(cells);
        }
    }

    public override void WriteJson(TextWriter output, Action<string> tell) =>
        output.Write(
            JsonOutput.Text(writer =>
            {
                writer.WriteStartObject();
                writer.WriteFormatVersion();
                writer.WriteObjects("visits", rows, WriteFields);
                writer.WriteEndObject();
            })
        );

    private void WriteFields(Utf8JsonWriter writer, TraceRow row)
    {
        foreach (Column column in columns)
        {
            switch (column.Cell(row))
            {
                case long number:
                    writer.WriteNumber(column.Name, number);
                    break;
                case string text:
                    writer.WriteString(column.Name, text);
                    break;
                case var time:
                    writer.WriteFinite(column.Name, (double?)time);
                    break;
            }
        }
    }

    /// <summary>A column that needs features is left out for a model with none of them.</summary>
    private sealed record Column(string Name, Func<TraceRow, object?> Cell, Features Needs = Features.None);
}
