using QueueSim.Estimation;

namespace QueueSim.Reporting.Data;

/// <summary>
/// A result as CSV: the estimates, then the differences (which have a baseline), then the windows (which have from and
/// to).
/// </summary>
internal static class ResultCsv
{
    public static IReadOnlyList<string> Columns { get; } =
    [
        "policy",
        "measure",
        "estimator",
        "estimate",
        "standardError",
        "lower",
        "upper",
        "exact",
        "varianceRatio",
        "replications",
        "customers",
        "warmUp",
        "effectiveSampleSize",
        "baseline",
        "from",
        "to",
    ];

    public static void Write(TextWriter output, RunResult result)
    {
        using var table = new CsvTable(output);
        table.Row([.. Columns]);
        foreach (object?[] row in Rows(result))
        {
            table.Row(row);
        }
    }

    public static IEnumerable<object?[]> Rows(RunResult result) =>
        [.. result.Results.Select(Cells), .. result.Differences.Select(Cells), .. result.Windows.Select(Cells)];

    private static object?[] Cells(Estimate row) =>
        [
            row.Policy,
            row.Measure,
            row.Estimator,
            row.Value,
            row.StandardError,
            row.Lower,
            row.Upper,
            row.Exact,
            row.VarianceRatio,
            row.Replications,
            row.Customers,
            row.WarmUp,
            row.EffectiveSampleSize,
            null,
            row.From,
            row.To,
        ];

    private static object?[] Cells(Difference row) =>
        [
            row.Policy,
            row.Measure,
            null,
            row.Value,
            row.StandardError,
            row.Lower,
            row.Upper,
            null,
            row.VarianceRatio,
            null,
            null,
            null,
            null,
            row.Baseline,
            null,
            null,
        ];
}
