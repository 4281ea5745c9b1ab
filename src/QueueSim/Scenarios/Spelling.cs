using System.Globalization;

namespace QueueSim.Scenarios;

/// <summary>Matches what users type to the names that exist, and words the messages about it.</summary>
internal static class Spelling
{
    private const int LongestExcerpt = 60;
    private const int LongestList = 30;

    public static StringComparer Comparer => StringComparer.OrdinalIgnoreCase;

    public static bool Same(string a, string b) =>
        a.AsSpan().Trim().Equals(b.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase);

    /// <summary>The known name that a word spells, in any letter case.</summary>
    public static string? Find(string word, IEnumerable<string> known) =>
        known.FirstOrDefault(name => Same(name, word));

    /// <summary>The cure for an unknown word: the name that it nearly spells, or else all the names.</summary>
    public static string Cure(string word, IEnumerable<string> known)
    {
        string[] names = [.. known];
        return Nearest(word, names) is { } nearest ? $"did you mean `{Excerpt(nearest)}`?" : $"use {Choice(names)}.";
    }

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        if (word.Length is 0 or > LongestExcerpt)
        {
            return null;
        }

        string typed = word.ToLowerInvariant();
        return known
            .Where(name => name.Length <= LongestExcerpt)
            .Select(name => (Name: name, Edits: Edits(typed, name.ToLowerInvariant())))
            .Where(near =>
                near.Edits <= Math.Max(word.Length, near.Name.Length) / 3
                || (word.Length >= 3 && near.Name.StartsWith(word, StringComparison.OrdinalIgnoreCase))
            )
            .OrderBy(near => near.Edits)
            .Select(near => near.Name)
            .FirstOrDefault();
    }

    /// <summary>`a`, `b` or `c`.</summary>
    public static string Choice(IReadOnlyList<string> names)
    {
        string[] quoted = [.. names.Take(LongestList).Select(name => $"`{Excerpt(name)}`")];
        return names.Count > LongestList ? string.Join(", ", quoted) + ", ..."
            : quoted.Length > 1 ? $"{string.Join(", ", quoted[..^1])} or {quoted[^1]}"
            : string.Concat(quoted);
    }

    /// <summary>A user's text, made short and safe to print on one line.</summary>
    public static string Excerpt(string text) =>
        new string(
            Array.ConvertAll(text.ToCharArray(0, Math.Min(text.Length, LongestExcerpt)), c =>
                char.IsControl(c) ? '?' : c
            )
        ) + (text.Length > LongestExcerpt ? "..." : "");

    /// <summary>A number as a message shows it.</summary>
    public static string Show(double number) =>
        number.ToString(
            double.IsInteger(number) && Math.Abs(number) is >= 1e4 and < 1e13 ? "N0" : "G10",
            CultureInfo.InvariantCulture
        );

    /// <summary>
    /// The fewest insertions, deletions, changes and swaps of neighbours that turn one word into another.
    /// </summary>
    private static int Edits(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (int i = 0; i <= a.Length; i++)
        {
            for (int j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1,
                            cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
