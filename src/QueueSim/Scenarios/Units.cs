using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Scenarios;

/// <summary>Numbers, and times and rates with units, such as 90s and 200/h.</summary>
internal static partial class Units
{
    private const string Number = @"[-+]?(?>[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?";

    // The micro sign and the Greek mu look alike, and both are typed.
    private const string Letter = @"[a-zA-Z\u00B5\u03BC]";

    private static readonly string[][] Table =
    [
        ["ns", "nsec", "nanos", "nanosecond", "nanoseconds"],
        ["us", "\u00B5s", "\u03BCs", "usec", "micros", "microsecond", "microseconds"],
        ["ms", "msec", "millis", "millisecond", "milliseconds"],
        ["s", "sec", "secs", "second", "seconds"],
        ["min", "mins", "minute", "minutes"],
        ["h", "hr", "hrs", "hour", "hours"],
        ["d", "day", "days"],
    ];

    public static string[] Names { get; } = [.. Table.Select(names => names[0])];

    /// <summary>The short name of a unit, or null if the word names none.</summary>
    public static string? Find(string word) => Array.Find(Table, names => Spelling.Find(word, names) is not null)?[0];

    public static double SecondsIn(string unit) => NanosecondsIn(unit) / 1e9;

    /// <summary>A day in a scenario's unit; null if it has none.</summary>
    public static double? DayIn(string? unit) => unit is null ? null : TimeSpan.SecondsPerDay / SecondsIn(unit);

    public static bool TryParseNumber(string text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number)
        && text.Any(char.IsAsciiDigit);

    /// <summary>A time in the scenario's unit. Parts add up, as in 1h 30min.</summary>
    /// <exception cref="InputException">It is not a time.</exception>
    public static double ParseTime(string text, string? timeUnit)
    {
        if (TryParseNumber(text, out double plain))
        {
            return plain;
        }

        if (TimePattern().Match(text) is not { Success: true } match)
        {
            throw text.Contains(':')
                ? new InputException(
                    $"\"{Spelling.Excerpt(text)}\" is not a length of time; "
                        + "write one with units, as in \"1h 30min\" or \"3min 20s\"."
                )
                : NotA("a time", "90s", text);
        }

        if (
            match.Groups["unit"].Value.ToLowerInvariant() is ("am" or "pm") and var half
            && int.TryParse(match.Groups["number"].Value, CultureInfo.InvariantCulture, out int hour)
            && hour is >= 1 and <= 12
        )
        {
            throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" is a time of day with no minutes; "
                    + $"write \"{hour % 12 + (half == "pm" ? 12 : 0):00}:00\"."
            );
        }

        double length = 0,
            least = double.PositiveInfinity;
        for (int i = 0; i < match.Groups["unit"].Captures.Count; i++)
        {
            double part =
                Parse(match.Groups["number"].Captures[i].Value) * NanosecondsIn(match.Groups["unit"].Captures[i].Value);
            (length, least) = (length + Math.Abs(part), Math.Min(least, part));
        }

        return Math.CopySign(length, least) / NanosecondsIn(Required(timeUnit, text));
    }

    /// <summary>A rate per the scenario's unit. The time may have a number too, as in 30/15min.</summary>
    /// <exception cref="InputException">It is not a rate.</exception>
    public static double ParseRate(string text, string? timeUnit)
    {
        if (TryParseNumber(text, out double plain))
        {
            return plain;
        }

        Match match = RatePattern().Match(text);
        double span = match.Groups["span"].Success ? Parse(match.Groups["span"].Value) : 1;
        if (!match.Success || span <= 0 || double.IsInfinity(span))
        {
            throw NotA("a rate", "200/h", text);
        }

        double per = span * NanosecondsIn(match.Groups["unit"].Value);
        return Parse(match.Groups["number"].Value) * NanosecondsIn(Required(timeUnit, text)) / per;
    }

    public static string Required(string? timeUnit, string text) =>
        timeUnit
        ?? throw new InputException(
            $"\"{Spelling.Excerpt(text)}\" needs the scenario's unit of time; "
                + $"add \"timeUnit\", as one of {Spelling.Choice(Names)}."
        );

    public static double NanosecondsIn(string word) =>
        TimeUnits.Nanoseconds(Find(word))
        ?? throw new InputException($"`{Spelling.Excerpt(word)}` is not a unit of time; use {Spelling.Choice(Names)}.");

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private static InputException NotA(string noun, string example, string text) =>
        new(
            $"\"{Spelling.Excerpt(text)}\" is not {noun}; "
                + $"write a number{(text.Contains(',') ? " with a decimal point and no commas" : "")}, or one with "
                + $"a unit, as in \"{example}\"."
        );

    [GeneratedRegex($@"^\s*(?>(?<number>{Number})\s*(?<unit>{Letter}+)\s*){{1,5}}$")]
    private static partial Regex TimePattern();

    [GeneratedRegex($@"^\s*(?>(?<number>{Number}))\s*(?:/|per )(?>\s*(?<span>{Number})?\s*)(?<unit>{Letter}+)\s*$")]
    private static partial Regex RatePattern();
}
