using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Studies;

namespace QueueSim.Reporting.Data;

/// <summary>A result's sheets. Their columns are those of its CSV.</summary>
internal static class ResultSheets
{
    public static IEnumerable<Sheet> Of(RunResult result, ClockStart? start)
    {
        List<string> columns = [.. ResultCsv.Columns, .. ResultCsv.FitColumns];
        List<object?[]> rows =
        [
            .. ResultCsv.Rows(result).Zip(ResultCsv.FitRows(result), (row, fit) => (object?[])[.. row, .. fit]),
        ];
        var windows = rows[^result.Windows.Count..];
        if (start is not null)
        {
            var clock = new WallClock(start, result.TimeUnit, result.Windows.Max(window => window.To) ?? 0);
            foreach (int column in (int[])[columns.IndexOf("from"), columns.IndexOf("to")])
            {
                windows.ForEach(row => row[column] = new Moment(clock, (double)row[column]!));
            }
        }

        return
        [
            new("Results", columns, rows[..result.Results.Count]),
            new("Differences", columns, rows.GetRange(result.Results.Count, result.Differences.Count)),
            new("Windows", columns, windows),
            new(
                "About",
                ["item", "value"],
                [
                    ["scenario", result.Scenario],
                    ["timeUnit", result.TimeUnit],
                    ["confidence", new Share(result.Confidence)],
                    ["seed", result.Seed],
                    ["stoppedBy", result.StoppedBy],
                    ["version", result.Version],
                    .. result.Warnings.Select(warning => new object?[] { "warning: " + warning.Code, warning.Message }),
                ]
            ),
        ];
    }
}
