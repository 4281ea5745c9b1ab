using System.Text.Json.Nodes;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>Values in a file on disk, as a scenario would name them.</summary>
/// <param name="File">The full path.</param>
/// <param name="Terms">The columns whose weighted sum they are.</param>
/// <param name="Options">How the file is read.</param>
internal sealed record ColumnSource(
    string File,
    IReadOnlyList<(string Column, double Factor)> Terms,
    CsvOptions Options
)
{
    public double Add { get; init; }

    /// <summary>Null for a pipe, which cannot be read again.</summary>
    public static ColumnSource? Of(CsvLog log, params IReadOnlyList<(string Column, double Factor)> terms) =>
        log.IsOnDisk ? new(log.Path, terms, log.Options) : null;

    /// <summary>A column as a condition can name it.</summary>
    public static string NameFor(CsvLog log, string column) =>
        column.AsSpan().ContainsAny("=!<>") || column.Contains(" or ", StringComparison.Ordinal)
            ? FormattableString.Invariant($"{log.Find(column).Index + 1}")
            : column;

    public ColumnSource Where(params IEnumerable<string> conditions) =>
        this with
        {
            Options = Options with { Where = [.. Options.Where, .. conditions] },
        };

    public JsonObject ToJson(string type)
    {
        bool isTrace = type == "trace";
        return new()
        {
            ["type"] = type,
            ["file"] = File,
            ["sheet"] = Options.Sheet,
            ["column"] = Terms is [(var only, 1)] ? only : null,
            ["columns"] = Terms is [(_, 1)]
                ? null
                : new JsonObject(Terms.Select(term => KeyValuePair.Create(term.Column, (JsonNode?)term.Factor))),
            ["add"] = Add == 0 ? null : Add,
            ["date"] = isTrace ? Options.Date : null,
            ["dateOrder"] =
                !isTrace || Options.DateOrder is null ? null
                : Options.DateOrder == DateOrder.DayFirst ? "dayFirst"
                : "monthFirst",
            ["where"] =
                Options.Where.Count == 0 ? null : new JsonArray([.. Options.Where.Select(each => (JsonNode)each)]),
        };
    }
}
