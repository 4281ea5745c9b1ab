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

    /// <summary>They come last, and only for a fitted scenario.</summary>
    public static IReadOnlyList<string> FitColumns { get; } = ["fitLower", "fitUpper", "fitLimitedBy"];

    public static void Write(TextWriter output, RunResult result)
    {
        using var table = new CsvTable(output);
        int extra = HasFit(result) ? FitColumns.Count : 0;
        table.Row([.. Columns, .. FitColumns.Take(extra)]);
        foreach (var (row, fit) in Rows(result).Zip(FitRows(result)))
        {
            table.Row([.. row, .. fit.Take(extra)]);
        }
    }

    public static bool HasFit(RunResult result) => result.Results.Any(row => row.FitLower is not null);

    /// <summary>The cells of <see cref="FitColumns"/>, for each of the <see cref="Rows"/>.</summary>
    public static IEnumerable<object?[]> FitRows(RunResult result) =>
        [
            .. result.Results.Select(FitCells),
            .. result.Differences.Select(_ => new object?[FitColumns.Count]),
            .. result.Windows.Select(FitCells),
        ];

    public static IEnumerable<object?[]> Rows(RunResult result) =>
        [.. result.Results.Select(Cells), .. result.Differences.Select(Cells), .. result.Windows.Select(Cells)];

    private static object?[] FitCells(Estimate row) => [row.FitLower, row.FitUpper, row.FitLimitedBy];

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
