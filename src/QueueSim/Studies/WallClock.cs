using System.Globalization;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies;

/// <summary>
/// A scenario's times as people say them: by the clock, and with the day where there are several. With no start the
/// clock begins at midnight, and with no unit there is none.
/// </summary>
/// <param name="Start">The clock at time 0.</param>
/// <param name="Unit">The unit of time.</param>
/// <param name="Span">The length of what is described.</param>
internal sealed record WallClock(ClockStart? Start, string? Unit, double Span)
{
    private const double Rounding = 1e-9;
    private const int DaysInWeek = 7;

    public double? HoursInUnit => Unit is null ? null : Units.SecondsIn(Unit) / TimeSpan.SecondsPerHour;

    /// <summary>Infinite if there is no unit.</summary>
    public double Day => Units.DayIn(Unit) ?? double.PositiveInfinity;

    /// <summary>Counted in stretches of 24 hours from time 0.</summary>
    public int Days => (int)Math.Clamp(Math.Ceiling(Span / Day - Rounding), 1, int.MaxValue);

    /// <summary>The days since the midnight before time 0, with their fraction.</summary>
    public double DaysAt(double time) =>
        Math.Round(((Start?.Time.ToTimeSpan().TotalDays ?? 0) + time / Day) * TimeSpan.MillisecondsPerDay)
        / TimeSpan.MillisecondsPerDay;

    /// <summary>Null unless the scenario has a date, and the calendar reaches so far.</summary>
    public DateTime? DateAt(double time) =>
        Start?.Date is { } date && Unit is not null && date.DayNumber + DaysAt(time) < DateOnly.MaxValue.DayNumber
            ? date.ToDateTime(TimeOnly.MinValue).AddMilliseconds(Math.Round(DaysAt(time) * TimeSpan.MillisecondsPerDay))
            : null;

    /// <summary>"09:30".</summary>
    public string TimeOfDay(double time)
    {
        if (Unit is null)
        {
            return "time " + Spelling.Show(time);
        }

        var clock = TimeSpan.FromMilliseconds(Math.Round(DaysAt(time) % 1 * TimeSpan.MillisecondsPerDay));
        string format =
            clock.Milliseconds != 0 ? @"hh\:mm\:ss\.fff"
            : clock.Seconds != 0 ? @"hh\:mm\:ss"
            : @"hh\:mm";
        return clock.ToString(format, CultureInfo.InvariantCulture);
    }

    /// <summary>"Monday", with its date past one week; or with no date, "Day 1".</summary>
    public string DayName(double time, bool isShort = false) =>
        DateAt(time)
            ?.ToString((isShort ? "ddd" : "dddd") + (Days > DaysInWeek ? " d MMM" : ""), CultureInfo.InvariantCulture)
        ?? FormattableString.Invariant($"Day {Math.Floor(DaysAt(time)) + 1}");

    /// <summary>"Mon 09:30", or the time alone if all is within one day.</summary>
    public string At(double time) => Days > 1 ? $"{DayName(time, isShort: true)} {TimeOfDay(time)}" : TimeOfDay(time);
}
