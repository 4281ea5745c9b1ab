using System.Text.RegularExpressions;

namespace QueueSim.Scenarios.Csv;

/// <summary>Small jobs on the text of cells.</summary>
internal static partial class CsvText
{
    private const int LongestShown = 60;
    private const int MostListed = 30;

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> EmptyWords = new HashSet<string>(
        ["N/A", "NA", "#N/A", "NULL", "(null)", "None", "NaN", "NaT", @"\N", "-", "--", "\u2013", "\u2014"],
        StringComparer.OrdinalIgnoreCase
    ).GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>A cell without the spaces, padding and quotes around it.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim('\0');
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
    }

    /// <summary>A bare cell as it was meant: on one line, and with single quotation marks.</summary>
    public static string Unescaped(ReadOnlySpan<char> cell) =>
        cell.ToString().Replace("\"\"", "\"", StringComparison.Ordinal).ReplaceLineEndings(" ");

    /// <summary>Whether a cell holds nothing, or one of the words that programs write for nothing.</summary>
    public static bool IsEmpty(ReadOnlySpan<char> cell) =>
        cell.IsEmpty || (!char.IsAsciiDigit(cell[0]) && EmptyWords.Contains(cell));

    /// <summary>The first of some names, in quotes, for a message.</summary>
    public static string List(IEnumerable<string> names) =>
        string.Join(", ", names.Where(name => name.Length > 0).Take(MostListed).Select(name => Show(name)));

    /// <summary>The words of a name in lower case: those of callDate are "call" and "date".</summary>
    public static IEnumerable<string> WordsIn(string name) =>
        Words().Matches(name).Select(word => word.Value.ToLowerInvariant());

    /// <summary>A name's letters and digits in lower case, so that "Arrival Time" matches arrival_time.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(letter => char.ToLowerInvariant(Narrowed(letter))));

    /// <summary>A cell in quotes, short and free of control characters, for a message.</summary>
    public static string Show(ReadOnlySpan<char> cell)
    {
        string shown = string.Concat(
            cell[..Math.Min(cell.Length, LongestShown)].ToArray().Select(c => char.IsControl(c) ? '\uFFFD' : c)
        );
        return $"\"{shown}{(cell.Length > LongestShown ? "..." : "")}\"";
    }

    /// <summary>Whether a cell is a value, as against a name or a title.</summary>
    public static bool IsValue(string cell) => NumberCells.IsNumber(cell) || Timestamp.TryParse(cell, out _);

    /// <summary>
    /// The unit of time that a header names, as talk_ms, durationSec and "Arrival (min)" do. A lone word, or "time of
    /// day", names none.
    /// </summary>
    public static string? UnitIn(string header)
    {
        string[] words = [.. WordsIn(header).Skip(1)];

        // The last one counts, as in wait_min_ms. Within a name, "us" is more often a region.
        return words
            .Where((word, i) => word is not ("day" or "d") && (word != "us" || i == words.Length - 1))
            .Select(Units.Find)
            .OfType<string>()
            .LastOrDefault();
    }

    // East Asian keyboards type wide forms of the ASCII letters.
    private static char Narrowed(char letter) =>
        letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - 0xFEE0) : letter;

    [GeneratedRegex(@"[A-Z]+(?![a-z])|[A-Za-z\u00B5\u03BC][a-z]*(?:['\u2019]s)?")]
    private static partial Regex Words();
}
