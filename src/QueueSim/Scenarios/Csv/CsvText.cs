using System.Text.RegularExpressions;

namespace QueueSim.Scenarios.Csv;

/// <summary>Small jobs on the text of cells.</summary>
internal static partial class CsvText
{
    private const int LongestShown = 60;

    /// <summary>A cell without the spaces, padding and quotes around it.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> cell)
    {
        cell = cell.Trim().Trim('\0');
        return cell is ['"', .. var inner, '"'] ? inner.Trim() : cell;
    }

    /// <summary>A name's letters and digits in lower case, so that "Arrival Time" matches arrival_time.</summary>
    public static string Fold(string name) =>
        string.Concat(name.Where(char.IsLetterOrDigit).Select(char.ToLowerInvariant));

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
        string[] words = [.. Words().Matches(header).Skip(1).Select(word => word.Value.ToLowerInvariant())];

        // The last one counts, as in wait_min_ms. Within a name, "us" is more often a region.
        return words
            .Where((word, i) => word is not ("day" or "d") && (word != "us" || i == words.Length - 1))
            .Select(Units.Find)
            .OfType<string>()
            .LastOrDefault();
    }

    [GeneratedRegex(@"[A-Z]+(?![a-z])|[A-Za-z\u00B5\u03BC][a-z]*(?:['\u2019]s)?")]
    private static partial Regex Words();
}
