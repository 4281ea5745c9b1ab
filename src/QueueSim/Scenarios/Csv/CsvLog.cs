using System.Runtime.InteropServices;
using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A CSV file as people save it. Each column is read in a pass of its own, and only its values are kept. A column goes
/// by its name or its number from 1, or by null if it is the only one. A unit is a length in seconds; null if there is
/// none.
/// </summary>
internal sealed class CsvLog
{
    private readonly CsvSource source;
    private readonly CsvOptions options;
    private readonly List<string> notes = [];
    private DateOrder? dateOrder;

    private CsvLog(CsvSource source, CsvOptions options) =>
        (this.source, this.options, dateOrder) = (source, options, options.DateOrder);

    /// <summary>The full path.</summary>
    public string Path => System.IO.Path.GetFullPath(source.Name);

    /// <summary>Whether another program could read it too, which a pipe does not allow.</summary>
    public bool IsOnDisk => source.IsOnDisk;

    /// <summary>What was made of the columns read so far, where a user might have expected otherwise.</summary>
    public IReadOnlyList<string> Notes => notes;

    public static CsvLog Open(string path, CsvOptions? options = null) =>
        new(new CsvSource(path), options ?? new CsvOptions());

    /// <summary>The column's name as the header spells it.</summary>
    public string NameOf(string? column) => CsvLayout.Find(source, column).Name;

    /// <summary>Whether a column holds plain numbers, and not timestamps or h:mm:ss.</summary>
    public bool HoldsNumbers(string? column) => HoldsNumbers(CsvLayout.Find(source, column), Second);

    /// <summary>
    /// The unit of time that a column's name gives its plain numbers; null if it gives none, or they are not plain.
    /// </summary>
    public string? UnitOf(string? column) =>
        CsvText.UnitIn(NameOf(column)) is { } unit && HoldsNumbers(column) ? unit : null;

    /// <summary>A column of numbers, in the file's order.</summary>
    public double[] Numbers(string? column) => ReadNumbers(CsvLayout.Find(source, column), allowNegative: true);

    /// <summary>
    /// A column of lengths of time, in the file's order: numbers as they stand, and h:mm:ss in the unit.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="unitSeconds">The unit.</param>
    /// <param name="allowEmpty">Whether an empty cell gives NaN, in place of being refused.</param>
    public double[] Durations(string? column, double? unitSeconds, bool allowEmpty = false)
    {
        using var cursor = new CsvCursor(source, CsvLayout.Find(source, column), options);
        return DurationCells.Read(cursor, unitSeconds, allowEmpty);
    }

    /// <summary>
    /// A column of arrival times: numbers as they stand, and timestamps from the start, or else from the earliest.
    /// </summary>
    public ArrivalColumn Arrivals(string? column, double? unitSeconds, ClockStart? start = null)
    {
        var layout = CsvLayout.Find(source, column);
        var arrivals = HoldsNumbers(layout, unitSeconds)
            ? new ArrivalColumn(ReadTimesAsNumbers(layout, unitSeconds), start)
            : ReadTimestamps(layout, unitSeconds, start);
        if (!arrivals.WasInOrder)
        {
            notes.Add("The rows were not in order of time, and have been sorted.");
        }

        return arrivals;
    }

    /// <summary>The time from one column to another, row by row in the file's order.</summary>
    public double[] Between(string from, string to, double unitSeconds)
    {
        CsvLayout first = CsvLayout.Find(source, from),
            last = CsvLayout.Find(source, to);
        bool areNumbers = HoldsNumbers(first, unitSeconds);
        if (areNumbers != HoldsNumbers(last, unitSeconds))
        {
            throw BadRow(
                last,
                0,
                $"is not spelt like column {CsvText.Show(first.Name)}. Make both numbers, or both timestamps."
            );
        }

        double[] lengths = areNumbers
            ?
            [
                .. ReadNumbers(first, allowNegative: true)
                    .Zip(ReadNumbers(last, allowNegative: true), (begin, end) => end - begin),
            ]
            : Between(first, last, unitSeconds);
        int bad = Array.FindIndex(lengths, length => length is < 0 or double.PositiveInfinity);
        return bad < 0
            ? lengths
            : throw BadRow(
                last,
                bad,
                $"is before the time in column {CsvText.Show(first.Name)}. Correct it, or delete the row."
            );
    }

    private static bool HoldsNumbers(CsvLayout layout, double? unitSeconds)
    {
        string first = layout.FirstRow.ElementAtOrDefault(layout.Index) ?? "";
        long epochUnit = unitSeconds is null ? 0 : InstantCells.EpochUnitOf(first);

        // Twenty minutes of microseconds are as many as the seconds since 1970, so a finer unit in the name overrules
        // the size.
        return NumberCells.IsNumber(first)
            && (epochUnit == 0 || TimeUnits.Nanoseconds(CsvText.UnitIn(layout.Name)) < epochUnit);
    }

    private static long MidnightOf(DateOnly date) => (date.ToDateTime(default) - DateTime.UnixEpoch).Ticks * 100;

