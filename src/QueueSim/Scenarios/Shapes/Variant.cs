using System.Text.Json.Nodes;

namespace QueueSim.Scenarios.Shapes;

/// <summary>One of the kinds of object that a `type` key chooses among.</summary>
internal sealed record Variant(string Type, string Description, Key[] Keys, Func<Fields, object?> Build)
{
    /// <inheritdoc cref="Form.OneOf"/>
    public string[][] OneOf { get; init; } = [];

    /// <summary>An object that is read as the variant which its `type` names.</summary>
    public static Shape Choice(string noun, IEnumerable<Variant> variants)
    {
        Variant[] choices = [.. variants];
        Shape[] shapes = Array.ConvertAll(choices, choice => choice.ToShape());
        string[] types = Array.ConvertAll(choices, choice => choice.Type);
        return new Shape(Read, Schema);

        object? Read(Place at)
        {
            if (!at.Node.IsObject)
            {
                return at.Expect($"{noun}, as in {{ \"type\": \"{types[0]}\", ... }}");
            }

            if (at.Node["type"] is not { IsNull: false } type)
            {
                return at.Refuse($"`type` is missing; add it, as one of {Spelling.Choice(types)}.");
            }

            int index = Array.FindIndex(types, name => Spelling.Same(name, type.Text));
            return index >= 0
                ? shapes[index].Read(at)
                : at.Child("type", type).Refuse($"{type} is not a type of {noun}; {Spelling.Cure(type.Text, types)}");
        }

        JsonObject Schema(JsonObject definitions) =>
            new()
            {
                ["type"] = "object",
                ["required"] = Scalars.Strings(["type"]),
                ["properties"] = new JsonObject
                {
                    ["type"] = new JsonObject
                    {
                        ["description"] = $"The type of {noun}.",
                        ["enum"] = Scalars.Strings(types),
                        ["enumDescriptions"] = Scalars.Strings(choices.Select(choice => choice.Description)),
                    },
                },
                ["allOf"] = new JsonArray([
                    .. choices.Select(
                        (choice, index) =>
                            new JsonObject
                            {
                                ["if"] = new JsonObject
                                {
                                    ["required"] = Scalars.Strings(["type"]),
                                    ["properties"] = new JsonObject
                                    {
                                        ["type"] = new JsonObject { ["const"] = choice.Type },
                                    },
                                },
                                ["then"] = shapes[index].Schema(definitions),
                            }
                    ),
                ]),
            };
    }

    private Shape ToShape() =>
        new Form([new Key("type", Scalars.Text, Description), .. Keys]) { OneOf = OneOf }.Build(Build);
}
