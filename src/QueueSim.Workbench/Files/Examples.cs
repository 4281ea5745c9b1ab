using System.Text.RegularExpressions;
using QueueSim.Workbench.Editing;

namespace QueueSim.Workbench.Files;

/// <summary>The project's example scenarios, which the tool carries with it.</summary>
public static partial class Examples
{
    /// <summary>As their own README lists them, from the simplest on.</summary>
    public static IReadOnlyList<(string File, string Shows)> All { get; } =
    [
        .. Row()
            .Matches(Read("README.md"))
            .Select(row => (row.Groups["file"].Value, row.Groups["shows"].Value.Replace("`", ""))),
    ];

    /// <summary>Without its pointer to the schema's file, which the user's folder does not have.</summary>
    public static string TextOf(string file) => new JsonText(Read(file)).Remove(new("$schema")).Text;

    private static string Read(string file)
    {
        using var reader = new StreamReader(typeof(Examples).Assembly.GetManifestResourceStream(file)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    [GeneratedRegex(@"\((?<file>[\w-]+\.json)\) \| (?<shows>.*) \|")]
    private static partial Regex Row();
}
