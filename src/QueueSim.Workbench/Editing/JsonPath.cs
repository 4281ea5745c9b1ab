using System.Globalization;
using System.Text.Json;

namespace QueueSim.Workbench.Editing;

/// <summary>The way to a value: keys, and indices in lists. As in a scenario, letter case does not matter.</summary>
public sealed record JsonPath(params string[] Steps)
{
    public static JsonPath Root { get; } = new();

    public string Last => Steps[^1];

    public JsonPath Parent => new(Steps[..^1]);

    /// <summary>As the tool's flags take it.</summary>
    public string Dotted => string.Join('.', Steps);

    public JsonPath this[string key] => new([.. Steps, key]);

    public JsonPath this[int index] => this[index.ToString(CultureInfo.InvariantCulture)];

    public static bool Same(string? one, string? other) =>
        string.Equals(one?.Trim(), other?.Trim(), StringComparison.OrdinalIgnoreCase);

    public static JsonPath Parse(string text) => new(JsonSerializer.Deserialize<string[]>(text) ?? []);

    public JsonPath Then(JsonPath rest) => new([.. Steps, .. rest.Steps]);

    public bool StartsWith(JsonPath start) =>
        Steps.Length >= start.Steps.Length && start.Steps.Zip(Steps).All(pair => Same(pair.First, pair.Second));

    public bool Equals(JsonPath? other) => other?.Steps.Length == Steps.Length && StartsWith(other);

    public override int GetHashCode() => Steps.Length;

    /// <summary>As the page carries it: a name may hold dots.</summary>
    public override string ToString() => JsonSerializer.Serialize(Steps);
}
