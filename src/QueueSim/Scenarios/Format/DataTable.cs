using QueueSim.Scenarios.Csv;

namespace QueueSim.Scenarios.Format;

/// <summary>A file that a scenario names, and how it is to be read.</summary>
/// <param name="Path">The full path.</param>
/// <param name="Sheet">The sheet of a workbook.</param>
/// <param name="Where">The conditions on its rows, one to a line.</param>
/// <param name="Date">The column of dates.</param>
/// <param name="Order">The order of day and month.</param>
internal sealed record DataTable(string Path, string? Sheet, string Where, string? Date, DateOrder? Order)
{
    public bool IsSameSheet(DataTable other) =>
        Path == other.Path && (Sheet is null || other.Sheet is null || Spelling.Same(Sheet, other.Sheet));

    public CsvLog Open(DocumentCache cache) =>
        cache.Data(this, () =>
            CsvLog.Open(
                Path,
                cache.Access with
                {
                    Sheet = Sheet,
                    Where = Where.Split('\n', StringSplitOptions.RemoveEmptyEntries),
                    Date = Date,
                    DateOrder = Order,
                }
            )
        );
}
