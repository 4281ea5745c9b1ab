using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;

namespace QueueSim.Scenarios;

/// <summary>Clock times in a scenario, such as 07:30 and 2026-03-12 07:30.</summary>
internal static partial class ClockText
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);
    private static readonly string[] TimeFormats = ["H:mm", "H:mm:ss.FFFFFFF", "h:mm tt", "h:mmtt", "h:mm:ss tt"];

    /// <summary>Whether the text is meant as a clock time, well written or not.</summary>
    public static bool Resembles(string text) => text.Contains(':') || Parts().Match(text).Groups["date"].Success;

    /// <exception cref="InputException">It is not a clock time.</exception>
    public static ClockStart Parse(string text)
    {
        (DateOnly? date, TimeSpan time) = Split(text);
        return time < Day ? new ClockStart(TimeOnly.FromTimeSpan(time), date) : new ClockStart(TimeOnly.MinValue, date?.AddDays(1));
    }

    /// <summary>The time from the start to a clock time. One with no date is the first such from the start on.</summary>
    /// <exception cref="InputException">It is not a clock time, or cannot be set against the start.</exception>
    public static double Elapsed(string text, ClockStart? start, string? timeUnit)
    {
        (DateOnly? date, TimeSpan time) = Split(text);
        if (start is null || (date is not null && start.Date is null))
        {
            string example = date is null ? "07:30" : "2026-03-12 07:30";
            throw new InputException($"\"{Spelling.Excerpt(text)}\" needs the {(date is null ? "clock" : "date")} at time 0; give `start`, as in \"{example}\".");
        }

        TimeSpan elapsed = time - start.Time.ToTimeSpan();
        elapsed += date is { } day ? Day * (day.DayNumber - start.Date!.Value.DayNumber) : elapsed < TimeSpan.Zero ? Day : TimeSpan.Zero;
        return elapsed >= TimeSpan.Zero
            ? elapsed.TotalSeconds / Units.SecondsIn(Units.Required(timeUnit, text))
            : throw new InputException($"\"{Spelling.Excerpt(text)}\" is before the scenario's start; set `start` earlier.");
    }

    private static (DateOnly? Date, TimeSpan Time) Split(string text)
    {
        Match match = Parts().Match(text);
        (string dateText, string timeText) = (match.Groups["date"].Value, match.Groups["time"].Value.Trim());
        bool hasDate = DateOnly.TryParseExact(dateText, "yyyy-M-d", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateOnly date) && date < DateOnly.MaxValue;
        TimeSpan? time = timeText is "24:00" or "24:00:00" ? Day
            : timeText.Length == 0 && hasDate ? TimeSpan.Zero
            : TimeOnly.TryParseExact(timeText, TimeFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out TimeOnly parsed) ? parsed.ToTimeSpan()
            : null;
        return time is not null && hasDate == dateText.Length > 0
            ? (hasDate ? date : null, time.Value)
            : throw new InputException($"\"{Spelling.Excerpt(text)}\" is not a clock time; write it as \"07:30\" or \"2026-03-12 07:30\", with no zone.");
    }

    [GeneratedRegex(@"^\s*(?:(?<date>[0-9]{4}-[0-9]{1,2}-[0-9]{1,2})T?)?(?<time>.*)$", RegexOptions.Singleline)]
    private static partial Regex Parts();
}
