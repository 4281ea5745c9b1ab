using System.Text.Json;

namespace QueueSim.Workbench.Editing;

public enum ChoiceKind
{
    /// <summary>A number or a string, which is typed.</summary>
    Text,

    /// <summary>One of a few words.</summary>
    Word,
    Switch,

    /// <summary>An object with known keys.</summary>
    Keyed,

    /// <summary>An object whose keys are the user's own names.</summary>
    Map,
    List,
}

/// <summary>One of the forms that a value may take.</summary>
public sealed record Choice
{
    private readonly JsonElement schema;
    private readonly bool isUnitless;
    private readonly Lazy<(string Name, FieldSchema Schema)[]> keys;
    private readonly Lazy<FieldSchema?> entries;

    public Choice(JsonElement schema, bool isUnitless)
    {
        (this.schema, this.isUnitless) = (schema, isUnitless);
        Kind = schema.Text("type") switch
        {
            "object" => schema.Member("properties") is null ? ChoiceKind.Map : ChoiceKind.Keyed,
            "array" => ChoiceKind.List,
            "boolean" => ChoiceKind.Switch,
            _ => schema.Member("enum") is null ? ChoiceKind.Text : ChoiceKind.Word,
        };
        Words = schema.Text("const") is { } word ? [word] : [.. schema.Texts("enum"), .. schema.Texts("examples")];
        keys = new(() =>
            [
                .. schema
                    .Member("properties")
                    ?.EnumerateObject()
                    .Select(key => (key.Name, new FieldSchema(key.Value, isUnitless)))
                    ?? [],
            ]
        );
        entries = new(() =>
            (schema.Member("items") ?? schema.Member("additionalProperties"))
                is { ValueKind: JsonValueKind.Object } each
                ? new(each, isUnitless)
                : null
        );
    }

    public ChoiceKind Kind { get; }

    /// <summary>The value of its key `type`, if that is what tells it from the others.</summary>
    public string? Type { get; init; }

    public string? Title
    {
        get => schema.Text("title") ?? field;
        init;
    }

    /// <summary>The words that are allowed, or for a text those to suggest.</summary>
    public IReadOnlyList<string> Words { get; init; }

    public IReadOnlyList<(string Name, FieldSchema Schema)> Keys => keys.Value;

    /// <summary>What a list's items or a map's values may be.</summary>
    public FieldSchema? Entries => entries.Value;

    /// <summary>"time", "rate" or "instant", if it has a unit.</summary>
    public string? Quantity => isUnitless ? null : schema.Text("quantity");

    /// <summary>"stations", "classes" or "pools", if it or each of its keys names one.</summary>
    public string? Names => schema.Text("names");

    /// <summary>Whether what is typed stays a string, even if it looks like a number.</summary>
    public bool IsString => schema.Text("type") == "string";

    public bool IsListOfNumbers =>
        Kind == ChoiceKind.List && Entries!.Choices is [{ Kind: ChoiceKind.Text, IsString: false }];

    /// <summary>What tells it from a field's other forms.</summary>
    public string Label =>
        Type
        ?? Kind switch
        {
            ChoiceKind.Text => schema.Member("quantity") is not null ? "constant"
            : IsString ? "one"
            : "number",
            ChoiceKind.Word => Words is [var only] ? only : "rule",
            ChoiceKind.List => "list",
            _ => Title ?? schema.Texts("required").FirstOrDefault() ?? "settings",
        };

    private string[][] Sets => Array.ConvertAll(schema.Items("oneOf"), set => set.Texts("required"));

    public FieldSchema? Child(string name) =>
        Entries ?? Keys.FirstOrDefault(key => JsonPath.Same(key.Name, name)).Schema;

    /// <summary>
    /// The keys that an object must have. Of sets that exclude each other, the one that it has begun.
    /// </summary>
    public IEnumerable<string> Required(JsonPart? value)
    {
        string[]? begun = Array.Find(Sets, set => set.Any(key => value?[key] is not null));
        return schema.Texts("required").Concat(begun ?? Sets.FirstOrDefault() ?? []);
    }

    /// <summary>The keys that cannot stand beside one, as a rate cannot beside a mean.</summary>
    public IEnumerable<string> RivalsOf(string key) =>
        Sets.Any(set => set.Contains(key)) ? Sets.Where(set => !set.Contains(key)).SelectMany(set => set) : [];

    /// <summary>A value of this form, which keeps what it can of the one that it replaces.</summary>
    public string From(JsonPart? old, JsonText text)
    {
        JsonPart? single = old switch
        {
            { IsArray: true, Children: [var first, ..] } => first,
            { IsObject: true } => old["mean"] ?? old["value"] ?? old["pool"] ?? old["station"],
            _ => old,
        };
        string? carried = single is { IsScalar: true, IsNull: false } ? text.Of(single) : null;
        string? Kept(string key) =>
            old?[key] is { } same && Fits(key, same) ? text.Of(same)
            : key is "mean" or "value" or "pool" or "station" ? carried
            : null;
        return Kind switch
        {
            ChoiceKind.Text => carried ?? "null",
            ChoiceKind.Word => JsonText.Quote(Words[0]),
            ChoiceKind.Switch => "true",
            ChoiceKind.List => $"[{(Entries!.Match(single) is { Kind: ChoiceKind.Text } ? carried : null)}]",
            ChoiceKind.Map => "{}",
            _ => JsonText.ObjectOf(
                from key in Keys
                let value = key.Name == "type" && Type is not null ? JsonText.Quote(Type) : Kept(key.Name)
                // With no type, its required keys are what tell it from the other forms.
                let blank = Type is null && schema.Texts("required").Contains(key.Name)
                where value is not null || blank
                select (key.Name, value ?? key.Schema.Choices[0].From(null, text))
            ),
        };
    }

    // How a law is drawn, and how much data stood behind it, belong to that law alone.
    private bool Fits(string key, JsonPart value) =>
        key is not ("method" or "fittedTo") && Child(key)?.Match(value) is not null;
}
