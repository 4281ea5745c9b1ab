using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>How a column writes its times, as far as one cell cannot show it.</summary>
internal sealed record TimeSpelling
{
    /// <summary>The nanoseconds in one unit of a count from 1970; otherwise 0.</summary>
    public long EpochUnit { get; init; }

    /// <summary>
    /// The nanoseconds in one unit of plain numbers that count from their day's midnight; otherwise 0.
    /// </summary>
    public double DayUnit { get; private init; }

    public DigitPattern? Digits { get; init; }

    public DateColumn? Dates { get; init; }

    /// <summary>Whether a cell names a stretch, as 09:00-09:30 does, of which the beginning counts.</summary>
    public bool IsRange { get; init; }

    /// <summary>Null for plain numbers, which stand as they are.</summary>
    public static TimeSpelling? Of(CsvLog log, CsvLayout layout, double? unitSeconds)
    {
        string[] cells = log.Cells(layout);
        string first = cells.FirstOrDefault() ?? "";
        string? named = CsvText.UnitIn(layout.Name);
        if (named is null && DigitPattern.OfStamps(cells) is { } stamps)
        {
            return new() { Digits = stamps };
        }

        if (!NumberCells.IsNumber(first))
        {
            bool isRange = TimeRange.Fills(cells),
                lacksDate =
                    Timestamp.TryParse(isRange ? TimeRange.Beginning(first) : first, out var stamp) && !stamp.HasDate;
            return new() { IsRange = isRange, Dates = lacksDate ? DateColumn.For(log, layout) : null };
        }

        // Twenty minutes of microseconds are as many as the seconds since 1970, so a finer unit in the name overrules
        // the size.
        long epochUnit = unitSeconds is null ? 0 : InstantCells.EpochUnitOf(first);
        if (epochUnit > 0 && !(TimeUnits.Nanoseconds(named) < epochUnit))
        {
            return new() { EpochUnit = epochUnit };
        }

        if (unitSeconds is null)
        {
            return null;
        }

        bool hasDates = DateColumn.MayExist(log, layout);
        return named is null && DigitPattern.OfClock(cells, layout.Name, hasDates) is { } clock
                ? new() { Digits = clock, Dates = DateColumn.For(log, layout) }
            : hasDates && log.Options.Date is not null
                ? new() { DayUnit = unitSeconds.Value * Timestamp.Second, Dates = DateColumn.For(log, layout) }
            : null;
    }
}
