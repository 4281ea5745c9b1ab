using nietras.SeparatedValues;
using QueueSim.Model;

namespace QueueSim.Reporting.Data;

/// <summary>Reads what <see cref="ResultCsv"/> wrote.</summary>
internal static class ResultCsvReader
{
    private static readonly string[] Needed = ["policy", "measure", "estimate", "standardError", "lower", "upper"];

    public static ResultRows Read(string csv)
    {
        List<StoredRow> rows = [];
        try
        {
            using var reader = Sep.New(',')
                .Reader(options => options with { Unescape = true })
                .FromText(csv.TrimStart('\uFEFF').TrimEnd());
            var names = reader.HasHeader ? reader.Header.ColNames : [];
            if (Needed.Except(names).FirstOrDefault() is { } missing)
            {
                throw Refusal($"It has no column {missing}, or its columns are not divided by commas.");
            }

            foreach (var line in reader)
            {
                var row = new StoredRow($"On line {line.LineNumberFrom}", Refusal);
                foreach (var (column, name) in names.Index())
                {
                    row.Cells[name] = Unguarded(line[column].ToString());
                }

                rows.Add(row);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw Refusal(fault.Message);
        }

        return StoredRow.Sort(rows);
    }

    /// <summary>Without the apostrophe that keeps a spreadsheet from taking it for a formula.</summary>
    private static string Unguarded(string cell) =>
        cell is ['\'', .. var rest] && rest.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] ? rest : cell;

    private static InputException Refusal(string cause) => new($"This is not the CSV of a run's result. {cause}");
}
