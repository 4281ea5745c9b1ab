using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Settles which value a class or a station has for a key: its own, or one from further out.</summary>
/// <param name="model">The top level, with a policy laid over it.</param>
/// <param name="classes">The names of its classes.</param>
/// <param name="used">Collects the fields that take effect.</param>
internal sealed class Inheritance(Fields model, Names classes, HashSet<Field> used)
{
    private readonly HashSet<ByClass> checkedNames = [];

    /// <summary>Keys that say one thing in two ways, so that either replaces the other.</summary>
    public static (string First, string Second)[] Rivals { get; } =
    [("capacity", "waitingRoom"), ("servers", "servedBy"), ("entry", "route")];

    public static Fields Of(Field entry) => (Fields)entry.Value!;

    public Field? Inherited(Field entry, string key) => Use(Of(entry)[key] ?? model[key]);

    /// <summary>One of the costs, each of which falls back on the top level's by itself.</summary>
    public double Cost(Field entry, string key) =>
        Of(entry).Find<Fields>("costs")?.Optional<double>(key)
        ?? model.Find<Fields>("costs")?.Optional<double>(key)
        ?? 0;

    /// <summary>Two rival keys, from the nearest level that has either. One level may not have both.</summary>
    public (Field? First, Field? Second) Either(Field entry, string first, string second)
    {
        Fields own = Of(entry);
        (Field? one, Field? other) =
            own.Has(first) || own.Has(second)
                ? (Use(own[first]), Use(own[second]))
                : (Inherited(entry, first), Inherited(entry, second));
        if (one is not null)
        {
            other?.At.Refuse($"give either `{first}` or `{second}`, but not both.");
        }

        return (one, other);
    }

    /// <summary>
    /// The most specific value: the station's for this class, the class's, the station's, and then the top level's.
    /// </summary>
    public Field? Nearest(string key, Field station, Field customerClass)
    {
        Field? atStation = Of(station)[key];
        Field? specific = atStation?.Value is ByClass ? ForClass(atStation, customerClass) : null;
        Field? found = specific ?? Of(customerClass)[key] ?? ForClass(atStation, customerClass);
        if (found is null && (found = ForClass(model[key], customerClass)) is not null)
        {
            Use(model[key]);
        }

        return Use(found);
    }

    public Field? ForClass(Field? field, Field customerClass)
    {
        if (field?.Value is not ByClass byClass)
        {
            return field;
        }

        if (checkedNames.Add(byClass))
        {
            foreach (
                Field unknown in byClass.Values.All.Where(each =>
                    !classes.Has(each.Name) && !each.At.Reading.HasGivenUp
                )
            )
            {
                unknown.At.Refuse($"there is no such class; {classes.Cure(unknown.Name)}");
            }
        }

        return byClass.Values[customerClass.Name];
    }

    public Field? Use(Field? field)
    {
        if (field is not null)
        {
            used.Add(field);
        }

        return field is { At.Node.IsNull: false } ? field : null;
    }
}
