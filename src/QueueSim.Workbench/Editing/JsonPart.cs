using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Editing;

/// <summary>A JSON value, with where it stands in its text.</summary>
public sealed partial record JsonPart
{
    public JsonValueKind Kind { get; private init; }

    /// <summary>Its key; in a list, its index.</summary>
    public string Name { get; private init; } = "";

    /// <summary>A string's content, or another scalar as it is written. Empty for null.</summary>
    public string Text { get; private init; } = "";

    public IReadOnlyList<JsonPart> Children { get; init; } = [];

    /// <summary>Where its key begins and ends; in a list, both are its own start.</summary>
    public (int Start, int End) Key { get; private init; }

    public int Start { get; private init; }

    public int End { get; private init; }

    /// <summary>Where the comma after it stands, if there is one.</summary>
    public int? Comma { get; private init; }

    public bool IsObject => Kind == JsonValueKind.Object;

    public bool IsArray => Kind == JsonValueKind.Array;

    public bool IsNull => Kind == JsonValueKind.Null;

    public bool IsScalar => !IsObject && !IsArray;

    public JsonPart? this[string name] => Children.FirstOrDefault(child => JsonPath.Same(child.Name, name));

    public JsonPart? this[JsonPath path] => path.Steps.Aggregate<string, JsonPart?>(this, (part, step) => part?[step]);

    /// <summary>Parses a text that is known to be JSON, with comments and trailing commas.</summary>
    public static JsonPart Parse(string json) =>
        Read(new([.. Token().Matches(json).Where(token => token.ValueSpan is not (['/', ..] or ":"))]));

    /// <summary>All that lies within it, parents first.</summary>
    public IEnumerable<(JsonPath Path, JsonPart Part)> Descendants(JsonPath at) =>
        Children.SelectMany(child => child.Descendants(at[child.Name]).Prepend((at[child.Name], child)));

    private static JsonPart Read(Queue<Match> tokens)
    {
        Match first = tokens.Dequeue();
        var part = new JsonPart { Start = first.Index, End = first.Index + first.Length };
        if (first.Value is not ("{" or "["))
        {
            JsonElement scalar = JsonElement.Parse(first.Value);
            string text = scalar.ValueKind is JsonValueKind.String or JsonValueKind.Null ? $"{scalar}" : first.Value;
            return part with { Kind = scalar.ValueKind, Text = text };
        }

        List<JsonPart> children = [];
        while (tokens.Peek().Value is not ("}" or "]"))
        {
            JsonPart? key = first.Value == "{" ? Read(tokens) : null;
            JsonPart value = Read(tokens);
            children.Add(
                value with
                {
                    Name = key?.Text ?? children.Count.ToString(CultureInfo.InvariantCulture),
                    Key = (key?.Start ?? value.Start, key?.End ?? value.Start),
                    Comma = tokens.Peek().Value == "," ? tokens.Dequeue().Index : null,
                }
            );
        }

        return part with
        {
            Kind = first.Value == "{" ? JsonValueKind.Object : JsonValueKind.Array,
            Children = children,
            End = tokens.Dequeue().Index + 1,
        };
    }

    [GeneratedRegex(@"//[^\n]*|/\*[\s\S]*?\*/|""(?:[^""\\]|\\.)*""|[{}\[\],:]|[-+.\w]+")]
    private static partial Regex Token();
}
