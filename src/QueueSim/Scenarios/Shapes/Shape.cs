using System.Text.Json.Nodes;
using QueueSim.Scenarios.Json;

namespace QueueSim.Scenarios.Shapes;

/// <summary>
/// A kind of value in a scenario: how it is read, and its JSON Schema. Keeping both in one place keeps them alike.
/// </summary>
/// <param name="read">Gives the value, or notes the problems and gives null.</param>
/// <param name="schema">Gives the schema, and adds the definitions that it refers to.</param>
internal sealed class Shape(Func<Place, object?> read, Func<JsonObject, JsonObject> schema)
{
    public object? Read(Place at) => read(at);

    public JsonObject Schema(JsonObject definitions) => schema(definitions);

    /// <summary>A shape that the schema defines once, by name. It may hold itself.</summary>
    public static Shape Named(string name, Func<Shape> make)
    {
        var shape = new Lazy<Shape>(make);
        return new(
            at => shape.Value.Read(at),
            definitions =>
            {
                if (definitions.TryAdd(name, null))
                {
                    definitions[name] = shape.Value.Schema(definitions);
                }

                return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
            }
        );
    }

    /// <summary>The first shape for the values that pass a test, and the second for the others.</summary>
    public static Shape Either(Func<Node, bool> isFirst, Shape first, Shape second) =>
        new(
            at => (isFirst(at.Node) ? first : second).Read(at),
            definitions => new JsonObject
            {
                ["anyOf"] = new JsonArray(first.Schema(definitions), second.Schema(definitions)),
            }
        );

    /// <summary>Goes on from a value that was read well, to check it or to build from it.</summary>
    public Shape Then<T>(Func<T, Place, object?> next) =>
        new(at => read(at) is T value ? at.Reading.Guard(at, () => next(value, at)) : null, schema);

    /// <summary>Lets the schema allow null, with which a policy or a station drops what it would inherit.</summary>
    public Shape OrNull() =>
        Either(node => !node.IsNull, this, new Shape(_ => null, _ => new JsonObject { ["type"] = "null" }));

    /// <summary>Adds a keyword to the schema that checks nothing, and tells a form how to show the value.</summary>
    public Shape Annotated(string keyword, string value) => new(read, definitions =>
        {
            JsonObject annotated = schema(definitions);
            annotated[keyword] = value;
            return annotated;
        });

    /// <summary>
    /// Says that the value, or else each of its keys, names one of the "stations", "pools" or "classes".
    /// </summary>
    public Shape Naming(string entries) => Annotated("names", entries);

    /// <summary>Reads in another setting.</summary>
    public Shape Within(Func<Place, Place> change) => new(at => read(change(at)), schema);

    /// <summary>Gives the same instance for equal JSON, also in documents that derive from this one.</summary>
    public Shape Shared() => new(at => at.Reading.Share(this, at), schema);

    /// <summary>A list of such values, as an array.</summary>
    public Shape List<T>(int most = Limits.JsonValues, int least = 1) =>
        new(
            at =>
            {
                int count = at.Node.Items.Count;
                if (!at.Node.IsArray || count < least)
                {
                    return at.Node.IsArray
                        ? at.Refuse("the list is empty; give at least one value.")
                        : at.Expect("a list in [ ]");
                }

                if (count > most)
                {
                    return at.Refuse(TooMany(count, most));
                }

                var items = new T[count];
                int good = 0;
                for (int i = 0; i < count && !at.Reading.HasGivenUp; i++)
                {
                    if (read(at.Item(i)) is T item)
                    {
                        items[good++] = item;
                    }
                }

                return good == count ? items : null;
            },
            definitions => new JsonObject
            {
                ["type"] = "array",
                ["minItems"] = least,
                ["maxItems"] = most,
                ["items"] = schema(definitions),
            }
        );

    /// <summary>A list of such values, or one alone, as an array.</summary>
    public Shape OneOrList<T>(int most) =>
        Either(node => !node.IsArray, Then<T>((one, _) => new[] { one }), List<T>(most));

    /// <summary>
    /// An object whose keys are names of the user's choice, each with such a value, as <see cref="Fields"/>.
    /// </summary>
    public Shape ByName(int most, int least = 1) =>
        new(
            at =>
            {
                int count = at.Node.Members.Count;
                if (!at.Node.IsObject || count < least || count > most)
                {
                    return count > most
                        ? at.Refuse(TooMany(count, most))
                        : at.Expect("at least one name with its value, as in { \"name\": ... }");
                }

                var fields = new Fields(at);
                foreach ((string name, Node value) in at.DistinctMembers())
                {
                    Place child = at.Child(name, value);
                    fields.Add(
                        name,
                        child,
                        Scalars.CheckName(name, child) is null || value.IsNull ? null : read(child)
                    );
                }

                return fields;
            },
            definitions => new JsonObject
            {
                ["type"] = "object",
                ["minProperties"] = least,
                ["maxProperties"] = most,
                ["additionalProperties"] = schema(definitions),
            }
        );

    private static string TooMany(int count, int most) =>
        $"there are {Spelling.Show(count)}, and the limit is {Spelling.Show(most)}; give fewer.";
}
