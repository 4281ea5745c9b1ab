using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Reporting.Text;

/// <summary>
/// One policy's estimates by window, as the terminal and the report lay them out: a row for each window, a column for
/// each measure.
/// </summary>
internal sealed class WindowTable(RunResult result, ClockStart? start, string policy)
{
    private readonly Estimate[] estimates = [.. result.Windows.Where(row => row.Policy == policy)];

    /// <summary>The titles of the first two columns.</summary>
    public string[] TimeTitles =>
        [start is null && result.TimeUnit is not null ? $"From ({result.TimeUnit})" : "From", "To"];

    public string[] Measures => [.. estimates.Select(row => row.Measure).Distinct()];

    public string[][] Rows(IReadOnlyList<string> measures) =>
        [
            .. estimates
                .GroupBy(row => row.From)
                .Select(window =>
                    (string[])
                        [
                            ResultText.Clock(start, result.TimeUnit, window.Key ?? 0),
                            ResultText.Clock(start, result.TimeUnit, window.First().To ?? 0),
                            .. measures.Select(measure =>
                                window.FirstOrDefault(row => row.Measure == measure) is { } row ? Cells.Of(row) : ""
                            ),
                        ]
                ),
        ];
}
