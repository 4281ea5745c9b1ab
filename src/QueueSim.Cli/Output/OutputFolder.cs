using System.Text;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Data;
using QueueSim.Scenarios.Csv;
using QueueSim.Studies;

namespace QueueSim.Cli.Output;

/// <summary>
/// The folder of --out. Results replace earlier ones, but a file that may be the user's own work is first kept under
/// another name: one that the command has read, or a scenario.
/// </summary>
/// <param name="folder">As the user gave it.</param>
/// <param name="inputs">The full paths of the files that the command reads.</param>
/// <param name="terminal">Is told of each file that is kept.</param>
internal sealed class OutputFolder(string folder, IReadOnlyCollection<string> inputs, Terminal terminal)
{
    private const int BlockBytes = 1 << 16;

    private readonly Dictionary<string, string> keptInputs = [];

    public string PathOf(string name) => Path.Combine(folder, name);

    /// <summary>The full path of what an input held when it was read.</summary>
    public string PlaceOf(string input) => keptInputs.GetValueOrDefault(input, input);

    public void Write(ChartFile chart) => Write(chart.Name, chart.Chart.ToSvg());

    public void Write(string name, string text)
    {
        KeepIfInput(name);
        AtomicFile.Write(PathOf(name), text);
    }

    public void Write(string name, IEnumerable<Sheet> sheets)
    {
        using var book = new MemoryStream();
        WorkbookWriter.Write(book, sheets);
        KeepIfInput(name);
        AtomicFile.Write(PathOf(name), book.WriteTo);
    }

    /// <summary>For a text that may be too long to hold.</summary>
    public void Write(string name, Action<TextWriter> write)
    {
        KeepIfInput(name);
        AtomicFile.Write(PathOf(name), stream =>
        {
            using var output = new StreamWriter(stream, leaveOpen: true);
            write(output);
        });
    }

    /// <summary>People edit scenarios, so any other that has this name is kept.</summary>
    public void WriteScenario(string name, string text)
    {
        using var content = new MemoryStream(Encoding.UTF8.GetBytes(text));
        if (LengthOf(PathOf(name)) > 0 && !Holds(PathOf(name), content))
        {
            Keep(name, "had other content");
        }

        AtomicFile.Write(PathOf(name), text);
    }

    /// <summary>An input is known by its content, since links and letter case give a file many paths.</summary>
    public void KeepIfInput(string name)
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

        terminal.Say($"warning: --out replaces {path}, which {reason}. The old file is kept as {copy}.");
        return copy;
    }
}
