namespace QueueSim.Cli.Output;

internal static class Words
{
    /// <summary>A count and its noun: "1 point", "1,200 points".</summary>
    public static string Count(long count, string noun) =>
        FormattableString.Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");

    /// <summary>Users' text without control characters, which a terminal would obey.</summary>
    public static string Printable(string text)
    {
        char[] letters = text.ToCharArray();
        foreach (ref char letter in letters.AsSpan())
        {
            letter = char.IsControl(letter) ? ' ' : letter;
        }

        return new string(letters);
    }
}
