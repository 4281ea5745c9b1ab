using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>Reads a log's columns of instants. A unit is a length in seconds; null if there is none.</summary>
internal sealed class TimeReader(CsvLog log)
{
    // No log of plain times begins at a spreadsheet's day number and ends so soon after.
    private const int LongestSerialLog = 400;

    private DateOrder? dateOrder = log.Options.DateOrder;

    /// <summary>The order of day and month, if it was given or a cell has shown it.</summary>
    public DateOrder? Order => dateOrder;

    /// <summary>Numbers as they stand, and timestamps from the start, or else from the earliest.</summary>
    public ArrivalColumn Arrivals(CsvLayout layout, double? unitSeconds, ClockStart? start)
    {
        var arrivals = TimeSpelling.Of(log, layout, unitSeconds) is { } spelling
            ? ReadTimestamps(layout, spelling, unitSeconds, start)
            : new ArrivalColumn(ReadNumbers(layout, unitSeconds), start);
        if (!arrivals.WasInOrder)
        {
            log.Note("The rows were not in order of time, and have been sorted.");
        }

        return arrivals;
    }

    /// <summary>The time from one column to another, row by row in the file's order.</summary>
    public double[] Between(CsvLayout first, CsvLayout last, double unitSeconds)
    {
        double[] lengths = (TimeSpelling.Of(log, first, unitSeconds), TimeSpelling.Of(log, last, unitSeconds)) switch
        {
            (null, null) => [.. log.Numbers(first).Zip(log.Numbers(last), (begin, end) => end - begin)],
            ({ } from, { } to) => Between(first, from, last, to, unitSeconds),
            _ => throw Unlike(first, last, "Make both numbers, or both timestamps."),
        };
        int bad = Array.FindIndex(lengths, length => length is < 0 or double.PositiveInfinity);
        return bad < 0
            ? lengths
            : throw log.BadRow(
                last,
                bad,
                $"is before the time in column {CsvText.Show(first.Name)}. Correct it, or delete the row."
            );
    }

    public InstantCells Instants(CsvLayout layout, TimeSpelling spelling)
    {
        using var cursor = log.Cursor(layout);
        var cells = new InstantCells(cursor, spelling, dateOrder);
        dateOrder = cells.Order;
        if (cells.MustRestart)
        {
            return Instants(layout, spelling);
        }

        ClockFaults.CheckStrays(log, layout, cells.OrderMatters ? throw cells.Ambiguity() : cells);
        return cells;
    }

    private InputException Unlike(CsvLayout first, CsvLayout last, string cure) =>
        log.BadRow(last, 0, $"is not spelt like column {CsvText.Show(first.Name)}. {cure}");

    private double[] Between(CsvLayout first, TimeSpelling from, CsvLayout last, TimeSpelling to, double unitSeconds)
    {
        var (begins, ends) = (Instants(first, from), Instants(last, to));
        if (begins.Doubt is not null && ends.Doubt != begins.Doubt)
        {
            begins = dateOrder is null ? throw begins.Ambiguity() : Instants(first, from);
        }

        if (begins.HasDates != ends.HasDates)
        {
            throw Unlike(first, last, "Give both a date, or neither.");
        }

        // An end with no date of its own may lie after midnight.
        bool wraps = !ends.HasDates || (to.Dates is not null && to.Dates == from.Dates);
        return
        [
            .. begins.Values.Zip(ends.Values, (begin, end) =>
                (end - begin + (wraps && end - begin < -Day / 2 ? Day : 0)) / (unitSeconds * Second)
            ),
        ];
    }

    private Spool<double> ReadNumbers(CsvLayout layout, double? unitSeconds)
    {
        var times = log.Numbers(layout, ifNegative: "is negative. Count the times from the start of the log.");
        var (least, most) = (times.Min(), times.Max());

        // A spreadsheet counts days from 1900, and saves those numbers if the cells have lost their format.
        if (
            unitSeconds is < TimeSpan.SecondsPerDay
            && CsvText.UnitIn(layout.Name) is null
            && least > DigitPattern.FirstSerial
            && most < Math.Min(DigitPattern.LastSerial, least + LongestSerialLog)
            && !times.All(double.IsInteger)
        )
        {
            throw log.BadRow(
                layout,
                0,
                "looks like a spreadsheet's day number. Format the column as dates and times, and save it "
                    + "again; if it is a plain time, put its unit in the column's name, as in time_s."
            );
        }

        // Times that rise from row to row run on through the days, whatever dates stand beside them.
        bool rises = times.Zip(times.Skip(1)).All(pair => pair.First <= pair.Second);
        if (
            (!rises || most * unitSeconds <= TimeSpan.SecondsPerDay)
            && DateColumn.Unused(log, layout) is var (dates, isSure)
        )
        {
            var doubt = log.BadRow(
                dates,
                0,
                $"may be the day from which the numbers in column {CsvText.Show(layout.Name)} count. "
                    + DateColumn.Cure(log, dates)
            );
            log.Warn(isSure && !rises && most * unitSeconds <= TimeSpan.SecondsPerDay ? throw doubt : doubt);
        }

        return times;
    }

