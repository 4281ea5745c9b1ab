using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>A log's columns and first rows, cut as a fit would cut them, from which to choose its options.</summary>
public sealed class LogPreview
{
    private LogPreview(IReadOnlyList<string> columns, IReadOnlyList<IReadOnlyList<string>> rows) =>
        (Columns, Rows) = (columns, rows);

    /// <summary>The columns' names; their numbers from 1 if there is no header.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>Up to 300 rows, each with a cell for every column.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Rows { get; }

    /// <summary>Reads the top of a CSV, gzip or Excel file.</summary>
    /// <param name="file">The file.</param>
    /// <param name="sheet">The sheet of a workbook that has several.</param>
    /// <exception cref="InputException">The file cannot be read as a table.</exception>
    public static LogPreview Read(string file, string? sheet = null)
    {
        var log = CsvLog.Open(
            file,
            new()
            {
                Sheet = sheet,
                UsesFlags = true,
                AllowsTotals = true,
            }
        );
        var table = log.Find("1");
        return new(table.Names, log.FirstRows(table));
    }
}
