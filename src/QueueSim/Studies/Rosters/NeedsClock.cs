using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// The clock times in a file of needs. Needs are placed by their order alone, so times that say otherwise would give a
/// roster for the wrong hours.
/// </summary>
/// <param name="Source">The file.</param>
/// <param name="Column">The name of the times' column, in quotes.</param>
/// <param name="Rows">Each interval's line and time.</param>
internal sealed record NeedsClock(CsvSource Source, string Column, (long Line, Timestamp Stamp)[] Rows)
{
    /// <summary>Null unless some column has a time of day in every row.</summary>
    public static NeedsClock? Of(CsvSource source, string[] names, IReadOnlyList<(long Line, string[] Cells)> rows)
    {
        // Other columns, such as a mean handling time, are spelled like clock times too.
        var clocks =
            from column in Enumerable.Range(0, names.Length)
            where column == 0 || CsvText.Fold(names[column]) is "time" or "from" or "start" or "clock" or "interval"
            where rows.All(row => StampIn(row.Cells[column]) is not null)
            select new NeedsClock(
                source,
                CsvText.Show(names[column]),
                [.. rows.Select(row => (row.Line, StampIn(row.Cells[column])!.Value))]
            );

        // A column whose time stands still holds dates.
        return clocks.FirstOrDefault(clock => clock.Rows.DistinctBy(row => row.Stamp.Time).Count() > 1);
    }

    /// <summary>Gives a warning if the scenario has no start to compare with.</summary>
    /// <exception cref="InputException">The times are not those of the scenario's intervals.</exception>
    public Warning? Check(WallClock clock, double interval)
    {
        double step = clock.Unit is null ? StepsTo(1).Min() : interval * Units.NanosecondsIn(clock.Unit);
        for (int row = 1; row < Rows.Length; row++)
        {
            if (!StepsTo(row).Any(own => Math.Abs(own - step) <= Timestamp.Second))
            {
                throw Source.Refusal(
                    $"The time in column {Column} is "
                        + $"{Spelling.Show(StepsTo(row).MinBy(Math.Abs) * 60.0 / Timestamp.Hour)} min after the one "
                        + "before, which is not --interval. Give a row for every interval, in order, with 0 where "
                        + "nobody is needed.",
                    Rows[row].Line
                );
            }
        }

        var first = new ClockStart(new TimeOnly(Rows[0].Stamp.Time % Timestamp.Day / TimeSpan.NanosecondsPerTick));
        string begins = (clock with { Start = first }).TimeOfDay(0);
        return begins == clock.TimeOfDay(0) ? null
            : clock.Start is null
                ? new(
                    "needs-start",
                    $"The needs begin at {begins}, but the scenario has no start, so the roster shows that time as "
                        + $"00:00. Add --set start={begins}."
                )
            : throw Source.Refusal(
                $"The needs begin at {begins}, but the scenario starts at {clock.TimeOfDay(0)}. Begin the rows "
                    + $"there, with 0 where nobody is needed, or add --set start={begins}.",
                Rows[0].Line
            );
    }

    /// <summary>In nanoseconds from the row before, for each way in which dates could be read.</summary>
    private IEnumerable<long> StepsTo(int row)
    {
        var (before, now) = (Rows[row - 1].Stamp, Rows[row].Stamp);
        long byClock = now.Time - before.Time;
        return Enum.GetValues<DateOrder>()
            .Select(order => now.Midnight(order) - before.Midnight(order) + byClock)
            .OfType<long>()
            .DefaultIfEmpty((byClock % Timestamp.Day + Timestamp.Day) % Timestamp.Day);
    }

    private static Timestamp? StampIn(string cell) =>
        cell.Contains(':', StringComparison.Ordinal) && Timestamp.TryParse(cell, out var stamp) ? stamp : null;
}
