using System.Text.RegularExpressions;

namespace QueueSim.Workbench.Files;

/// <summary>Names for new files.</summary>
public static partial class FileNames
{
    private const int LongestStem = 60;

    /// <summary>Someone's text as the name of a file in one folder, on any system, and never as a flag.</summary>
    public static string Safe(string text, string ending)
    {
        text = text.EndsWith(ending, StringComparison.OrdinalIgnoreCase) ? text[..^ending.Length] : text;
        string stem = Unsafe().Replace(text, "-").Trim(' ', '.', '-');
        stem = stem[..Math.Min(stem.Length, LongestStem)];
        return (stem.Length == 0 || Device().IsMatch(stem) ? "my" + stem : stem) + ending;
    }

    /// <summary>That name, or else the first with a number that is not taken.</summary>
    public static string Free(Folder folder, string name) =>
        Enumerable
            .Range(1, int.MaxValue)
            .Select(n => n == 1 ? name : $"{Path.ChangeExtension(name, null)}-{n}{Path.GetExtension(name)}")
            .First(each =>
                new FileInfo(Path.Combine(folder.Root, each)) is { LinkTarget: null } file
                && !Path.Exists(file.FullName)
            );

    [GeneratedRegex(@"[^\p{L}\p{M}\p{N} ._()-]+")]
    private static partial Regex Unsafe();

    [GeneratedRegex(@"^(con|prn|aux|nul|com\d|lpt\d)(\.|$)", RegexOptions.IgnoreCase)]
    private static partial Regex Device();
}
