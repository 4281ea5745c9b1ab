using System.Globalization;
using nietras.SeparatedValues;
using QueueSim.Reporting.Text;

namespace QueueSim.Reporting.Data;

/// <summary>Writes CSV in which text stays text, even in a spreadsheet. The first row is the header.</summary>
internal sealed class CsvTable(TextWriter output) : IDisposable
{
    private readonly SepWriter writer = Sep.New(',')
        .Writer(options => options with { Escape = true, WriteHeader = false })
        .To(output, leaveOpen: true);

    public static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }

    public static void Write(TextWriter output, Sheet sheet)
    {
        using var table = new CsvTable(output);
        table.Row([.. sheet.Headers]);
        foreach (object?[] row in sheet.Rows)
        {
            table.Row(row);
        }
    }

    /// <summary>Null, and a number that is not finite, give an empty cell.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        using SepWriter.Row row = writer.NewRow();
        for (int i = 0; i < cells.Length; i++)
        {
            row[i]
                .Set(
                    cells[i] switch
                    {
                        double number => Numbers.RoundTrip(number),
                        Enum value => JsonOutput.Keyword(value),

                        // A spreadsheet would run such a cell as a formula.
                        string text when text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] => "'" + text,
                        var other => Convert.ToString(other, CultureInfo.InvariantCulture),
                    }
                );
        }
    }

    public void Dispose() => writer.Dispose();
}
