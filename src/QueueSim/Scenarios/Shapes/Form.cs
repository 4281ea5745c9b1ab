using System.Text.Json.Nodes;
using QueueSim.Scenarios.Json;

namespace QueueSim.Scenarios.Shapes;

/// <summary>A key of an object, with the description that editors show.</summary>
internal sealed record Key(string Name, Shape Shape, string Description, bool IsRequired = false)
{
    /// <summary>Other words that people try for it. They are refused, with this key as the cure.</summary>
    public string[] Mistaken { get; init; } = [];

    public static Key Required(string name, Shape shape, string description) =>
        new(name, shape, description, IsRequired: true);
}

/// <summary>An object with known keys. A key that is null counts as left out.</summary>
internal sealed record Form(params Key[] Keys)
{
    /// <summary>Sets of keys, of which exactly one must be given, and in full.</summary>
    public string[][] OneOf { get; init; } = [];

    /// <summary>
    /// Gives <see cref="Fields"/> even if some are faulty, so that the checks among the others can go on.
    /// </summary>
    public Shape Partial() => new(at => at.Node.IsObject ? Read(at) : ExpectObject(at), Schema);

    /// <summary>Builds a value from the fields, once they are all sound.</summary>
    public Shape Build(Func<Fields, object?> build) =>
        new(
            at =>
            {
                int problems = at.Reading.ProblemCount;
                return
                    Partial().Read(at) is Fields fields
                    && at.Reading.ProblemCount == problems
                    && !at.Reading.HasGivenUp
                    && fields.IsSound
                    ? at.Reading.Guard(at, () => build(fields))
                    : null;
            },
            Schema
        );

    private object? ExpectObject(Place at) =>
        at.Expect(
            $"an object in {{ }}, with keys such as "
                + $"{Spelling.Choice([.. Keys.Select(key => key.Name).Where(name => name[0] != '$').Take(4)])}"
        );

    private Fields Read(Place at)
    {
        var fields = new Fields(at);
        List<string> meant = [];
        foreach ((string name, Node value) in at.DistinctMembers())
        {
            if (Array.Find(Keys, key => Spelling.Same(key.Name, name)) is { } key)
            {
                Place child = at.Child(key.Name, value);
                fields.Add(key.Name, child, value.IsNull ? null : key.Shape.Read(child));
            }
            else
            {
                string[] names = [.. Keys.Select(known => known.Name)];
                string? nearest = Array.Find(Keys, known => Spelling.Find(name, known.Mistaken) is not null)?.Name
                    ?? Spelling.Nearest(name, names);
                at.Child(name, value).Refuse($"unknown key; {Spelling.Cure(nearest ?? name, names)}");
                fields.HasStrayKey |= nearest is not null;
                meant.Add(nearest ?? name);
            }
        }

        CheckPresence(fields, name => fields.Has(name) || meant.Contains(name));
        return fields;
    }

    private void CheckPresence(Fields fields, Func<string, bool> isGiven)
    {
        string[][] touched = [.. OneOf.Where(set => set.Any(isGiven))];
        if (OneOf.Length > 0 && touched.Length != 1)
        {
            string choice = string.Join(
                ", or ",
                OneOf.Select(set => string.Join(" and ", set.Select(name => $"`{name}`")))
            );
            fields.At.Refuse(
                touched.Length == 0 ? $"a key is missing; give {choice}." : $"give either {choice}, but not both."
            );
        }

        foreach (
            Key key in Keys.Where(key =>
                (key.IsRequired || (touched.Length == 1 && touched[0].Contains(key.Name))) && !isGiven(key.Name)
            )
        )
        {
            fields.At.Refuse($"`{key.Name}` is missing; add it. {key.Description}");
        }
    }

    private JsonObject Schema(JsonObject definitions)
    {
        var properties = new JsonObject();
        foreach (Key key in Keys)
        {
            JsonObject value = key.Shape.Schema(definitions);

            // Draft 7 ignores whatever stands beside a reference.
            value = value.ContainsKey("$ref") ? new JsonObject { ["allOf"] = new JsonArray(value) } : value;
            value.Insert(0, "description", key.Description);
            properties[key.Name] = value;
        }

        var schema = new JsonObject
        {
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = properties,
        };
        if (Keys.Any(key => key.IsRequired))
        {
            schema["required"] = Scalars.Strings(Keys.Where(key => key.IsRequired).Select(key => key.Name));
        }

        if (OneOf.Length > 0)
        {
            schema["oneOf"] = new JsonArray([
                .. OneOf.Select(set => new JsonObject { ["required"] = Scalars.Strings(set) }),
            ]);
        }

        return schema;
    }
}
