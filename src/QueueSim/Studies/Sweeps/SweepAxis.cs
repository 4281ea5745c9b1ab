using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sweeps;

/// <summary>A key of the scenario, as a dotted path, and the values that it takes in turn.</summary>
internal sealed partial record SweepAxis(string Path, IReadOnlyList<SweepValue> Values)
{
    private const string Usage =
        "Write PATH=VALUES, as in servers=2,3,5 or servers=1..40 or arrivals.rate=0.5..0.95:0.05.";
    private const string Numeral = @"[-+]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?";
    private const string Quantity = $"(?<number>{Numeral})(?<unit>[a-zA-Z/]+)?";

    /// <summary>Reads PATH=VALUES, where the values are a list of single values and ranges.</summary>
    public static SweepAxis Parse(string text)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } path, var list])
        {
            throw Problem(text, "has no path or no values. " + Usage);
        }

        var values = new List<SweepValue>();
        foreach (string item in SplitAtCommas(list))
        {
            if (item.Length == 0)
            {
                throw Problem(text, "has an empty value. " + Usage);
            }

            values.AddRange(LooksLikeRange().IsMatch(item) ? Expand(item) : [SweepValue.Parse(item)]);
            SweepGrid.CheckSize(values.Count);
        }

        return new SweepAxis(path, values);
    }

    /// <summary>Commas within brackets or quotes belong to the value.</summary>
    private static IEnumerable<string> SplitAtCommas(string list)
    {
        int start = 0,
            depth = 0;
        bool quoted = false;
        for (int i = 0; i < list.Length; i++)
        {
            char letter = list[i];
            if (quoted || letter == '"')
            {
                quoted ^= letter == '"';
                i += letter == '\\' ? 1 : 0;
            }
            else if (letter == ',' && depth == 0)
            {
                yield return list[start..i].Trim();
                start = i + 1;
            }
            else
            {
                depth +=
                    letter is '{' or '[' or '(' ? 1
                    : letter is '}' or ']' or ')' ? -1
                    : 0;
            }
        }

        yield return list[start..].Trim();
    }

    /// <summary>Counts in decimals, so that 0.1..0.3:0.1 holds 0.3 itself.</summary>
    private static List<SweepValue> Expand(string item)
    {
        Match match = Range().Match(item);
        string[] units = [.. match.Groups["unit"].Captures.Select(unit => unit.Value).Distinct()];
        if (!match.Success || units.Length > 1)
        {
            throw Problem(
                item,
                "is not a range. Write FIRST..LAST or FIRST..LAST:STEP, with one unit if any, as in 30s..90s:15s."
            );
        }

        try
        {
            decimal[] numbers =
            [
                .. match
                    .Groups["number"]
                    .Captures.Select(number =>
                        decimal.Parse(number.Value, NumberStyles.Float, CultureInfo.InvariantCulture)
                    ),
            ];
            decimal first = numbers[0],
                span = numbers[1] - first,
                step = numbers.Length > 2 ? Math.Abs(numbers[2]) : 1;
            if (step == 0 || (numbers.Length == 2 && !decimal.IsInteger(span)))
            {
                throw Problem(item, "needs a step above 0, as in 0.5..0.95:0.05.");
            }

            decimal count = Math.Floor(Math.Abs(span) / step) + 1;
            SweepGrid.CheckSize((double)count);
            return
            [
                .. Enumerable
                    .Range(0, (int)count)
                    .Select(i => SweepValue.Parse(Show(first + (i * step * Math.Sign(span))) + units.FirstOrDefault())),
            ];
        }
        catch (OverflowException)
        {
            throw Problem(item, "is too large a range. Narrow it, or list the values with commas.");
        }
    }

    private static string Show(decimal number) =>
        number.ToString("0.############################", CultureInfo.InvariantCulture);

    private static InputException Problem(string text, string fault) =>
        new($"--vary: \"{Spelling.Excerpt(text)}\" {fault}");

    [GeneratedRegex(@"^[-+]?\.?[0-9].*\.\.")]
    private static partial Regex LooksLikeRange();

    [GeneratedRegex($@"^{Quantity} *\.\. *{Quantity}(?: *: *{Quantity})?$")]
    private static partial Regex Range();
}
