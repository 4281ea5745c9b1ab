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
            .. Rows(result, start).Zip(ResultCsv.FitRows(result), (row, fit) => (object?[])[.. row, .. fit]),
        ];

        // Windows by the clock cannot be read back without the clock at time 0.
        object?[][] origin =
            start is not null && result.Windows.Count > 0
                ?
                [
                    ["start", new Moment(ClockOf(result, start), 0)],
                ]
                : [];
        return
        [
            new("Results", columns, rows[..result.Results.Count]),
            new("Differences", columns, rows.GetRange(result.Results.Count, result.Differences.Count)),
            new("Windows", columns, rows[^result.Windows.Count..]),
            new(
                "About",
                ["item", "value"],
                [
                    ["scenario", result.Scenario],
                    ["timeUnit", result.TimeUnit],
                    .. origin,
                    ["confidence", new Share(result.Confidence)],
                    ["seed", result.Seed],
                    ["stoppedBy", result.StoppedBy],
                    ["version", result.Version],
                    .. result.Warnings.Select(warning => new object?[] { "warning: " + warning.Code, warning.Message }),
                ]
            ),
        ];
    }

    /// <summary>The rows of its CSV. Given a start, the windows begin and end by the clock.</summary>
    public static List<object?[]> Rows(RunResult result, ClockStart? start)
    {
        List<object?[]> rows = [.. ResultCsv.Rows(result)];
        if (start is not null)
        {
            var clock = ClockOf(result, start);
            foreach (var (column, _) in ResultCsv.Columns.Index().Where(each => each.Item is "from" or "to"))
            {
                rows[^result.Windows.Count..].ForEach(row => row[column] = new Moment(clock, (double)row[column]!));
            }
        }

        return rows;
    }

    private static WallClock ClockOf(RunResult result, ClockStart start) =>
        new(start, result.TimeUnit, result.Windows.Max(window => window.To) ?? 0);
}
