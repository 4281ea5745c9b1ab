using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Model;

namespace QueueSim.Scenarios.Writing;

/// <summary>
/// Writes a scenario for people to read and edit: lists run across the page, and keys with no value are left out.
/// </summary>
internal static class ScenarioWriter
{
    private const int Width = 100;

    private static readonly JsonSerializerOptions Plain = new()
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JsonArray List(IEnumerable<double> values) => [.. values.Select(value => (JsonNode)value)];

    public static string? Clock(ClockStart? start) =>
        start is null
            ? null
            : start.Date?.ToString("yyyy-MM-dd ", CultureInfo.InvariantCulture)
                + start.Time.ToString(
                    start.Time.Ticks % TimeSpan.TicksPerMinute == 0 ? "HH:mm" : "HH:mm:ss.FFFFFFF",
                    CultureInfo.InvariantCulture
                );

    public static string Write(JsonObject scenario) => Text(scenario, "") + "\n";

    private static string Text(JsonNode? node, string indent)
    {
        if (node is not (JsonObject or JsonArray))
        {
            return node?.ToJsonString(Plain) ?? "null";
        }

        string inner = indent + "  ";
        var (open, close) = node is JsonObject ? ("{ ", " }") : ("[", "]");
        string[] parts = node is JsonObject fields
            ?
            [
                .. fields
                    .Where(field => field.Value is not null)
                    .Select(field => $"{JsonValue.Create(field.Key).ToJsonString(Plain)}: {Text(field.Value, inner)}"),
            ]
            : [.. node.AsArray().Select(item => Text(item, inner))];
        if (indent.Length > 0 && parts.Sum(part => part.Length + 2) < Width - 20)
        {
            return open + string.Join(", ", parts) + close;
        }

        int across = node is JsonObject ? 1 : Math.Max(1, Width / (parts.Max(part => part.Length) + 3));
        IEnumerable<string> lines = parts.Chunk(across).Select(line => inner + string.Join(", ", line));
        return $"{open[0]}\n{string.Join(",\n", lines)}\n{indent}{close[^1]}";
    }
}
