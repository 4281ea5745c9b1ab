using QueueSim.Model;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies;

namespace QueueSim.Reporting;

/// <summary>
/// A folder to write to, as <c>--out</c> does. It is made if need be, and each file appears whole or not at all.
/// Results replace earlier ones, but a file that may be the user's own work is first kept as NAME.old.EXT: an input, or
/// a scenario.
/// </summary>
/// <param name="folder">Its path.</param>
/// <param name="inputs">The files that the results came from.</param>
/// <param name="tell">Given a line for each thing that the user should know, such as a file that was kept.</param>
public sealed class OutputFolder(string folder, IEnumerable<string>? inputs = null, Action<string>? tell = null)
{
    private const int BlockBytes = 1 << 16;

    private readonly HashSet<string> inputs = [.. (inputs ?? []).Select(path => Path.GetFullPath(path))];
    private readonly Dictionary<string, string> keptInputs = [];

    internal string Name => folder;

    /// <summary>Writes some files, in order.</summary>
    /// <exception cref="InputException">A file cannot be written.</exception>
    public void Write(IEnumerable<OutputFile> files)
    {
        foreach (OutputFile file in files)
        {
            if (file.IsScenario)
            {
                WriteScenario(file);
            }
            else
            {
                Write(file.Name, file.WriteTo);
            }
        }
    }

    /// <summary>Writes a file of your own.</summary>
    /// <param name="name">Its name, with no folder.</param>
    /// <param name="write">Writes its content, and leaves the stream open.</param>
    /// <exception cref="InputException">The file cannot be written.</exception>
    public void Write(string name, Action<Stream> write)
    {
        if (name.Length == 0 || name != Path.GetFileName(name))
        {
            throw new ArgumentException("Give a file's name with no folder.", nameof(name));
        }

        KeepIfInput(name);
        AtomicFile.Write(PathOf(name), write);
    }

    internal void Tell(string line) => tell?.Invoke(line);

    internal void AddInputs(IEnumerable<string> fullPaths) => inputs.UnionWith(fullPaths);

    /// <summary>The full path of what an input held when it was read.</summary>
    internal string PlaceOf(string input) => keptInputs.GetValueOrDefault(input, input);

    /// <summary>An input is known by its content, since links and letter case give a file many paths.</summary>
    internal void KeepIfInput(string name)
    {
        string[] same = [.. inputs.Where(input => AreAlike(input, PathOf(name)))];
        if (same.Length > 0)
        {
            string copy = Path.GetFullPath(Keep(name, "is an input of this command"));
            Array.ForEach(same, input => keptInputs.TryAdd(input, copy));
        }
    }

    /// <summary>0 for a pipe, which must not be opened again, and for what is not there.</summary>
    private static long LengthOf(string path) =>
        File.Exists(path)
        && (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path))
            is FileInfo { Exists: true } file
            ? file.Length
            : 0;

    private static bool AreAlike(string one, string other)
    {
        if (LengthOf(other) is var length && (length == 0 || length != LengthOf(one)))
        {
            return false;
        }

        using Stream content = TextDecoding.Open(one);
        return Holds(other, content);
    }

    private static bool Holds(string path, Stream content)
    {
        using Stream file = TextDecoding.Open(path);
        byte[] ours = new byte[BlockBytes],
            theirs = new byte[BlockBytes];
        Span<byte> Next(Stream stream, byte[] block) =>
            block.AsSpan(0, stream.ReadAtLeast(block, block.Length, throwOnEndOfStream: false));
        while (Next(file, ours) is var part && part.SequenceEqual(Next(content, theirs)))
        {
            if (part.IsEmpty)
            {
                return true;
            }
        }

        return false;
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>People edit scenarios, so any other that has this name is kept.</summary>
    private void WriteScenario(OutputFile file)
    {
        using var content = new MemoryStream();
        file.WriteTo(content, this);
        content.Position = 0;
        if (LengthOf(PathOf(file.Name)) > 0 && !Holds(PathOf(file.Name), content))
        {
            Keep(file.Name, "had other content");
        }

        AtomicFile.Write(PathOf(file.Name), content.WriteTo);
    }

    /// <summary>
    /// Copies a file to the first free name of NAME.old.EXT, NAME.old-2.EXT and so on, unless one of them has it
    /// already. A copy, so that the name is never without a file.
    /// </summary>
    private string Keep(string name, string reason)
    {
        string path = PathOf(name);
        string copy = Enumerable
            .Range(1, int.MaxValue)
            .Select(n => Path.ChangeExtension(path, (n == 1 ? "old" : $"old-{n}") + Path.GetExtension(name)))
            .First(place => !Path.Exists(place) || AreAlike(place, path));
        if (!Path.Exists(copy))
        {
            AtomicFile.Copy(path, copy);
        }

        Tell($"warning: --out replaces {path}, which {reason}. The old file is kept as {copy}.");
        return copy;
    }
}
