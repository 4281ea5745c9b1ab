using QueueSim.Model;
using QueueSim.Scenarios.Csv;
using QueueSim.Scenarios.Format;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios;

/// <summary>
/// A scenario's JSON, which can be changed key by key and read as a <see cref="Scenario"/>. Immutable, and safe to
/// share between threads.
/// </summary>
public sealed class ScenarioDocument
{
    private readonly Node root;
    private readonly string? file;
    private readonly DocumentCache cache;

    private ScenarioDocument(Node root, string? file, DocumentCache cache) =>
        (this.root, this.file, this.cache) = (root, file, cache);

    /// <summary>The full paths of the data files that it names.</summary>
    public IReadOnlyList<string> DataFiles => [.. DataColumn.FileNames(root).Select(cache.PathOf).Distinct()];

    /// <summary>
    /// What may have been misread in the data files that this document, and its copies through With, have read so far.
    /// </summary>
    public IReadOnlyList<string> Warnings => [.. cache.Doubts.Distinct().Order(StringComparer.Ordinal)];

    internal Node Root => root;

    /// <summary>
    /// Loads a file, in UTF-8, UTF-16 or Windows-1252. The data files that it names are found relative to it.
    /// </summary>
    /// <exception cref="InputException">The file cannot be read, or is not JSON.</exception>
    public static ScenarioDocument Load(string path) => Parse(TextDecoding.ReadAllText(path, Limits.FileBytes), path);

    /// <summary>Parses JSON, which may hold comments and trailing commas.</summary>
    /// <param name="json">The text.</param>
    /// <param name="fileName">
    /// The name that messages give it. Data files are found relative to it, or else to the current folder.
    /// </param>
    /// <exception cref="InputException">The text is not JSON.</exception>
    public static ScenarioDocument Parse(string json, string? fileName = null)
    {
        string? folder = string.IsNullOrWhiteSpace(fileName) ? null : Path.GetDirectoryName(Path.GetFullPath(fileName));
        return new(
            NodeParser.Parse(json, fileName),
            fileName,
            new DocumentCache(folder ?? Environment.CurrentDirectory, new CsvOptions())
        );
    }

    /// <summary>A copy with one value replaced or added.</summary>
    /// <param name="dottedPath">
    /// Keys joined with dots, as in arrivals.rate. A list's item goes by its index from 0, and a policy by its name
    /// too.
    /// </param>
    /// <param name="value">JSON, or a bare word. null removes the key.</param>
    /// <exception cref="InputException">The path leads nowhere, or the value is broken JSON.</exception>
    public ScenarioDocument With(string dottedPath, string value)
    {
        try
        {
            return new(NodePath.Set(root, dottedPath, NodeParser.ParseValue(value)), file, cache);
        }
        catch (InputException error)
        {
            Node given = Node.Object([], Node.CommandLine);
            throw new InputException([
                .. error.Problems.Select(problem =>
                    Reading.Located(problem with { Key = Spelling.Excerpt(dottedPath) }, file, given)
                ),
            ]);
        }
    }

    /// <summary>
    /// Checks every key, reads the data files, and builds the scenario. The simulator checks the model as a whole.
    /// </summary>
    /// <param name="vocabulary">The names of the rules; by default the built-in ones.</param>
    /// <exception cref="InputException">Lists all the problems, each with its line and key.</exception>
    public Scenario Read(ScenarioVocabulary? vocabulary = null) => Read<Scenario>(ScenarioFormat.Scenario, vocabulary);

    /// <summary>The document as plain, indented JSON, with its changes and without its comments.</summary>
    public string ToJson() => NodeWriter.Write(root);

    /// <summary>
    /// Adds the file and the line to problems that were found later, and know only their key and policy.
    /// </summary>
    public InputException Locate(InputException e) =>
        new([
            .. e.Problems.Select(problem =>
                problem.File is null ? ProblemLocator.Locate(problem, root, file) : problem
            ),
        ]);

    /// <summary>
    /// A copy that opens only the data files that a rule allows, and refuses the others. Its own copies keep the rule,
    /// and a second rule is added to the first.
    /// </summary>
    /// <param name="mayRead">
    /// Asked with the full path each time a file is about to be opened, from any thread. Links are not resolved.
    /// </param>
    public ScenarioDocument Restricted(Func<string, bool> mayRead)
    {
        ArgumentNullException.ThrowIfNull(mayRead);
        var earlier = cache.Access.MayRead;
        return Afresh(cache.Access with { MayRead = path => earlier?.Invoke(path) != false && mayRead(path) });
    }

    /// <summary>A copy whose reading of data files can be followed and ended, as can that of its own copies.</summary>
    /// <param name="progress">Told the share of a file that has been read.</param>
    /// <param name="cancellation">Ends the reading with an <see cref="OperationCanceledException"/>.</param>
    public ScenarioDocument Watched(IProgress<double>? progress, CancellationToken cancellation) =>
        Afresh(cache.Access with { Progress = progress, Cancellation = cancellation });

    /// <summary>The bytes of one of its <see cref="DataFiles"/>; null if there is no such file.</summary>
    internal Stream? OpenDataFile(string path) =>
        cache.Access.MayRead?.Invoke(path) == false || File.Exists(path)
            ? TextDecoding.Open(path, cache.Access.MayRead)
            : null;

    /// <summary>A copy with a value that counts as written in the file, and so need not take effect.</summary>
    internal ScenarioDocument With(string dottedPath, Node value) =>
        new(NodePath.Set(root, dottedPath, value), file, cache);

    /// <summary>The full path of a data file that it names.</summary>
    internal string PathOf(string name) => cache.PathOf(name);

    internal T Read<T>(Shape shape, ScenarioVocabulary? vocabulary = null, string? timeUnit = null)
    {
        var reading = new Reading(file, cache, vocabulary ?? ScenarioVocabulary.Default) { TimeUnit = timeUnit };
        object? value = shape.Read(new Place(root, "", reading));
        reading.ThrowIfFaulty();
        return (T)value!;
    }

    // What was read, or refused, on other terms must not be shared.
    private ScenarioDocument Afresh(CsvOptions access) => new(root, file, new DocumentCache(cache.Folder, access));
}
