using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Workbench.Files;

/// <summary>The folder that the workbench was given. Every path goes through it, and none may lead out.</summary>
public sealed class Folder
{
    // The kernel's own limit on links in a row.
    private const int MostLinks = 40;

    private const int MostListed = 300;
    private const int DeepestListed = 3;

    private Folder(string root, string? firstFile) => (Root, FirstFile) = (root, firstFile);

    /// <summary>Its full path, with no links in it.</summary>
    public string Root { get; }

    /// <summary>The scenario that a new tab opens, if one was named.</summary>
    public string? FirstFile { get; }

    /// <summary>A folder, or the one that a file is in.</summary>
    /// <exception cref="InputException">There is neither.</exception>
    public static Folder Of(string path) =>
        Directory.Exists(path) && RealPath(path) is { } folder ? new(folder, null)
        : File.Exists(path) && RealPath(path) is { } file ? new(Path.GetDirectoryName(file)!, Path.GetFileName(file))
        : throw Refusal(path, "There is no such file or folder. Check its name.");

    public static InputException Refusal(string file, string message) =>
        new([new InputProblem(message) { File = file }]);

    /// <summary>Where a path from the folder really leads.</summary>
    /// <exception cref="InputException">It leads out.</exception>
    public string Resolve(string path) =>
        Inside(path) ?? throw Refusal(path, "This is outside the workbench's folder. Copy it into the folder.");

    /// <summary>A scenario whose data files are found beside its file, and must lie in the folder.</summary>
    /// <exception cref="InputException">The text is not JSON.</exception>
    public ScenarioDocument Parse(string text, string file) =>
        ScenarioDocument.Parse(text, Path.Combine(Root, file)).Restricted(path => Inside(path) is not null);

    /// <summary>A text that changes whenever one of some files does.</summary>
    public string StampOf(IEnumerable<string> paths) =>
        string.Join(
            ' ',
            paths.Select(path =>
                Inside(path) is { } real && new FileInfo(real) is { Exists: true } file
                    ? $"{file.Length}@{file.LastWriteTimeUtc.Ticks}"
                    : "none"
            )
        );

    /// <summary>The same path or text, with what lies in the folder named from there.</summary>
    public string Shorten(string text) =>
        Path.EndsInDirectorySeparator(Root) ? text : text.Replace(Root + Path.DirectorySeparatorChar, "");

    /// <summary>The files with some endings, nearest first, as paths from the folder.</summary>
    public IReadOnlyList<string> List(params string[] endings)
    {
        List<string> found = [];
        List<DirectoryInfo> level = [new(Root)];
        for (int depth = 0; depth < DeepestListed && found.Count < MostListed; depth++)
        {
            FileSystemInfo[] entries =
            [
                .. level.SelectMany(folder => folder.EnumerateFileSystemInfos("*", new EnumerationOptions())),
            ];
            found.AddRange(
                entries
                    .OfType<FileInfo>()
                    .Where(file => endings.Contains(file.Extension.ToLowerInvariant()))
                    .Where(file => Inside(file.FullName) is not null)
                    .Select(file => Path.GetRelativePath(Root, file.FullName))
                    .Order(StringComparer.OrdinalIgnoreCase)
            );
            level = [.. entries.OfType<DirectoryInfo>().Where(folder => folder.LinkTarget is null).Take(MostListed)];
        }

        return [.. found.Take(MostListed)];
    }

    private string? Inside(string path)
    {
        string? real = path.Contains('\0') ? null : RealPath(Path.Combine(Root, path));
        string prefix = Path.EndsInDirectorySeparator(Root) ? Root : Root + Path.DirectorySeparatorChar;
        return real is not null && real.StartsWith(prefix, StringComparison.Ordinal) ? real : null;
    }

    /// <summary>Follows each link on the way, as the system would. The path need not exist. Null for a ring.</summary>
    private static string? RealPath(string path)
    {
        string real = "";
        Stack<string> steps = [];
        void Follow(string more)
        {
            string root = Path.GetPathRoot(more) ?? "";
            real = root.Length > 0 ? root : real;
            foreach (string step in more[root.Length..].Split([Path.DirectorySeparatorChar, '/']).Reverse())
            {
                steps.Push(step);
            }
        }

        Follow(Path.GetFullPath(path));
        for (int links = 0; steps.TryPop(out string? step); )
        {
            if (step is "" or "." or "..")
            {
                real = step == ".." ? Path.GetDirectoryName(real) ?? real : real;
            }
            else if (new FileInfo(Path.Combine(real, step)).LinkTarget is not { } target)
            {
                real = Path.Combine(real, step);
            }
            else if (++links <= MostLinks)
            {
                Follow(target);
            }
            else
            {
                return null;
            }
        }

        return real;
    }
}
