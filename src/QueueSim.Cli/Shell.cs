namespace QueueSim.Cli;

/// <summary>Words for a POSIX shell that stay text, whatever they hold.</summary>
internal static class Shell
{
    public static string Quote(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || "_-./=:,+@%".Contains(letter))
            ? word
            : "'" + word.Replace("'", @"'\''", StringComparison.Ordinal) + "'";

    public static string Join(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));
}
