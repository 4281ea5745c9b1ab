using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Scenarios;

/// <summary>Clock times in a scenario, such as 07:30 and 2026-03-12 07:30.</summary>
internal static partial class ClockText
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    /// <summary>Whether the text is meant as a clock time, well written or not.</summary>
    public static bool Resembles(string text) =>
        text.Contains(':')
        || (Timestamp.TryParse(text.Trim(), out Timestamp stamp) && (stamp.HasDate || stamp.IsTwelveHour));

    /// <exception cref="InputException">It is not a clock time.</exception>
    public static ClockStart Parse(string text)
    {
        (DateOnly? date, TimeSpan time) = Split(text);
        return time < Day
            ? new ClockStart(TimeOnly.FromTimeSpan(time), date)
            : new ClockStart(TimeOnly.MinValue, date?.AddDays(1));
    }

    /// <summary>
    /// The time from the start to a clock time. One with no date is the first such from the start on.
    /// </summary>
    /// <exception cref="InputException">It is not a clock time, or cannot be set against the start.</exception>
    public static double Elapsed(string text, ClockStart? start, string? timeUnit)
    {
        (DateOnly? date, TimeSpan time) = Split(text);
        if (start is null || (date is not null && start.Date is null))
        {
            string cure = date is null
                ? "give `start`, as in \"07:30\", or write a length with units, as in \"1h 30min\"."
                : "give `start`, as in \"2026-03-12 07:30\".";
            throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" needs the {(date is null ? "clock" : "date")} at time 0; {cure}"
            );
        }

        TimeSpan elapsed = time - start.Time.ToTimeSpan();
        elapsed +=
            date is { } day ? Day * (day.DayNumber - start.Date!.Value.DayNumber)
            : elapsed < TimeSpan.Zero ? Day
            : TimeSpan.Zero;
        return elapsed >= TimeSpan.Zero
            ? elapsed.TotalNanoseconds / Units.NanosecondsIn(Units.Required(timeUnit, text))
            : throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" is before the scenario's start; set `start` earlier."
            );
    }

    /// <summary>
    /// Refuses a text such as 6:00 where a length is as likely to be meant as a time of day. From midnight, the two are
    /// the same.
    /// </summary>
    /// <exception cref="InputException">It could be either.</exception>
    public static void RefuseIfLikeALength(string text, ClockStart? start)
    {
        if (
            start is not null
            && start.Time != TimeOnly.MinValue
            && OneDigitHour().Match(text) is { Success: true } match
        )
        {
            (int hour, string rest) = (match.Groups[1].Value[0] - '0', match.Groups[2].Value);
            string length = hour + "h" + (rest[1..3] == "00" ? "" : $" {rest[1..3].TrimStart('0')}min");
            throw new InputException(
                $"\"{hour}{rest}\" could be a length or a time of day; "
                    + $"write \"{length}\", or on the 24-hour clock \"0{hour}{rest}\" or \"{hour + 12}{rest}\"."
            );
        }
    }

    private static (DateOnly? Date, TimeSpan Time) Split(string text)
    {
        if (
            !Timestamp.TryParse(text.Trim(), out Timestamp stamp)
            || stamp.Offset is not null
            || stamp.Time > Timestamp.Day
        )
        {
            throw NotAClockTime(text);
        }

        var time = new TimeSpan(stamp.Time / TimeSpan.NanosecondsPerTick);
        long[] midnights =
        [
            .. Enum.GetValues<DateOrder>().Select(order => stamp.Midnight(order)).OfType<long>().Distinct(),
        ];
        return midnights switch
        {
            _ when !stamp.HasDate => (null, time),
            [long midnight] => (DateOnly.FromDateTime(DateTime.UnixEpoch.AddDays(midnight / Timestamp.Day)), time),
            [] => throw NotAClockTime(text),
            _ => throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" does not tell the day from the month; "
                    + "put the year first, as in \"2026-03-12 07:30\"."
            ),
        };
    }

    private static InputException NotAClockTime(string text) =>
        new(
            $"\"{Spelling.Excerpt(text)}\" is not a clock time; "
                + "write it as \"07:30\" or \"2026-03-12 07:30\", with no zone."
        );

    [GeneratedRegex(@"^\s*([0-9])((?::[0-5][0-9]){1,2})\s*$")]
    private static partial Regex OneDigitHour();
}
