using QueueSim.Reporting.Data;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Sweeps;

/// <summary>
/// A sweep's output as CSV: the varied paths, then a result's columns. A refused point has one row, with its error.
/// </summary>
internal static class SweepCsv
{
    public static string Text(SweepResult sweep)
    {
        using var text = new StringWriter();
        using (var table = new CsvTable(text))
        {
            int extra = sweep.Points.Any(point => point.Result is { } result && ResultCsv.HasFit(result))
                ? ResultCsv.FitColumns.Count
                : 0;
            table.Row([
                .. sweep.Grid.Axes.Select(axis => axis.Path),
                .. ResultCsv.Columns,
                "stoppedBy",
                "error",
                .. ResultCsv.FitColumns.Take(extra),
            ]);
            foreach (SweepPoint point in sweep.Points)
            {
                object[] values = [.. sweep.Grid.ValuesAt(point.Index).Select(Cell)];
                foreach (
                    var (row, fit) in point.Result is null
                        ? [(new object?[ResultCsv.Columns.Count], new object?[extra])]
                        : ResultCsv.Rows(point.Result).Zip(ResultCsv.FitRows(point.Result))
                )
                {
                    table.Row([.. values, .. row, point.Result?.StoppedBy, point.Error, .. fit.Take(extra)]);
                }
            }
        }

        return text.ToString();
    }

    /// <summary>A seed may have more digits than a double holds.</summary>
    private static object Cell(SweepValue value) =>
        long.TryParse(value.Json, out long whole) ? whole : value.Number ?? (object)value.Label;
}
