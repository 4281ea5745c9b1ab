using System.Globalization;
using nietras.SeparatedValues;
using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Reporting.Data;

/// <summary>Reads what <see cref="ResultCsv"/> wrote. Columns go by name, and one that is missing is empty.</summary>
internal static class ResultCsvReader
{
    private static readonly string[] Needed = ["policy", "measure", "estimate", "standardError", "lower", "upper"];

    public static ResultRows Read(string csv)
    {
        List<Row> rows = [];
        try
        {
            using var reader = Sep.New(',')
                .Reader(options => options with { Unescape = true })
                .FromText(csv.TrimStart('\uFEFF').TrimEnd());
            var names = reader.HasHeader ? reader.Header.ColNames : [];
            if (Needed.Except(names).FirstOrDefault() is { } missing)
            {
                throw Refusal($"It has no column {missing}, or its columns are not divided by commas.");
            }

            foreach (var line in reader)
            {
                var row = new Row(line.LineNumberFrom);
                foreach (var (column, name) in names.Index())
                {
                    row.Cells[name] = line[column].ToString();
                }

                rows.Add(row);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or ArgumentException or NotSupportedException)
        {
            throw Refusal(fault.Message);
        }

        var estimates = rows.Where(row => row.Text("baseline") is null).Select(EstimateOf).ToList();
        return new()
        {
            Results = estimates.FindAll(row => row.From is null),
            Differences = [.. rows.Where(row => row.Text("baseline") is not null).Select(DifferenceOf)],
            Windows = estimates.FindAll(row => row.From is not null),
        };
    }

    private static Estimate EstimateOf(Row row) =>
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

    private static Difference DifferenceOf(Row row)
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

    private static InputException Refusal(string cause) => new($"This is not the CSV of a run's result. {cause}");

    private sealed class Row(int line)
    {
        public Dictionary<string, string> Cells { get; } = [];

        /// <summary>Without the apostrophe that keeps a spreadsheet from taking it for a formula.</summary>
        public string? Text(string column) =>
            Cells.GetValueOrDefault(column) switch
            {
                null or "" => null,
                ['\'', .. var rest] when rest.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] => rest,
                var text => text,
            };

        public double? Number(string column) =>
            Text(column) is not { } text ? null
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number
            : throw Refusal($"On line {line}, {column} is not a number.");
    }
}
