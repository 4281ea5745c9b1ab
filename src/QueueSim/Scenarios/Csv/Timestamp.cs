using System.Globalization;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A date, a time or both, as a cell spells them. The framework's parser is no use here: it guesses the order of day
/// and month cell by cell, keeps seven decimals, and applies this computer's zone.
/// </summary>
internal struct Timestamp
{
    public const long Second = 1_000_000_000;
    public const long Hour = 3600 * Second;
    public const long Day = 24 * Hour;

    private static readonly int UnixDay = new DateOnly(1970, 1, 1).DayNumber;
    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames;
    private static readonly string[] Weekdays = CultureInfo.InvariantCulture.DateTimeFormat.DayNames;

    private int year,
        month,
        day;

    public Timestamp(int year, int month, int day, bool needsOrder, long time) =>
        (this.year, this.month, this.day, NeedsOrder, Time) = (year, month, day, needsOrder, time);

    public readonly bool HasDate => year > 0;

    /// <summary>Whether the spelling leaves open which of two numbers is the day.</summary>
    public bool NeedsOrder { get; private set; }

    /// <summary>Nanoseconds since midnight. With no date it may pass a day.</summary>
    public long Time { get; private set; }

    /// <summary>Nanoseconds ahead of UTC, if a zone is given.</summary>
    public long? Offset { get; set; }

    /// <summary>Whether it has AM or PM.</summary>
    public bool IsTwelveHour { get; private set; }

    public static long MidnightOf(DateOnly date) => (date.DayNumber - UnixDay) * Day;

    public static long FloorTo(long instant, long step) => instant - ((instant % step) + step) % step;

    public static int FullYear(int twoDigits) => twoDigits + (twoDigits < 70 ? 2000 : 1900);

    /// <summary>Whether a cell names a day, though perhaps not a whole date: Mon, or Mar 30.</summary>
    public static bool BeginsWithDayName(string cell) =>
        new Scanner(cell).Word() is var word
        && (IndexIn(Weekdays, word) >= 0 || (IndexIn(Months, word) >= 0 && cell.Any(char.IsAsciiDigit)));

    public static bool TryParse(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        stamp = default;
        var text = new Scanner(cell is ['[', .. var inner, ']'] ? inner : cell);
        var afterDate = text;
        if (stamp.ReadDate(ref afterDate))
        {
            text = afterDate;
            if (text.AtEnd)
            {
                return true;
            }

            _ = text.Skip("Tt:_,-");
            text.SkipSpaces();
        }
        else
        {
            stamp = default;
        }

        return stamp.ReadTime(ref text) && stamp.ReadZone(ref text) && text.AtEnd;
    }

    /// <summary>Midnight of the date in nanoseconds since 1970, or null if there is no such date.</summary>
    public readonly long? Midnight(DateOrder order)
    {
        var (d, m) = NeedsOrder && order == DateOrder.MonthFirst ? (month, day) : (day, month);

        // Any two instants of these years are less than 2^63 nanoseconds apart.
        bool exists =
            year is >= 1899 and <= 2180 && m is >= 1 and <= 12 && d >= 1 && d <= DateTime.DaysInMonth(year, m);
        return exists ? MidnightOf(new DateOnly(year, m, d)) : null;
    }

    private bool ReadDate(ref Scanner text)
    {
        var word = text.Word();
        if (IndexIn(Weekdays, word) >= 0)
        {
            text.SkipPunctuation();
            word = text.Word();
        }

        if (!word.IsEmpty)
        {
            month = IndexIn(Months, word) + 1;
            text.SkipPunctuation();
            return month > 0 && text.Number(out day) is 1 or 2 && text.SkipPunctuation() && ReadYear(ref text);
        }

        int digits = text.Number(out int first);
        char mark = text.Peek;
        if (digits == 8)
        {
            // With no time after them, eight digits may as well be a number.
            (year, month, day) = (first / 10000, first / 100 % 100, first % 100);
            return !text.AtEnd && mark != ',' && !char.IsAsciiDigit(mark) && Midnight(DateOrder.DayFirst) is not null;
        }

        if (digits is not (1 or 2 or 4) || !text.Skip("-/. "))
        {
            return false;
        }

        text.SkipSpaces();
        word = text.Word();
        month = IndexIn(Months, word) + 1;
        if (
            !(word.IsEmpty ? mark != ' ' && text.Number(out month) is 1 or 2 && text.Peek == mark : month > 0)
            || !text.SkipPunctuation()
        )
        {
            return false;
        }

        if (digits == 4)
        {
            year = first;
            return text.Number(out day) is 1 or 2;
        }

        // Where dates are written with dots, the day comes first.
        (day, NeedsOrder) = (first, word.IsEmpty && mark != '.');
        return ReadYear(ref text);
    }

    private bool ReadYear(ref Scanner text)
    {
        int digits = text.Number(out year);
        year = digits == 2 ? FullYear(year) : year;
        return digits is 2 or 4;
    }

    private bool ReadTime(ref Scanner text)
    {
        int digits = text.Number(out int hours),
            minutes,
            seconds = 0;
        bool hasSeconds = digits == 6;
        if (HasDate && digits is 4 or 6)
        {
            int all = hasSeconds ? hours : 100 * hours;
            (hours, minutes, seconds) = (all / 10000, all / 100 % 100, all % 100);
        }
        else if (
            digits is 0 or > 5
            || !text.Skip(":")
            || text.Number(out minutes) != 2
            || ((hasSeconds = text.Skip(":")) && text.Number(out seconds) != 2)
        )
        {
            return false;
        }

        long fraction = hasSeconds && text.Skip(".,") ? text.Nanoseconds() : 0;
        text.SkipSpaces();
        bool isAfternoon = text.Skip("pP");
        IsTwelveHour = isAfternoon || text.Skip("aA");
        if (IsTwelveHour)
        {
            text.Skip(".");
            if (hours > 12 || !text.Skip("mM"))
            {
                return false;
            }

            text.Skip(".");
            hours = hours % 12 + (isAfternoon ? 12 : 0);
        }

        Time = (hours * 3600L + minutes * 60 + seconds) * Second + fraction;
        return minutes < 60 && seconds <= 60 && (!HasDate || Time <= Day);
    }

    private bool ReadZone(ref Scanner text)
    {
        text.SkipSpaces();
        var name = text.Word();
        if (!name.IsEmpty)
        {
            Offset = 0;
            if (name is not ("Z" or "z" or "UTC" or "GMT"))
            {
                return false;
            }
        }

        int sign =
            text.Skip("+") ? 1
            : text.Skip("-\u2212") ? -1
            : 0;
        if (sign == 0)
        {
            return true;
        }

        int digits = text.Number(out int hours),
            minutes = 0;
        if (digits == 4)
        {
            (hours, minutes) = Math.DivRem(hours, 100);
        }
        else if (digits is not (1 or 2) || (text.Skip(":") && text.Number(out minutes) != 2))
        {
            return false;
        }

        Offset = sign * (hours * 60L + minutes) * 60 * Second;
        return hours <= 14 && minutes < 60;
    }

    private static int IndexIn(string[] names, ReadOnlySpan<char> word)
    {
        for (int i = 0; word.Length >= 3 && i < names.Length; i++)
        {
            if (names[i].AsSpan().StartsWith(word, StringComparison.OrdinalIgnoreCase))
            {
                return i;
            }
        }

        return -1;
    }
}
