using System.Collections.Concurrent;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Scenarios;

/// <summary>What a document shares with those derived from it, of which a sweep makes thousands.</summary>
/// <param name="folder">The folder in which the files that the document names are found.</param>
/// <param name="access">Which files may be read, and who watches.</param>
internal sealed class DocumentCache(string folder, CsvOptions access)
{
    // Laws hold tables, so a sweep over a million of them must not keep them all.
    private const int MostValues = 2_048;

    private readonly ConcurrentDictionary<object, object> values = new();
    private readonly ConcurrentDictionary<object, Lazy<object>> data = new();

    public string Folder => folder;

    public CsvOptions Access => access;

    /// <summary>What was read as the format demands, but may not be what was meant.</summary>
    public ConcurrentQueue<string> Doubts { get; } = [];

    /// <summary>
    /// The full path of a file that the document names. Either slash separates folders, on every system.
    /// </summary>
    public string PathOf(string name) => Path.GetFullPath(name.Trim().Replace('\\', '/'), folder);

    /// <summary>A value that is kept while there is room. A failure, which is null, is not kept.</summary>
    public object? Value(object key, Func<object?> make)
    {
        if (values.TryGetValue(key, out object? known))
        {
            return known;
        }

        if (values.Count >= MostValues)
        {
            values.Clear();
        }

        return make() is { } made ? values.GetOrAdd(key, made) : null;
    }

    /// <summary>Something that is read from a file once, be it a result or an exception.</summary>
    public T Data<T>(object key, Func<T> read)
        where T : class => (T)data.GetOrAdd(key, _ => new Lazy<object>(read)).Value;
}
