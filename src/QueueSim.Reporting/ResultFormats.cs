using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Sensitivity;
using QueueSim.Reporting.Staffing;
using QueueSim.Reporting.Sweeps;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.Sensitivity;
using QueueSim.Studies.Staffing;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting;

/// <summary>Results as the JSON, the CSV and the workbook that the tool writes, and back.</summary>
public static class ResultFormats
{
    /// <summary>The JSON of <c>queuesim run</c>.</summary>
    public static string ToJson(this RunResult result) => Json(result, more: null);

    /// <summary>The JSON of <c>queuesim compare</c>.</summary>
    public static string ToJson(this ComparisonResult comparison) =>
        Json(comparison.Result, writer => VerdictJson.Write(writer, comparison.Verdict));

    /// <summary>The JSON of <c>queuesim sensitivity</c>.</summary>
    public static string ToJson(this SensitivityResult found) =>
        Json(found.Result, writer => SensitivityData.WriteFields(writer, found.Slopes));

    /// <summary>The JSON of <c>queuesim sweep</c>.</summary>
    public static string ToJson(this SweepResult sweep) => SweepJson.Text(sweep);

    /// <summary>The JSON of <c>queuesim staff</c>, for the goal that the plan was made for.</summary>
    public static string ToJson(this StaffingPlan plan, StaffingGoal goal) =>
        Json(plan.Result, writer => StaffingData.WriteFields(writer, plan, goal.Tested));

    /// <summary>The bytes of result.xlsx. Given the scenario's start, its windows have dates or times of day.</summary>
    public static byte[] ToWorkbook(this RunResult result, ClockStart? start = null) =>
        Workbook(ResultSheets.Of(result, start));

    /// <summary>The bytes of a sweep's results.xlsx.</summary>
    public static byte[] ToWorkbook(this SweepResult sweep) => Workbook([SweepCsv.Sheet(sweep)]);

    /// <summary>The CSV of <c>queuesim run</c>: the estimates, the differences and the windows.</summary>
    public static string ToCsv(this RunResult result) => Text(output => ResultCsv.Write(output, result));

    /// <summary>The CSV of <c>queuesim sensitivity</c>.</summary>
    public static string ToCsv(this SensitivityResult found) =>
        Text(output => CsvTable.Write(output, SensitivityData.Sheet(found.Slopes)));

    /// <summary>The CSV of <c>queuesim sweep</c>.</summary>
    public static string ToCsv(this SweepResult sweep) => SweepCsv.Text(sweep);

    /// <summary>Writes the CSV of <c>queuesim run --each</c>, a row as each value comes.</summary>
    public static void WriteCsv(this IEnumerable<ReplicationValue> values, TextWriter output)
    {
        using var table = new CsvTable(output);
        table.Row("policy", "replication", "measure", "value", "weight");
        foreach (var row in values)
        {
            table.Row(row.Policy, row.Replication, row.Measure, row.Value, row.Weight);
        }
    }

    /// <summary>
    /// Reads a result that this release or an earlier one wrote. What a study added, such as a verdict, is passed over.
    /// </summary>
    /// <exception cref="InputException">The text is not a result.</exception>
    public static RunResult ReadJson(string json)
    {
        try
        {
            return ResultJson.Read(JsonElement.Parse(json.TrimStart('\uFEFF')));
        }
        catch (JsonException fault)
        {
            throw new InputException($"This is not the JSON of a run's result. {fault.Message}");
        }
    }

    /// <summary>Reads the rows of a result's CSV. Its seed, confidence and warnings are only in its JSON.</summary>
    /// <exception cref="InputException">The text is not a result.</exception>
    public static ResultRows ReadCsv(string csv) => ResultCsvReader.Read(csv);

    private static string Json(RunResult result, Action<Utf8JsonWriter>? more) =>
        JsonOutput.Text(writer => ResultJson.Write(writer, result, more));

    private static byte[] Workbook(IEnumerable<Sheet> sheets)
    {
        using var book = new MemoryStream();
        WorkbookWriter.Write(book, sheets);
        return book.ToArray();
    }

    private static string Text(Action<TextWriter> write)
    {
        using var text = new StringWriter();
        write(text);
        return text.ToString();
    }
}

/// <summary>The part of a <see cref="RunResult"/> that its CSV holds.</summary>
public sealed record ResultRows
{
    internal ResultRows() { }

    /// <inheritdoc cref="RunResult.Results"/>
    public IReadOnlyList<Estimate> Results { get; internal init; } = [];

    /// <inheritdoc cref="RunResult.Differences"/>
    public IReadOnlyList<Difference> Differences { get; internal init; } = [];

    /// <inheritdoc cref="RunResult.Windows"/>
    public IReadOnlyList<Estimate> Windows { get; internal init; } = [];
}
