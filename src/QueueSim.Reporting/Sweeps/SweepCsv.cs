using QueueSim.Reporting.Data;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Sweeps;

/// <summary>
/// A sweep's output as CSV: the varied paths, then a result's columns. A refused point has one row, with its error.
/// </summary>
internal static class SweepCsv
{
    /// <summary>With the clock, the windows of a scenario that has a start get dates or times of day.</summary>
    public static Sheet Sheet(SweepResult sweep, bool withClock)
    {
        int extra = sweep.Points.Any(point => point.Result is { } result && ResultCsv.HasFit(result))
            ? ResultCsv.FitColumns.Count
            : 0;
        List<object?[]> rows = [];
        foreach (SweepPoint point in sweep.Points)
        {
            object[] values = [.. sweep.Grid.ValuesAt(point.Index).Select(Cell)];
            foreach (
                var (row, fit) in point.Result is null
                    ? [(new object?[ResultCsv.Columns.Count], new object?[extra])]
                    : ResultSheets
                        .Rows(point.Result, withClock ? point.Start : null)
                        .Zip(ResultCsv.FitRows(point.Result))
            )
            {
                rows.Add([.. values, .. row, point.Result?.StoppedBy, point.Error, .. fit.Take(extra)]);
            }
        }

        IEnumerable<string> paths = sweep.Grid.Axes.Select(axis => axis.Path);
        return new(
            "Results",
            [.. paths, .. ResultCsv.Columns, "stoppedBy", "error", .. ResultCsv.FitColumns.Take(extra)],
            rows
        );
    }

    /// <summary>A seed may have more digits than a double holds.</summary>
    private static object Cell(SweepValue value) =>
        long.TryParse(value.Json, out long whole) ? whole : value.Number ?? (object)value.Label;
}
