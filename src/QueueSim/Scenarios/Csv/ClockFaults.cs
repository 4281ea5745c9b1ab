using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>Finds timestamps that are well spelt, and yet are not what they seem.</summary>
internal static class ClockFaults
{
    private const long Year = 366 * Day;

    // A step back that is this long, at night and in a log that is otherwise in order, is no chance disorder.
    private const long ClearStepBack = Hour / 3;

    // A log of times of day that steps back so far has begun again.
    private const long FreshStart = 3 * Hour;
    private const int RowsInADay = 4;

    // What databases, spreadsheets and clocks that were never set give for no date. A zone may move it by a day.
    private static readonly long[] StandIns =
    [
        .. new DateOnly[] { new(1899, 12, 31), new(1904, 1, 1), new(1970, 1, 1), new(1980, 1, 1), new(2000, 1, 1) }
            .Append(new(2099, 12, 31))
            .Select(MidnightOf),
    ];

    /// <summary>Refuses a stand-in for no date, and warns of any other date that lies years from the rest.</summary>
    public static void CheckStrays(CsvLog log, CsvLayout layout, InstantCells cells)
    {
        if (!cells.HasDates || cells.Latest - cells.Earliest <= Year)
        {
            return;
        }

        foreach (long end in new[] { cells.Earliest, cells.Latest })
        {
            // Halved, the ends of the years that are read can be subtracted.
            bool IsNear(long instant, long within) => Math.Abs(instant / 2 - end / 2) <= within / 2;
            if (cells.Values.Any(instant => !IsNear(instant, Day) && IsNear(instant, Year)))
            {
                continue;
            }

            int row = cells.Values.Index().First(each => each.Item == end).Index;
            var column = layout with { Index = cells.Spelling.Dates?.Index ?? layout.Index };
            if (Array.Exists(StandIns, standIn => IsNear(standIn, 2 * Day)))
            {
                throw log.BadRow(
                    column,
                    row,
                    "is years from the other rows, and is what programs write for no date. Correct it, or leave such "
                        + $"rows out with {log.Options.Spell("where", $"{column.Name}!={log.CellAt(column, row)}")}."
                );
            }

            if (2 * cells.Values.Count(instant => IsNear(instant, Day)) < cells.Values.Count)
            {
                log.Warn(log.BadRow(column, row, "is more than a year from the other rows. Check its date."));
            }
        }
    }

    /// <summary>Warns where times with no zone go through an hour twice.</summary>
    public static void CheckSummerTime(CsvLog log, CsvLayout layout, Spool<long> times, bool hasDates)
    {
        int direction = times[^1] >= times[0] ? 1 : -1;
        (long Step, int Row) atNight = default;
        long otherwise = 0,
            previous = times[0];
        foreach (var (row, time) in times.Index())
        {
            long back = direction * (previous - time);
            if (back > 0 && back <= Hour && IsNight(time) && (back >= ClearStepBack || (hasDates && MayChange(time))))
            {
                atNight = back > atNight.Step ? (back, row) : atNight;
            }
            else
            {
                otherwise = Math.Max(otherwise, back);
            }

            previous = time;
        }

        if (atNight.Step / 2 > otherwise)
        {
            log.Warn(
                log.BadRow(
                    layout,
                    atNight.Row,
                    "jumps back, as local clocks do at the end of summer time. Two hours are then read as one, with "
                        + "the arrivals of both. Export the times in UTC or with their offset, or leave that night out."
                )
            );
        }
    }

    /// <summary>Warns where times of day with no dates run through the day several times.</summary>
    public static void CheckFolding(CsvLog log, CsvLayout layout, Spool<long> times)
    {
        var steps = times.Zip(times.Skip(1), (from, to) => to - from);
        int rises = steps.Count(step => step > 0),
            falls = steps.Count(step => step < 0),
            restarts = steps.Count(step => (rises >= falls ? -step : step) >= FreshStart);
        if (restarts > 0 && RowsInADay * Math.Min(rises, falls) < times.Count && log.Options.Date is null)
        {
            log.Warn(
                $"The times of day in column {CsvText.Show(layout.Name)} go through the day {restarts + 1} times, and "
                    + "are all taken to be of one day. If they are of several, add a column of dates."
            );
        }
    }

    // Clocks go back at a whole hour from midnight to 04:00.
    private static bool IsNight(long time) => (time - FloorTo(time, Day)) / Hour is 23 or < 4;

    private static bool MayChange(long time) =>
        DateTime.UnixEpoch.AddTicks((time + Hour) / 100) is { DayOfWeek: DayOfWeek.Sunday, Month: 3 or 4 or 10 or 11 };
}
