using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>A test of one cell, such as outcome!=test. An empty value stands for any empty cell.</summary>
internal sealed partial record Condition(string Column, bool IsEqual, string Value)
{
    private readonly double number = NumberIn(Value);

    /// <summary>Reads COLUMN=VALUE or COLUMN!=VALUE, or several joined by "or".</summary>
    public static Condition[] Parse(string text)
    {
        // An "or" with no condition after it is part of a value or a name.
        List<string> parts = [];
        foreach (string part in text.Split(" or "))
        {
            bool isNew = parts.Count == 0 || (part.Contains('=') && parts[^1].Contains('='));
            parts = isNew ? [.. parts, part] : [.. parts[..^1], $"{parts[^1]} or {part}"];
        }

        return Array.ConvertAll([.. parts], part =>
            Spelt().Match(part) is { Success: true, Groups: var found }
                ? new Condition(found[1].Value.Trim(), found[2].Value != "!=", CsvText.Bare(found[3].Value).ToString())
                : throw new InputException(
                    $"{CsvText.Show(text)} is not a condition. Write COLUMN=VALUE or COLUMN!=VALUE."
                )
        );
    }

    /// <summary>
    /// The groups of conditions of which a row must meet one each. No cell has two values, so type=a and type=b are one
    /// group.
    /// </summary>
    public static List<Condition[]> Groups(IEnumerable<string> texts) =>
        [
            .. texts
                .Select(Parse)
                .Index()
                .GroupBy(each => each.Item is [{ IsEqual: true } only] ? CsvText.Fold(only.Column) : $"#{each.Index}")
                .Select(group => group.SelectMany(each => each.Item).ToArray()),
        ];

    /// <summary>Whether a cell has the value, in any letter case and in any spelling of a number.</summary>
    public bool Names(ReadOnlySpan<char> cell) =>
        Value.Length == 0
            ? CsvText.IsEmpty(cell)
            : cell.Equals(Value, StringComparison.OrdinalIgnoreCase)
                || (cell.Contains('"') && CsvText.Unescaped(cell).Equals(Value, StringComparison.OrdinalIgnoreCase))
                || (double.IsFinite(number) && NumberIn(cell) == number);

    public override string ToString() => $"{Column}{(IsEqual ? "=" : "!=")}{Value}";

    // Long runs of digits are names, which a double could not tell apart.
    private static double NumberIn(ReadOnlySpan<char> text) =>
        text is ['0', ..] && !text.ContainsAnyExcept("0:.,") ? 0
        : text.Length <= 15 && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
        : double.NaN;

    [GeneratedRegex(@"^([^=]*[^=!<>\s])\s*(!=|==?)(.*)$", RegexOptions.Singleline)]
    private static partial Regex Spelt();
}
