using System.Text.Json;
using QueueSim.Scenarios;

namespace QueueSim.Workbench.Editing;

/// <summary>
/// What the scenario's JSON Schema allows at one place, as a flat list of the forms that a value may take.
/// </summary>
public sealed class FieldSchema(JsonElement schema, bool isUnitless)
{
    private static readonly JsonElement Whole = JsonElement.Parse(ScenarioSchema.Json);

    public static Choice Scenario { get; } = new FieldSchema(Whole, isUnitless: false).Choices[0];

    public static Choice Policy { get; } = Scenario.Child("policies")!.Choices[0].Child("0")!.Choices[0];

    public string Help => schema.Text("description") ?? "";

    public IReadOnlyList<Choice> Choices => field ??= Merged([.. Flatten(schema, null, isUnitless)]);

    /// <summary>The form that a value has; null if it has none of them.</summary>
    public Choice? Match(JsonPart? value)
    {
        Choice? First(params ChoiceKind[] kinds) => Choices.FirstOrDefault(choice => kinds.Contains(choice.Kind));
        if (value is null or { IsNull: true })
        {
            return Choices is [var only] ? only : First(ChoiceKind.Text);
        }

        if (!value.IsObject)
        {
            return value.IsArray ? First(ChoiceKind.List) : First(ChoiceKind.Text, ChoiceKind.Word, ChoiceKind.Switch);
        }

        if (value["type"] is { } type && Choices.Any(choice => choice.Type is not null))
        {
            return Choices.FirstOrDefault(choice => JsonPath.Same(choice.Type, type.Text));
        }

        int Known(Choice choice) => choice.Keys.Count(key => value[key.Name] is not null);
        Choice? form = Choices.Where(choice => choice is { Kind: ChoiceKind.Keyed, Type: null }).MaxBy(Known);
        bool isOfNumbers = value.Children.All(child => child.Kind == JsonValueKind.Number);
        return form is null || Known(form) == 0 || isOfNumbers ? First(ChoiceKind.Map) ?? form : form;
    }

    private static IEnumerable<Choice> Flatten(JsonElement schema, string? title, bool isUnitless)
    {
        isUnitless |= schema.Text("quantity") == "none";
        if (schema.Text("$ref")?.Split('/')[^1] is { } name)
        {
            return Flatten(Whole.GetProperty("definitions").GetProperty(name), name, isUnitless);
        }

        return schema.Items("allOf") switch
        {
            [var first, ..] variants when first.Member("if") is not null => variants.Select(variant => new Choice(
                variant.GetProperty("then"),
                isUnitless
            )
            {
                Type = variant.GetProperty("if").GetProperty("properties").GetProperty("type").Text("const"),
            }),
            [var only] => Flatten(only, title, isUnitless),
            _ when schema.Items("anyOf") is [_, ..] any => any.SelectMany(each => Flatten(each, null, isUnitless)),
            _ => schema.Text("type") == "null" ? [] : [new Choice(schema, isUnitless) { Title = title }],
        };
    }

    /// <summary>A number and a word that may stand for it, such as "infinite", share one box.</summary>
    private static Choice[] Merged(Choice[] choices) =>
        choices.Where(choice => choice.Kind == ChoiceKind.Text).ToArray() is [var first, _, ..] texts
            ? [first with { Words = [.. texts.SelectMany(text => text.Words)] }, .. choices.Except(texts)]
            : choices;
}

internal static class SchemaElements
{
    public static JsonElement? Member(this JsonElement schema, string keyword) =>
        schema.TryGetProperty(keyword, out JsonElement value) ? value : null;

    public static string? Text(this JsonElement schema, string keyword) =>
        schema.Member(keyword) is { ValueKind: JsonValueKind.String } text ? text.GetString() : null;

    public static JsonElement[] Items(this JsonElement schema, string keyword) =>
        schema.Member(keyword) is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()] : [];

    public static string[] Texts(this JsonElement schema, string keyword) =>
        Array.ConvertAll(schema.Items(keyword), item => item.ToString());
}