    private ArrivalColumn ReadTimestamps(
        CsvLayout layout,
        TimeSpelling spelling,
        double? unitSeconds,
        ClockStart? start
    )
    {
        var cells = Instants(layout, spelling);
        double unit =
            unitSeconds * Second
            ?? throw log.BadRow(
                layout,
                0,
                "is a timestamp, so the scenario needs a timeUnit. Add one, such as \"timeUnit\": \"s\"."
            );
        if (cells.Doubt is var (dayFirst, monthFirst) && start?.Date is DateOnly given && MidnightOf(given) != dayFirst)
        {
            dateOrder = MidnightOf(given) == monthFirst ? DateOrder.MonthFirst : throw cells.Ambiguity();
            cells = Instants(layout, spelling);
        }

        var instants = Unwrapped(layout, cells);
        long earliest = instants.Min() + cells.Offset;
        long origin = start is null
            ? FloorTo(earliest, 100)
            : start.Time.Ticks * 100
                + (
                    !cells.HasDates ? 0
                    : start.Date is { Year: >= 1899 and <= 2180 } date ? MidnightOf(date)
                    : FloorTo(earliest, Day)
                );
        if (earliest < origin)
        {
            throw log.BadRow(
                layout,
                instants.Index().First(each => each.Item == earliest - cells.Offset).Index,
                "is before the scenario's start. Move start back, or leave it out."
            );
        }

        Explain(layout, cells);
        var clock = DateTime.UnixEpoch.AddTicks(origin / 100);
        return new ArrivalColumn(
            Spool<double>.Of(instants.Select(instant => (instant + cells.Offset - origin) / unit)),
            new ClockStart(TimeOnly.FromDateTime(clock), cells.KnowsDate ? DateOnly.FromDateTime(clock) : start?.Date)
        );
    }

    private Spool<long> Unwrapped(CsvLayout layout, InstantCells cells)
    {
        var instants = cells.Values;
        if (!cells.HasDates && Midnights.Unwrap(instants) is var (unwrapped, passed))
        {
            instants = unwrapped;
            log.Note(
                $"The times of day pass midnight {(passed == 1 ? "once" : $"{passed} times")}, and are taken "
                    + "to run on into the next day."
            );
        }
        else if (!cells.HasDates)
        {
            ClockFaults.CheckFolding(log, layout, instants);
        }

        if (cells.IsLocal)
        {
            ClockFaults.CheckSummerTime(log, layout, instants, cells.HasDates);
        }

        return instants;
    }

    /// <summary>Says which columns gave the times, and names any other that might have.</summary>
    private void Explain(CsvLayout layout, InstantCells cells)
    {
        static string As(DigitPattern? digits) => digits is null ? "" : $", read as {digits.Letters}";
        if (cells.Spelling.Digits is { } digits)
        {
            log.Note($"Column {CsvText.Show(layout.Name)} holds times in digits alone{As(digits)}.");
        }

        if (cells.Spelling.IsRange)
        {
            log.Warn(
                $"Column {CsvText.Show(layout.Name)} holds ranges of time, and each row is one "
                    + "arrival at the beginning of its own."
            );
        }

        if (cells.Spelling.Dates is { } dates)
        {
            string name = CsvText.Show(layout.Names[dates.Index]);
            log.Note($"The times of day take their dates from column {name}{As(dates.Digits)}.");
        }
        else if (cells.HasDates && cells.Values.All(instant => instant % Day == 0))
        {
            var clock = Enumerable
                .Range(0, layout.Names.Length)
                .Select(index => layout with { Index = index })
                .FirstOrDefault(column =>
                    log.Cells(column) is [var first, ..] all
                    && (
                        (TryParse(first, out var stamp) && !stamp.HasDate)
                        || DigitPattern.OfClock(all, column.Name, hasDates: true) is not null
                    )
                );
            if (clock is not null)
            {
                log.Warn(
                    $"Column {CsvText.Show(layout.Name)} holds only dates, so everybody comes at "
                        + "midnight. If the times "
                        + $"of day are in column {CsvText.Show(clock.Name)}, name that one instead."
                );
            }
        }
        else if (cells.HasDates && log.Options.Date is not null && DateColumn.MayExist(log, layout))
        {
            log.Warn($"Column {CsvText.Show(layout.Name)} has dates of its own, so no other column's are used.");
        }
        else if (
            cells.HasDates
            && cells.Latest - cells.Earliest < Day
            && DateColumn.Unused(log, layout) is (var other, true)
        )
        {
            log.Warn(
                $"The times in column {CsvText.Show(layout.Name)} are all within one day, though column "
                    + $"{CsvText.Show(other.Name)} has several. If those are the days, take the dates off the times."
            );
        }
    }
}
