using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A way to write a date or a time in digits alone, such as yyyyMMdd. A single cell cannot be told from a number, so
/// the pattern is found from many.
/// </summary>
/// <param name="Letters">One for each digit. Where the year comes last, the day and the month may be swapped.</param>
internal sealed record DigitPattern(string Letters)
{
    // Plain numbers pass for times by chance: three in five for each pair of digits that must be below 60.
    private const int CellsForAShortYear = 8;
    private const int EndingsOfAClock = 15;
    private const int HundredsOfAClock = 4;

    // As a count of seconds since 1970, ten digits from here on lie after 2032.
    private const long LeastTenDigitDate = 2_000_000_000;

    // The years 2000 to 2050, as a spreadsheet counts days.
    public const int FirstSerial = 36526;
    public const int LastSerial = 55000;

    private static readonly DateOnly SerialZero = new(1899, 12, 30);

    /// <summary>A spreadsheet's day number.</summary>
    public static DigitPattern Serial { get; } = new("a spreadsheet's day numbers");

    /// <summary>Days counted from any beginning.</summary>
    public static DigitPattern DayCount { get; } = new("day numbers");

    private bool HasDate => Letters.Contains('y');

    /// <summary>The pattern of a column of whole timestamps, or of dates, if it has one.</summary>
    public static DigitPattern? OfStamps(IReadOnlyList<string> cells)
    {
        int digits = cells.Count == 0 ? 0 : Whole(cells[0]).Length;
        bool areMany = cells.Distinct().Count() >= CellsForAShortYear;
        string[] patterns = digits switch
        {
            8 => ["yyyyMMdd"],
            10 when areMany && long.TryParse(cells[0], out long count) && count > LeastTenDigitDate =>
            [
                "yyyyMMddHH",
                "yyMMddHHmm",
            ],
            12 => areMany ? ["yyyyMMddHHmm", "yyMMddHHmmss"] : ["yyyyMMddHHmm"],
            14 => ["yyyyMMddHHmmss", "ddMMyyyyHHmmss"],
            17 => ["yyyyMMddHHmmssfff"],
            _ => [],
        };

        // No plain time has fourteen digits that make a date, so there one bad cell is a fault, and settles nothing.
        double least = digits >= 14 ? cells.Count / 2.0 : cells.Count;
        return patterns
            .Select(letters => new DigitPattern(letters))
            .FirstOrDefault(pattern => cells.Count(pattern.IsLikely) >= least);
    }

    /// <summary>
    /// The pattern of a column of times of day, such as 0958 or 95810, if the cells or their name show one.
    /// </summary>
    public static DigitPattern? OfClock(IReadOnlyList<string> cells, string name, bool hasDates)
    {
        int longest = cells.Select(cell => cell.Length).DefaultIfEmpty().Max();
        bool isNamed = name.Contains("hmm", StringComparison.OrdinalIgnoreCase);
        var pattern = new DigitPattern(
            longest > 4 || name.Contains("hmmss", StringComparison.OrdinalIgnoreCase) ? "HHmmss" : "HHmm"
        );
        if (longest is < 3 or > 6 || !cells.All(pattern.IsLikely))
        {
            return isNamed ? pattern : null;
        }

        bool isPadded = cells.All(cell => cell.Length == pattern.Letters.Length) && cells.Any(cell => cell[0] == '0');
        int[] values = [.. cells.Select(cell => int.TryParse(cell, out int value) ? value : 0)];
        bool skipsSixties =
            values.DistinctBy(value => value % 100).Count() >= EndingsOfAClock
            && values.DistinctBy(value => value / 100).Count() >= HundredsOfAClock;
        return isNamed || skipsSixties || (isPadded && hasDates) ? pattern : null;
    }

    /// <summary>
    /// The pattern of a column of dates. Of those that fit every cell, it is the one that puts them closest together.
    /// </summary>
    public static DigitPattern? OfDates(IReadOnlyCollection<string> cells) =>
        new DigitPattern[] { new("yyyyMMdd"), new("yyMMdd"), new("ddMMyyyy"), new("ddMMyy"), Serial }
            .Select(pattern => (Pattern: pattern, Span: pattern.SpanOf(cells)))
            .Where(found => found.Span is not null)
            .OrderBy(found => found.Span)
            .Select(found => found.Pattern)
            .FirstOrDefault();

    public bool TryRead(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        stamp = default;
        var whole = Whole(cell);
        if (this == Serial || this == DayCount)
        {
            bool isDay = int.TryParse(cell, out int count) && count is >= 0 and < LastSerial;
            var date = SerialZero.AddDays(isDay ? count : 0).AddDays(this == DayCount ? FirstSerial : 0);
            stamp = new(date.Year, date.Month, date.Day, needsOrder: false, 0);
            return isDay && (this == DayCount || count > FirstSerial);
        }

        // A spreadsheet drops the zeros in front.
        int dropped = Letters.Length - whole.Length;
        var rest = cell[whole.Length..];
        if (whole.IsEmpty || dropped < 0 || (HasDate && dropped > (Letters.StartsWith('d') ? 1 : 0)))
        {
            return false;
        }

        int Field(char letter, ReadOnlySpan<char> digits)
        {
            int value = 0;
            for (int i = Math.Max(Letters.IndexOf(letter), dropped); i <= Letters.LastIndexOf(letter); i++)
            {
                value = 10 * value + digits[i - dropped] - '0';
            }

            return value;
        }

        // The parser of spelt times knows decimals and zones.
        if (!TryParse(rest.IsEmpty ? "0:00" : $"0:00:00{rest}", out var end) || (!rest.IsEmpty && Letters[^1] != 's'))
        {
            return false;
        }

        var (year, hour, minute, second) = (Field('y', whole), Field('H', whole), Field('m', whole), Field('s', whole));
        stamp = new(
            !HasDate ? 0
                : Letters.Contains("yyyy", StringComparison.Ordinal) ? year
                : FullYear(year),
            Field('M', whole),
            Field('d', whole),
            Letters.StartsWith('d'),
            ((hour * 60L + minute) * 60 + second) * Second + Field('f', whole) * (Second / 1000) + end.Time
        )
        {
            Offset = end.Offset,
        };
        return stamp.Time <= Day && minute < 60 && second < 60 && stamp.HasDate == HasDate;
    }

    private static ReadOnlySpan<char> Whole(ReadOnlySpan<char> cell) =>
        cell.IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? cell[..end] : cell;

    private static bool IsRecent(long? midnight) => midnight is >= 0 and < 130 * 365 * Day;

    private bool IsLikely(string cell) =>
        TryRead(cell, out var stamp)
        && (!HasDate || IsRecent(stamp.Midnight(DateOrder.DayFirst) ?? stamp.Midnight(DateOrder.MonthFirst)));

    private long? SpanOf(IReadOnlyCollection<string> cells) =>
        Enum.GetValues<DateOrder>()
            .Select(order => cells.Select(cell => TryRead(cell, out var date) ? date.Midnight(order) : null).ToList())
            .Where(days => days.Count > 0 && days.TrueForAll(day => day is not null) && days.Exists(IsRecent))
            .Min(days => days.Max() - days.Min());
}
