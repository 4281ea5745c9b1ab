using System.Globalization;
using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// Collects a column's timestamps, as nanoseconds since 1970 (or since the first midnight, if they have no dates).
/// </summary>
internal sealed class InstantCells
{
    private readonly CsvCursor cursor;
    private Timestamp? model;
    private (long Line, string Cell, long DayFirst, long MonthFirst)? firstDoubt;
    private long? shift;
    private bool hasSeveralShifts;

    /// <summary>Reads to the end, or until <see cref="MustRestart"/>.</summary>
    public InstantCells(CsvCursor cursor, TimeSpelling spelling, DateOrder? order)
    {
        (this.cursor, Spelling, Order) = (cursor, spelling, order);
        while (!MustRestart && cursor.MoveNext())
        {
            var (instant, offset) = spelling.EpochUnit > 0 ? (ReadEpoch(), 0) : ReadStamp();
            Values.Add(instant);
            Latest = Math.Max(Latest, instant);
            if (instant < Earliest)
            {
                (Earliest, Offset) = (instant, offset);
            }
        }
    }

    public TimeSpelling Spelling { get; }

    public Spool<long> Values { get; } = new();

    public long Earliest { get; } = long.MaxValue;

    public long Latest { get; } = long.MinValue;

    /// <summary>The order of day and month, if it was given or a cell has shown it.</summary>
    public DateOrder? Order { get; private set; }

    /// <summary>Whether the month proved to come first, after cells had been read the other way.</summary>
    public bool MustRestart { get; private set; }

    /// <summary>The zone of the earliest timestamp, which is the log's clock.</summary>
    public long Offset { get; private set; }

    public bool HasDates => Spelling is { EpochUnit: > 0 } or { Dates: not null } || model is { HasDate: true };

    /// <summary>Whether the days are known in the calendar, and not only from each other.</summary>
    public bool KnowsDate => HasDates && Doubt is null && Spelling.Dates?.Digits != DigitPattern.DayCount;

    /// <summary>Whether the times are a local clock's, with no zone.</summary>
    public bool IsLocal => model is { Offset: null };

    /// <summary>The first date, read both ways, if nothing has shown which is right.</summary>
    public (long DayFirst, long MonthFirst)? Doubt =>
        Order is null && firstDoubt is { } doubt ? (doubt.DayFirst, doubt.MonthFirst) : null;

    /// <summary>Whether reading the dates the other way would change the gaps between rows.</summary>
    public bool OrderMatters => Order is null && hasSeveralShifts;

    /// <summary>The nanoseconds in one unit of a count from 1970 that falls in 2001 to 2103; otherwise 0.</summary>
    public static long EpochUnitOf(ReadOnlySpan<char> cell)
    {
        for (long unit = Second; unit > 0 && TryReadDecimal(cell, out decimal count); unit /= 1000)
        {
            if (IsRecent(count, unit))
            {
                return unit;
            }
        }

        return 0;
    }

    public InputException Ambiguity() =>
        cursor.Bad(
            firstDoubt!.Value.Line,
            firstDoubt.Value.Cell,
            "could have its day or its month first, and no other date settles it. "
                + "Set dateOrder beside file in the scenario (for fit, --date-order) to dayFirst or monthFirst."
        );

    private static bool IsRecent(decimal count, long unit) =>
        count >= Second * (Second / unit) && count < 4_200_000_000 * (Second / unit);

    private static bool TryReadDecimal(ReadOnlySpan<char> cell, out decimal value) =>
        decimal.TryParse(
            cell.Contains(',') ? cell.ToString().Replace(',', '.') : cell,
            NumberStyles.Float,
            CultureInfo.InvariantCulture,
            out value
        );

    private long ReadEpoch()
    {
        if (!TryReadDecimal(cursor.Cell, out decimal count) || !IsRecent(count, Spelling.EpochUnit))
        {
            throw cursor.Bad("is not a time counted from 1970, as the first row's is. Correct it, or delete the row.");
        }

        // A spreadsheet shows long numbers so, and saves what it shows.
        return cursor.Cell is [_, '.' or ',', _, _, _, _, _, 'E', '+', _, _]
            ? throw cursor.Bad(
                "has lost its last digits in a spreadsheet. Format the column as text, and save it again."
            )
            : (long)(count * Spelling.EpochUnit);
    }

    private bool TryRead(ReadOnlySpan<char> cell, out Timestamp stamp)
    {
        if (Spelling.DayUnit == 0)
        {
            cell = Spelling.IsRange ? TimeRange.Beginning(cell) : cell;
            return Spelling.Digits?.TryRead(cell, out stamp) ?? TryParse(cell, out stamp);
        }

        double time = TryReadDecimal(cell, out decimal count) ? (double)count * Spelling.DayUnit : -1;
        stamp = new(0, 0, 0, needsOrder: false, (long)Math.Round(time));
        return time is >= 0 and <= Day
            ? true
            : throw cursor.Bad(
                "is not a time within a day, so it cannot count from its date's midnight. Check its unit."
            );
    }

    private (long Instant, long Offset) ReadStamp()
    {
        if (!TryRead(cursor.Cell, out var stamp))
        {
            throw cursor.Bad(
                "is not a time. Write it as 2026-03-12 07:30:15 or 07:30:15, or make the whole column numbers."
            );
        }

        model ??= stamp;
        if (stamp.HasDate != model.Value.HasDate || stamp.Offset.HasValue != model.Value.Offset.HasValue)
        {
            throw cursor.Bad(
                "differs from the first row in whether it has a "
                    + $"{(stamp.HasDate != model.Value.HasDate ? "date" : "time zone")}. Spell all the times alike."
            );
        }

        long midnight = stamp.HasDate ? MidnightOf(stamp, cursor.Cell) : 0;
        if (Spelling.Dates is { Index: var column } dates)
        {
            midnight = dates.TryRead(cursor[column], out var date)
                ? MidnightOf(date, cursor[column])
                : throw cursor.Bad(
                    $"takes its date from column {CsvText.Show(cursor.Layout.Names[column])}, where "
                        + $"{CsvText.Show(cursor[column])} is not a date. Correct it, or delete the row."
                );
        }

        return (midnight + stamp.Time - (stamp.Offset ?? 0), stamp.Offset ?? 0);
    }

    private long MidnightOf(in Timestamp date, ReadOnlySpan<char> cell)
    {
        long? midnight = date.Midnight(Order ?? DateOrder.DayFirst);
        if (Order is null)
        {
            long? other = date.NeedsOrder ? date.Midnight(DateOrder.MonthFirst) : midnight;
            if (midnight is long dayFirst && other is long monthFirst)
            {
                shift ??= monthFirst - dayFirst;
                hasSeveralShifts |= shift != monthFirst - dayFirst;
                firstDoubt ??= dayFirst != monthFirst ? (cursor.Line, cell.ToString(), dayFirst, monthFirst) : null;
            }
            else if (midnight != other)
            {
                Order = midnight is null ? DateOrder.MonthFirst : DateOrder.DayFirst;
                MustRestart = midnight is null && firstDoubt is not null;
                midnight ??= other;
            }
        }

        return midnight ?? throw NoSuchDate(date, cell);
    }

    private InputException NoSuchDate(in Timestamp date, ReadOnlySpan<char> cell)
    {
        string reading =
            date.NeedsOrder && Order is not null
                ? $", with the {(Order == DateOrder.DayFirst ? "day" : "month")} first as in the other rows or "
                    + "in dateOrder"
                : "";
        return cursor.Bad(
            cursor.Line,
            cell,
            $"is not a date of the years 1899 to 2180{reading}. Correct it, or delete the row."
        );
    }
}