    private static long FloorTo(long instant, long step) => instant - ((instant % step) + step) % step;

    private double[] Between(CsvLayout first, CsvLayout last, double unitSeconds)
    {
        var begins = ReadInstants(first);
        var ends = ReadInstants(last);
        if (begins.Doubt is not null && ends.Doubt != begins.Doubt)
        {
            begins = dateOrder is null ? throw begins.Ambiguity() : ReadInstants(first);
        }

        if (begins.HasDates != ends.HasDates)
        {
            throw BadRow(
                last,
                0,
                $"is not spelt like column {CsvText.Show(first.Name)}. Give both a date, or neither."
            );
        }

        // An end with no date of its own may lie after midnight.
        bool wraps = !ends.HasDates || (ends.DateColumn is not null && ends.DateColumn == begins.DateColumn);
        return
        [
            .. begins.Values.Zip(ends.Values, (begin, end) =>
                (end - begin + (wraps && end - begin < -Day / 2 ? Day : 0)) / (unitSeconds * Second)
            ),
        ];
    }

    private double[] ReadNumbers(CsvLayout layout, bool allowNegative)
    {
        using var cursor = new CsvCursor(source, layout, options);
        var cells = new NumberCells(cursor);
        while (cursor.MoveNext())
        {
            if (!cells.TryAdd(out double value))
            {
                throw cursor.Bad("is not a number. Correct it, or delete the row.");
            }

            if (value < 0 && !allowNegative)
            {
                throw cursor.Bad("is negative. Count the times from the start of the log.");
            }
        }

        return cells.Finish();
    }

    private double[] ReadTimesAsNumbers(CsvLayout layout, double? unitSeconds)
    {
        double[] times = ReadNumbers(layout, allowNegative: false);

        // A spreadsheet counts days from 1900, and saves those numbers if the cells have lost their format.
        bool areSerial =
            unitSeconds is < 86400
            && CsvText.UnitIn(layout.Name) is null
            && times.Min() > 36526
            && times.Max() < Math.Min(55000, times.Min() + 400)
            && !Array.TrueForAll(times, double.IsInteger);
        return !areSerial
            ? times
            : throw BadRow(
                layout,
                0,
                "looks like a spreadsheet's day number. Format the column as dates and times, and save it "
                    + "again; if it is a plain time, put its unit in the column's name, as in time_s."
            );
    }

    private ArrivalColumn ReadTimestamps(CsvLayout layout, double? unitSeconds, ClockStart? start)
    {
        var cells = ReadInstants(layout);
        double unit =
            unitSeconds * Second
            ?? throw BadRow(
                layout,
                0,
                "is a timestamp, so the scenario needs a timeUnit. Add one, such as \"timeUnit\": \"s\"."
            );
        if (cells.Doubt is var (dayFirst, monthFirst) && start?.Date is DateOnly given && MidnightOf(given) != dayFirst)
        {
            dateOrder = MidnightOf(given) == monthFirst ? DateOrder.MonthFirst : throw cells.Ambiguity();
            cells = ReadInstants(layout);
        }

        var instants = CollectionsMarshal.AsSpan(cells.Values);
        if (!cells.HasDates && Midnights.Unwrap(instants) is int passed and > 0)
        {
            notes.Add(
                $"The times of day pass midnight {(passed == 1 ? "once" : $"{passed} times")}, and are taken "
                    + "to run on into the next day."
            );
        }

        if (cells.DateColumn is int dates)
        {
            notes.Add($"The times of day take their dates from column {CsvText.Show(layout.Names[dates])}.");
        }

        long earliest = cells.Values.Min() + cells.Offset;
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
            throw BadRow(
                layout,
                cells.Values.IndexOf(earliest - cells.Offset),
                "is before the scenario's start. Move start back, or leave it out."
            );
        }

        var times = new double[instants.Length];
        for (int i = 0; i < times.Length; i++)
        {
            times[i] = (instants[i] + cells.Offset - origin) / unit;
        }

        var clock = DateTime.UnixEpoch.AddTicks(origin / 100);
        var day = cells.HasDates && cells.Doubt is null ? DateOnly.FromDateTime(clock) : start?.Date;
        return new ArrivalColumn(times, new ClockStart(TimeOnly.FromDateTime(clock), day));
    }

    private InstantCells ReadInstants(CsvLayout layout)
    {
        using var cursor = new CsvCursor(source, layout, options);
        var cells = new InstantCells(cursor, dateOrder);
        dateOrder = cells.Order;
        return cells.MustRestart ? ReadInstants(layout)
            : cells.OrderMatters ? throw cells.Ambiguity()
            : cells;
    }

    // Lines are not kept for every row, so the row is looked up again.
    private InputException BadRow(CsvLayout layout, int row, string complaint)
    {
        using var cursor = new CsvCursor(source, layout, options);
        for (int i = 0; i <= row; i++)
        {
            cursor.MoveNext();
        }

        return cursor.Bad(complaint);
    }
}
