using System.Text.Json;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Data;

namespace QueueSim.Reporting;

/// <summary>A run's result as files, and back. A study's files are in its <see cref="Summary"/>.</summary>
public static class ResultFormats
{
    /// <summary>The JSON of <c>queuesim run</c>.</summary>
    public static string ToJson(this RunResult result) => JsonOutput.Text(writer => ResultJson.Write(writer, result));

    /// <summary>The bytes of result.xlsx. Given the scenario's start, its windows have dates or times of day.</summary>
    public static byte[] ToWorkbook(this RunResult result, ClockStart? start = null) =>
        WorkbookWriter.Bytes(ResultSheets.Of(result, start));

    /// <summary>The CSV of <c>queuesim run</c>: the estimates, the differences and the windows.</summary>
    public static string ToCsv(this RunResult result) => CsvTable.Text(output => ResultCsv.Write(output, result));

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

    /// <summary>
    /// Reads a result.xlsx. It lacks the time that the run took and <see cref="Estimate.Oversampled"/>, and windows by
    /// the clock come back to the millisecond.
    /// </summary>
    /// <exception cref="InputException">It is not the workbook of a run.</exception>
    public static RunResult ReadWorkbook(byte[] workbook) => ResultWorkbookReader.Read(workbook);
}

/// <summary>The part of a <see cref="RunResult"/> that its CSV holds.</summary>
public sealed class ResultRows
{
    internal ResultRows() { }

    /// <inheritdoc cref="RunResult.Results"/>
    public IReadOnlyList<Estimate> Results { get; internal init; } = [];

    /// <inheritdoc cref="RunResult.Differences"/>
    public IReadOnlyList<Difference> Differences { get; internal init; } = [];

    /// <inheritdoc cref="RunResult.Windows"/>
    public IReadOnlyList<Estimate> Windows { get; internal init; } = [];
}
