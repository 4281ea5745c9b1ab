using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Rosters;

/// <summary>When a row of needs begins, as a planner writes it: 9 AM, 09:00-09:30, Mon 09:00, or with a date.</summary>
internal sealed partial record NeedsStamp(Timestamp Stamp, DayOfWeek? Weekday)
{
    private const long Week = 7 * Timestamp.Day;

    /// <summary>The dates that it could mean.</summary>
    public IEnumerable<DateOnly> Dates =>
        Enum.GetValues<DateOrder>()
            .Select(order => Stamp.Midnight(order))
            .OfType<long>()
            .Select(midnight => DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(midnight / Timestamp.Day)));

    /// <summary>Whether a cell holds a day and no time.</summary>
    public static bool IsDay(string cell) =>
        WeekdayIn(cell) is not null || (Timestamp.TryParse(cell, out var stamp) && stamp is { HasDate: true, Time: 0 });

    /// <summary>Null if the cell has no time of day. The day may come from another cell.</summary>
    public static NeedsStamp? In(string cell, string? day)
    {
        if (Spelt().Match(cell) is not { Success: true } parts)
        {
            return cell.Contains(':') && Timestamp.TryParse(cell, out var whole) ? new(whole, null) : null;
        }

        string Part(string name) => parts.Groups[name].Value;
        day =
            Part("day") is { Length: > 0 } own ? own
            : Midnight().Replace(day ?? "", "") is { Length: > 0 } other ? other
            : null;
        var weekday = WeekdayIn(day ?? "");

        // In 11:00-12:00 PM the start is in the other half of the day.
        int Hour(string name) => int.Parse(Part(name), CultureInfo.InvariantCulture) % 12;
        string half =
            Part("half") != "" || Part("endHalf") == "" ? Part("half")
            : Part("endHalf")[0] is 'p' or 'P' == Hour("hour") <= Hour("end") ? "pm"
            : "am";
        string time = Part("hour") + (Part("rest") is { Length: > 0 } rest ? rest : ":00") + half;
        return Timestamp.TryParse(day is null || weekday is not null ? time : $"{day} {time}", out var stamp)
            ? new(stamp, weekday)
            : null;
    }

    /// <summary>In nanoseconds, for each way in which dates could be read.</summary>
    public IEnumerable<long> Since(NeedsStamp before)
    {
        long byClock = Stamp.Time - before.Stamp.Time;
        var (step, cycle) = Weekday - before.Weekday is { } days
            ? (days * Timestamp.Day + byClock, Week)
            : (byClock, Timestamp.Day);
        return Enum.GetValues<DateOrder>()
            .Select(order => Stamp.Midnight(order) - before.Stamp.Midnight(order) + byClock)
            .OfType<long>()
            .DefaultIfEmpty(step - Timestamp.FloorTo(step, cycle));
    }

    private static DayOfWeek? WeekdayIn(string word) =>
        Enum.GetValues<DayOfWeek>()
            .Where(day => word.Length >= 3 && day.ToString().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            .Cast<DayOfWeek?>()
            .FirstOrDefault();

    [GeneratedRegex(
        @"^(?:(?<day>[a-z]+)[.,]?\s+)?(?<hour>\d\d?)(?=:|\s*[ap])(?<rest>(?::\d\d){0,2})\s*(?<half>[ap]\.?m\.?)?"
            + @"(?:\s*(?:-|–|to)\s*(?<end>\d\d?)(?::\d\d)*\s*(?<endHalf>[ap]\.?m\.?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ECMAScript
    )]
    private static partial Regex Spelt();

    // A spreadsheet may export a date with this after it.
    [GeneratedRegex(@"[ T]0?0:00(:00)?$")]
    private static partial Regex Midnight();
}
