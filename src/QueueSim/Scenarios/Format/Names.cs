using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Turns the names of a model's stations, classes or pools into their indices.</summary>
/// <param name="entries">The entries.</param>
/// <param name="noun">What one is called.</param>
/// <param name="key">The key under which they stand.</param>
/// <param name="isGiven">Whether the model has that key.</param>
internal sealed class Names(Field[] entries, string noun, string key, bool isGiven)
{
    private readonly Dictionary<string, int> indices = entries
        .Index()
        .ToDictionary(each => each.Item.Name, each => each.Index, Spelling.Comparer);

    /// <summary>A station's name that is looked up later, as a field that knows its place.</summary>
    public static Shape Station { get; } = OneOf("stations");

    /// <summary>The same for a pool.</summary>
    public static Shape Pool { get; } = OneOf("pools");

    public bool Has(string name) => indices.ContainsKey(name);

    public int IndexOf(Field name) => IndexOf(name.Name, name.At);

    /// <summary>An unknown name is refused, and gives 0.</summary>
    public int IndexOf(string name, Place at)
    {
        if (!indices.TryGetValue(name, out int index) && !at.Reading.HasGivenUp)
        {
            at.Refuse($"there is no {noun} `{Spelling.Excerpt(name)}`; {Cure(name)}");
        }

        return index;
    }

    public int[] IndicesOf(Field? list) => list?.Value is Field[] names ? Array.ConvertAll(names, IndexOf) : [];

    public string Cure(string name) => isGiven ? Spelling.Cure(name, indices.Keys) : $"add it under `{key}`.";

    private static Shape OneOf(string key) =>
        Scalars.Name.Naming(key).Then<string>((name, at) => new Field(name, at, 1L));
}
