using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Model;

namespace QueueSim.Scenarios.Writing;

/// <summary>Small pieces of a scenario's JSON. A null stands for a key that is left out.</summary>
internal static class JsonParts
{
    public static JsonObject Keys(params (string Name, JsonNode? Value)[] keys) =>
        new(keys.Where(key => key.Value is not null).Select(key => KeyValuePair.Create(key.Name, key.Value)));

    public static JsonObject With(this JsonObject target, JsonObject more)
    {
        var moved = more.ToList();
        more.Clear();
        moved.ForEach(target.Add);
        return target;
    }

    public static JsonArray? List<T>(IEnumerable<T> items, Func<T, JsonNode?> write) =>
        new JsonArray([.. items.Select(write)]) is { Count: > 0 } list ? list : null;

    public static JsonArray? Numbers(IEnumerable<double> values) => List(values, value => value);

    public static JsonObject? ByName<T>(IEnumerable<T> items, Func<T, (string, JsonNode?)> write) =>
        Keys([.. items.Select(write)]) is { Count: > 0 } named ? named : null;

    public static double? Unless(double value, double usual) => value == usual ? null : value;

    public static string? Unless(string value, string usual) => value == usual ? null : value;

    public static string Word(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>The format's default is always an enum's first member.</summary>
    public static string? UnlessFirst<T>(T value)
        where T : struct, Enum => value.Equals(default(T)) ? null : Word(value);

    public static InputException NoForm(string what) =>
        new($"{what} exists only in C#, so this scenario cannot be written as JSON.");
}
