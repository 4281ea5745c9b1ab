using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>Lays a report's rows on a scenario's clock: a mean count for each interval from time 0.</summary>
internal sealed class ReportSteps(CountReport report)
{
    // Each is a step of the rate, and a mistyped date must not make millions of them.
    private const int MostEmptyIntervals = 1_000_000;

    // From this length on, intervals are months, which differ.
    private const long ShortestMonth = 28 * Day;

    /// <param name="interval">The scenario's interval in nanoseconds; null if it has no unit.</param>
    /// <param name="period">The intervals in its period, if it has one.</param>
    /// <param name="start">Its clock at time 0, if that is given.</param>
    public double[] Counts(double? interval, double? period, Model.ClockStart? start)
    {
        long step = report.Step;
        if (step == 0 || step >= ShortestMonth)
        {
            return Folded([.. report.Counts.Select(count => (double?)count)], period);
        }

        if (report.HasClock && Math.Abs(step - interval ?? 0) > 1e-6 * step)
        {
            throw report.Bad(
                1
                    + report
                        .Starts.Zip(report.Starts.Skip(1))
                        .TakeWhile(pair => pair.Second - pair.First != step)
                        .Count(),
                $"is {(double)step / Second / 60:0.###} min after the row before it, but the scenario's interval is "
                    + $"{interval / Second / 60:0.###} min. Make the interval that of the report."
            );
        }

        long origin = Origin(start);
        var (slots, day) = (
            Lay(origin),
            report.HasClock && Day % step == 0 ? (int)Math.Min(Day / step, int.MaxValue) : 0
        );
        bool isByTheClock = period is null || day == 0 || Math.Abs(Math.IEEERemainder(period.Value, day)) < 1e-6;
        var hours = day > 1 && slots.Length > day ? OpeningHours(slots, day) : (First: 0, Length: int.MaxValue);
        WarnOfGaps(origin, day, hours);
        if (hours.Length >= day)
        {
            return Folded(Filled(slots), period);
        }

        // A day with no rows was closed, and is no part of the usual day's mean.
        var days = Filled(slots)
            .Index()
            .GroupBy(slot => (slot.Index - hours.First + day) / day, slot => slot)
            .Select(each => (Slots: each.ToList(), IsOpen: each.Any(slot => slots[slot.Index] is not null)));
        if (isByTheClock)
        {
            return Folded(
                [
                    .. days.SelectMany(each =>
                        each.Slots.Select(slot => each.IsOpen || period is null ? slot.Item : null)
                    ),
                ],
                period
            );
        }

        // The period leaves out the nights, so the opening hours follow on from each other.
        int length = period > hours.Length && period < 2 * hours.Length ? (int)Math.Round(period.Value) : hours.Length;
        IEnumerable<double?> OpenSlots(int anySlot) =>
            Enumerable
                .Range((anySlot - hours.First + day) / day * day + hours.First - day, length)
                .Select(slot => slot >= 0 && slot < slots.Length ? slots[slot] ?? 0 : (double?)null);
        return Folded([.. days.Where(each => each.IsOpen).SelectMany(each => OpenSlots(each.Slots[0].Index))], period);
    }

    private static double?[] Filled(double?[] slots) => Array.ConvertAll(slots, count => (double?)(count ?? 0));

    /// <summary>The mean of each interval over the periods in which it was seen.</summary>
    private static double[] Folded(double?[] slots, double? period)
    {
        if (!(period < slots.Length * (1 - 1e-9)))
        {
            return Array.ConvertAll(slots, count => count ?? 0);
        }

        int whole = (int)Math.Round(period.Value);
        return whole == 0 || Math.Abs(period.Value - whole) > 1e-9 * period
            ? throw new Model.InputException(
                "the file covers more than one period, so the period must be a whole number of intervals; "
                    + "change one of them."
            )
            :
            [
                .. slots
                    .Index()
                    .GroupBy(slot => slot.Index % whole, slot => slot.Item)
                    .Select(each => each.Average() ?? 0),
            ];
    }

    /// <summary>The day less its longest stretch in which no day has a row.</summary>
    private static (int First, int Length) OpeningHours(double?[] slots, int day)
    {
        int[] used =
        [
            .. slots.Index().Where(slot => slot.Item is not null).Select(slot => slot.Index % day).Distinct().Order(),
        ];
        var (last, first) = used.Zip([.. used[1..], used[0] + day]).MaxBy(pair => pair.Second - pair.First);
        return (first % day, day - (first - last - 1));
    }

    private long Origin(Model.ClockStart? start)
    {
        long first = report.Starts[0];
        if (start is null || !report.HasClock || report.Step >= Day)
        {
            return first;
        }

        long midnight =
            report.KnowsDate && start.Date is { Year: >= 1899 and <= 2180 } date
                ? MidnightOf(date)
                : FloorTo(first, Day);
        long origin = midnight + start.Time.Ticks * 100;
        if ((first - origin) % report.Step != 0 || origin > report.Starts[^1])
        {
            throw report.Bad(
                0,
                "begins the report, and no interval of it begins at the scenario's start. Change start."
            );
        }

        if (origin != first)
        {
            report.Rows.Warn(
                report.Bad(
                    0,
                    first > origin
                        ? "is after the scenario's start, so nobody comes until then. Rows go by their beginnings."
                        : "is before the scenario's start, so the rows until then are left out."
                )
            );
        }

        return origin;
    }

    /// <summary>The count of each interval from the origin on; null where the report has no row.</summary>
    private double?[] Lay(long origin)
    {
        long length = (report.Starts[^1] - origin) / report.Step + 1;
        var slots =
            length - report.Starts.Length <= MostEmptyIntervals
                ? new double?[length]
                : throw report.Bad(
                    report.Starts.Length - 1,
                    $"leaves more than the limit of {MostEmptyIntervals:N0} intervals with no row. Check the dates."
                );
        foreach (var (begins, count) in report.Starts.Zip(report.Counts).Where(row => row.First >= origin))
        {
            slots[(begins - origin) / report.Step] = count;
        }

        return slots;
    }

    // A night is no gap, and neither is the time before a day's first row or after its last.
    private void WarnOfGaps(long origin, int day, (int First, int Length) hours)
    {
        long DayOf(long begins) => hours.Length < day ? ((begins - origin) / report.Step - hours.First + day) / day : 0;
        int[] after =
        [
            .. Enumerable
                .Range(1, report.Starts.Length - 1)
                .Where(row =>
                    report.Starts[row] - report.Starts[row - 1] > report.Step
                    && DayOf(report.Starts[row]) == DayOf(report.Starts[row - 1])
                ),
        ];
        if (after.Length > 0)
        {
            report.Rows.Warn(
                report.Bad(
                    after[0],
                    $"follows a gap{(after.Length > 1 ? $", one of {after.Length:N0}" : "")}. "
                        + "An interval with no row is taken to have had no arrivals."
                )
            );
        }
    }
}
