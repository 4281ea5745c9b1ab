using System.Globalization;
using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Reporting.Data;

/// <summary>A row of a result's CSV or workbook. Columns go by name, and one that is missing is empty.</summary>
/// <param name="place">Where it is, as in "On line 3".</param>
/// <param name="refusal">Makes the error for a cause.</param>
internal sealed class StoredRow(string place, Func<string, InputException> refusal)
{
    /// <summary>Each is a text, a number or null.</summary>
    public Dictionary<string, object?> Cells { get; } = [];

    public static ResultRows Sort(List<StoredRow> rows)
    {
        var estimates = rows.Where(row => row.Text("baseline") is null).Select(EstimateOf).ToList();
        return new()
        {
            Results = estimates.FindAll(row => row.From is null),
            Differences = [.. rows.Where(row => row.Text("baseline") is not null).Select(DifferenceOf)],
            Windows = estimates.FindAll(row => row.From is not null),
        };
    }

    public string? Text(string column) =>
        Convert.ToString(Cells.GetValueOrDefault(column), CultureInfo.InvariantCulture) is { Length: > 0 } text
            ? text
            : null;

    public double? Number(string column) =>
        Text(column) is not { } text ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
        : throw refusal($"{place}, {column} is not a number.");

    private static Estimate EstimateOf(StoredRow row) =>
        new()
        {
            Policy = row.Text("policy") ?? "",
            Measure = row.Text("measure") ?? "",
            Estimator = row.Text("estimator") ?? "",
            Value = row.Number("estimate") ?? double.NaN,
            StandardError = row.Number("standardError") ?? double.NaN,
            Lower = row.Number("lower") ?? double.NegativeInfinity,
            Upper = row.Number("upper") ?? double.PositiveInfinity,
            Exact = row.Number("exact"),
            VarianceRatio = row.Number("varianceRatio"),
            Replications = (long)(row.Number("replications") ?? 0),
            Customers = (long)(row.Number("customers") ?? 0),
            WarmUp = (long?)row.Number("warmUp"),
            EffectiveSampleSize = row.Number("effectiveSampleSize"),
            From = row.Number("from"),
            To = row.Number("to"),
            FitLower = row.Number("fitLower"),
            FitUpper = row.Number("fitUpper"),
            FitLimitedBy = row.Text("fitLimitedBy"),
        };

    private static Difference DifferenceOf(StoredRow row)
    {
        var cells = EstimateOf(row);
        return new()
        {
            Policy = cells.Policy,
            Baseline = row.Text("baseline")!,
            Measure = cells.Measure,
            Value = cells.Value,
            StandardError = cells.StandardError,
            Lower = cells.Lower,
            Upper = cells.Upper,
            VarianceRatio = cells.VarianceRatio,
        };
    }
}
