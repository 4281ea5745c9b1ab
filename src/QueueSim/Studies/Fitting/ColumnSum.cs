using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>A weighted sum of columns and a constant, as in 0.2*A + 3*B + 5.</summary>
internal sealed partial record ColumnSum(IReadOnlyList<(string Column, double Factor)> Terms, double Constant)
{
    /// <summary>Null if the text is a column's name, or can only be meant as one.</summary>
    public static ColumnSum? Parse(string? text, CsvLog log)
    {
        // Names match without their punctuation, so "2*A" must not pass for a column called "2A".
        if (
            text is null
            || (log.HasColumn(text) && log.NameOf(text).Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
        )
        {
            return null;
        }

        if (!text.AsSpan().ContainsAny("*+") && (!text.Contains('-') || log.HasColumn(text)))
        {
            return null;
        }

        Dictionary<string, double> factors = new(Spelling.Comparer);
        double constant = 0;
        foreach (string term in Signs().Split(text.Trim()).Where(term => term.Length > 0))
        {
            var parts = term.TrimStart('+', '-').Split('*', StringSplitOptions.TrimEntries).ToLookup(IsNumber);
            double factor = parts[true].Select(NumberIn).Aggregate(term[0] == '-' ? -1.0 : 1, (a, b) => a * b);
            switch (parts[false].ToArray())
            {
                case []:
                    constant += factor;
                    break;
                case [{ Length: > 0 } column]:
                    factors[column] = factors.GetValueOrDefault(column) + factor;
                    break;
                default:
                    throw new InputException(
                        $"{CsvText.Show(term)} in --service is not a number times a column. Write a sum such as "
                            + "\"0.2*A+3*B\"."
                    );
            }
        }

        return new([.. factors.Select(pair => (pair.Key, pair.Value))], constant);
    }

    private static bool IsNumber(string text) => Units.TryParseNumber(text, out _);

    private static double NumberIn(string text) => Units.TryParseNumber(text, out double number) ? number : double.NaN;

    // The sign of an exponent, as in 2e-4, begins no term.
    [GeneratedRegex(@"(?<!(?:^|[^\w])[\d.]+[eE])(?=[-+])")]
    private static partial Regex Signs();
}
