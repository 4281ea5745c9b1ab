namespace QueueSim.Scenarios.Shapes;

/// <summary>
/// A member of an object, once read. Its value is null if it was written as null, or could not be read.
/// </summary>
internal sealed record Field(string Name, Place At, object? Value);

/// <summary>The members of an object, once read, in the order of the file.</summary>
internal sealed class Fields(Place at)
{
    private readonly OrderedDictionary<string, Field> fields = new(Spelling.Comparer);

    /// <summary>Where the object stands.</summary>
    public Place At => at;

    /// <summary>The members, but for those written as null.</summary>
    public IEnumerable<Field> All => fields.Values.Where(each => !each.At.Node.IsNull);

    /// <summary>Whether it has an unknown key, which may be a misspelling of one that it lacks.</summary>
    public bool HasStrayKey { get; set; }

    /// <summary>Whether every member could be read.</summary>
    public bool IsSound => All.All(each => each.Value is not null);

    /// <summary>A member, also one written as null.</summary>
    public Field? this[string name] => fields.GetValueOrDefault(name);

    public void Add(string name, Place place, object? value) => fields[name] = new Field(name, place, value);

    public bool Has(string name) => this[name] is { At.Node.IsNull: false };

    /// <summary>A member that is known to be there.</summary>
    public T Get<T>(string name) => (T)fields[name].Value!;

    public T? Find<T>(string name)
        where T : class => this[name]?.Value as T;

    public T? Optional<T>(string name)
        where T : struct => this[name]?.Value as T?;

    public double Number(string name) => Get<double>(name);

    public double[] Numbers(string name) => Get<double[]>(name);

    public int Count(string name) => (int)Get<long>(name);

    /// <summary>Notes a problem with a member, or with the object if it has no such member.</summary>
    public object? Refuse(string name, string causeAndCure) => (this[name]?.At ?? at).Refuse(causeAndCure);

    /// <summary>These members, with those that another object names replaced or added.</summary>
    public Fields Overlaid(Fields other, Func<Field, Field, Field> merge)
    {
        var result = new Fields(other.At) { HasStrayKey = HasStrayKey || other.HasStrayKey };
        foreach (Field member in fields.Values.Concat(other.fields.Values))
        {
            result.fields[member.Name] = result[member.Name] is { } old ? merge(old, member) : member;
        }

        return result;
    }

    public void Remove(string name) => fields.Remove(name);
}
