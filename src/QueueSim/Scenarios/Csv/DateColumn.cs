namespace QueueSim.Scenarios.Csv;

/// <summary>The column from which times of day take their dates.</summary>
/// <param name="Index">Its place.</param>
/// <param name="Digits">Its pattern, if it is written in digits alone.</param>
internal sealed record DateColumn(int Index, DigitPattern? Digits)
{
    /// <summary>As the name of the column of dates, it says that there is none.</summary>
    public const string None = "none";

    // More different cells than the days of the years that are read.
    private const int MostDates = 110_000;

    private static readonly string[] DateWords = "date day dt datum tag fecha dia jour ymd yymmdd yyyymmdd".Split(' ');

    public bool TryRead(ReadOnlySpan<char> cell, out Timestamp date) =>
        (Digits is null ? Timestamp.TryParse(cell, out date) : Digits.TryRead(cell, out date)) && date.HasDate;

    /// <summary>
    /// The column that was named, or else the one that holds dates. One that only may hold them is refused, since to
    /// pass over it would fold the days into one.
    /// </summary>
    public static DateColumn? For(CsvLog log, CsvLayout times)
    {
        if (log.Options.Date is { } named)
        {
            return IsNone(log, times) ? null : Read(log, times.At(named, log.Source), isNamed: true);
        }

        var found = Candidates(log, times).ToList();
        if (found.Where(each => each.IsSure).Select(each => each.Column).ToList() is [var chosen, .. var others])
        {
            if (others.Find(other => !log.Cells(other).SequenceEqual(log.Cells(chosen))) is { } rival)
            {
                log.Warn(
                    $"The times take their dates from column {CsvText.Show(chosen.Name)}, and not from "
                        + $"{CsvText.Show(rival.Name)}. If that is wrong, add {log.Options.Spell("date", rival.Name)}."
                );
            }

            return Read(log, chosen, isNamed: false);
        }

        return found.Select(each => each.Column).FirstOrDefault(column => Varies(log, column)) is { } doubtful
            ? throw log.BadRow(doubtful, 0, $"may be the day, and the times have none. {Cure(log, doubtful)}")
            : null;
    }

    /// <summary>
    /// A column of several dates that is not in use, and whether its name says that they are the days.
    /// </summary>
    public static (CsvLayout Column, bool IsNamedSo)? Unused(CsvLog log, CsvLayout times) =>
        log.Options.Date is null
        && Candidates(log, times).Select(each => each.Column).FirstOrDefault(column => Varies(log, column)) is { } found
            ? (found, IsOnlyADateWord(found.Name))
            : null;

    /// <summary>Whether any column gives dates, or may.</summary>
    public static bool MayExist(CsvLog log, CsvLayout times) =>
        log.Options.Date is null ? Candidates(log, times).Any() : !IsNone(log, times);

    public static string Cure(CsvLog log, CsvLayout column) =>
        $"If it is, add {log.Options.Spell("date", column.Name)}; if not, {log.Options.Spell("date", None)}.";

    private static bool IsNone(CsvLog log, CsvLayout times) =>
        None.Equals(log.Options.Date, StringComparison.OrdinalIgnoreCase)
        && CsvLayout.Matches(times.Names, None).Length == 0;

    private static bool IsOnlyADateWord(string name) => DateWords.Contains(CsvText.Fold(name));

    /// <summary>Whether it has several days. Whole timestamps differ within one.</summary>
    private static bool Varies(CsvLog log, CsvLayout column)
    {
        using var cursor = log.Cursor(column);
        (string Cell, long? Day)? first = null;
        while (cursor.TryMoveNext())
        {
            if (!CsvText.IsEmpty(cursor.Cell) && !cursor.Cell.SequenceEqual(first?.Cell))
            {
                long? day = Timestamp.TryParse(cursor.Cell, out var stamp)
                    ? stamp.Midnight(DateOrder.DayFirst) ?? stamp.Midnight(DateOrder.MonthFirst)
                    : null;
                if (first is not null && (day is null || day != first.Value.Day))
                {
                    return true;
                }

                first ??= (cursor.Cell.ToString(), day);
            }
        }

        return false;
    }

    // By choice one that is called "date", and then the nearest on the left.
    private static IEnumerable<(CsvLayout Column, bool IsSure)> Candidates(CsvLog log, CsvLayout times) =>
        Enumerable
            .Range(0, times.Names.Length)
            .Where(index => index != times.Index)
            .OrderByDescending(index => IsOnlyADateWord(times.Names[index]))
            .ThenBy(index => index > times.Index)
            .ThenBy(index => Math.Abs(index - times.Index))
            .Select(index => times with { Index = index })
            .Select(column => (Column: column, Holds: HoldsDates(log.Cells(column), column.Name)))
            .Where(each => each.Holds != false)
            .Select(each => (each.Column, each.Holds == true));

    /// <summary>Null where it cannot be told.</summary>
    private static bool? HoldsDates(string[] sample, string name)
    {
        string[] cells = [.. sample.Where(cell => !CsvText.IsEmpty(cell))];
        if (cells.Length == 0)
        {
            return false;
        }

        bool isNamedSo = CsvText.WordsIn(name).Any(DateWords.Contains);
        if (Timestamp.TryParse(cells[0], out var first))
        {
            // A whole timestamp of some other event may be on another day.
            return !first.HasDate ? false
                : first.Time == 0 ? true
                : null;
        }

        bool repeats = 2 * cells.Distinct().Count() <= cells.Length;
        return DigitPattern.OfDates(cells) switch
        {
            not null when isNamedSo => true,
            { Letters: "yyyyMMdd" } => repeats ? true : null,
            { } pattern when repeats && pattern != DigitPattern.Serial => null,
            _ => (
                isNamedSo
                && cells[0].Any(char.IsAsciiDigit)
                && !CsvText.WordsIn(name).Skip(1).Any(word => word is "of" or "per")
            ) || cells.All(Timestamp.BeginsWithDayName)
                ? null
                : false,
        };
    }

    private static DateColumn Read(CsvLog log, CsvLayout column, bool isNamed)
    {
        string first = log.Cells(column).FirstOrDefault(cell => !CsvText.IsEmpty(cell)) ?? "";
        if (Timestamp.TryParse(first, out _))
        {
            return new(column.Index, null);
        }

        // The first rows may all be of one day, which fits several patterns. A bad cell is refused when its turn comes.
        var digits = DigitPattern.OfDates(log.Distinct(column, MostDates))
            ?? DigitPattern.OfDates([first])
            ?? (isNamed && first.Length < 5 && int.TryParse(first, out _) ? DigitPattern.DayCount : null);
        return new(column.Index, digits);
    }
}
