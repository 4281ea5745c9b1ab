using System.Globalization;
using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Rosters;

/// <summary>
/// The times in a file of needs. Needs are placed by their order alone, so times that say otherwise would give a
/// roster for the wrong hours.
/// </summary>
/// <param name="source">The file.</param>
/// <param name="names">Its columns.</param>
/// <param name="rows">Each interval's line and cells.</param>
internal sealed partial class NeedsClock(CsvSource source, string[] names, (long Line, string[] Cells)[] rows)
{
    private const double Rounding = 1e-4;

    // A header made of these words alone, such as Interval Start, names the rows' times. Handle Time does not.
    [GeneratedRegex("^(time|from|start|begin|clock|interval|hour|slot|period|date|stamp|ofday)+s?$")]
    private static partial Regex TimeName { get; }

    /// <summary>Gives a warning if the times cannot be held against the scenario's.</summary>
    /// <exception cref="InputException">The times are not those of the scenario's intervals.</exception>
    public Warning? Check(WallClock clock, double interval)
    {
        string[] folded = Array.ConvertAll(names, CsvText.Fold);
        int[] all = [.. Enumerable.Range(0, names.Length)];
        int days = Array.FindIndex(all, column =>
            (column == 0 || folded[column] is "day" or "date" or "weekday")
            && NeedsStamp.IsDay(Cells(column).First())
            && Cells(column).All(cell => cell == "" || NeedsStamp.IsDay(cell))
        );
        int[] named = Array.FindAll(all, column => column != days && TimeName.IsMatch(folded[column]));
        foreach (int column in named)
        {
            if (StampsIn(column, days) is { } stamps)
            {
                return Check(stamps, column, clock, interval);
            }
        }

        if (named.Length == 0 && StampsIn(0, days: -1) is { } unnamed)
        {
            // It may as well be a mean handling time.
            try
            {
                return Check(unnamed, 0, clock, interval);
            }
            catch (InputException doubt)
            {
                return new("needs-times", $"If the first column holds the rows' times: {doubt.Problems[0].Message}");
            }
        }

        return rows.Length == 1 || named.Length == 0 || named.Any(column => Counts(column, clock, interval))
            ? null
            : new(
                "needs-times",
                $"The column {CsvText.Show(names[named[0]])} was not understood as the times of these intervals. The "
                    + $"rows are taken in their order, one for each --interval from {clock.TimeOfDay(0)}. If that "
                    + "is wrong, change --interval or start. Times such as 09:30 are checked."
            );
    }

    private Warning? Check(NeedsStamp[] stamps, int column, WallClock clock, double interval)
    {
        CheckSteps(stamps, CsvText.Show(names[column]), clock, interval);
        return CheckStart(stamps[0], clock);
    }

    /// <summary>Null unless every row has a time. A day may be written only where it changes.</summary>
    private NeedsStamp[]? StampsIn(int column, int days)
    {
        string? day = null;
        NeedsStamp[] stamps =
        [
            .. rows.Select(row =>
                    NeedsStamp.In(
                        row.Cells[column].Trim(),
                        day = row.Cells.ElementAtOrDefault(days)?.Trim() is { Length: > 0 } own ? own : day
                    )
                )
                .OfType<NeedsStamp>(),
        ];

        // A column whose time stands still holds dates.
        return stamps.Length == rows.Length && stamps.DistinctBy(each => each.Stamp.Time).Count() > 1 ? stamps : null;
    }

    private IEnumerable<string> Cells(int column) => rows.Select(row => row.Cells[column].Trim());

    /// <summary>Whether a column numbers the rows, or gives their times as numbers: from 0, or from midnight.</summary>
    private bool Counts(int column, WallClock clock, double interval)
    {
        double[] values =
        [
            .. Cells(column)
                .Select(cell => Units.TryParseNumber(cell.Replace(',', '.'), out double x) ? x : double.NaN),
        ];
        bool Is(Func<int, double> expected, double step) =>
            values.Index().All(each => Math.Abs(each.Item - expected(each.Index)) <= Rounding * (step + each.Item));
        bool isClock = CsvText.Fold(names[column]) is "hour" or "clock";
        return (!isClock && (Is(row => row, 1) || Is(row => row + 1, 1) || Is(row => row * interval, interval)))
            || (
                clock.Unit is not null
                && ((string[])["s", "min", "h"]).Any(unit =>
                {
                    double day = Units.DayIn(unit)!.Value,
                        step = interval / clock.Day * day;
                    return (!isClock && Is(row => row * step, step))
                        || Is(row => clock.DaysAt(row * interval) % 1 * day, step);
                })
            );
    }

    private void CheckSteps(NeedsStamp[] stamps, string column, WallClock clock, double interval)
    {
        double step = clock.Unit is null
            ? stamps[1].Since(stamps[0]).Min()
            : interval * Units.NanosecondsIn(clock.Unit);
        for (int row = 1; row < stamps.Length; row++)
        {
            long[] steps = [.. stamps[row].Since(stamps[row - 1])];
            if (!steps.Any(own => Math.Abs(own - step) <= Timestamp.Second))
            {
                throw source.Refusal(
                    $"The time in column {column} is {Spelling.Show(steps.MinBy(Math.Abs) * 60.0 / Timestamp.Hour)} "
                        + "min after the one before, which is not --interval. Give a row for every interval, in "
                        + "order, with 0 where nobody is needed.",
                    rows[row].Line
                );
            }
        }
    }

    private Warning? CheckStart(NeedsStamp first, WallClock clock)
    {
        var time = new TimeOnly(first.Stamp.Time % Timestamp.Day / TimeSpan.NanosecondsPerTick);
        string begins = (clock with { Start = new(time) }).TimeOfDay(0);
        if (
            clock.Start?.Date is { } date
            && (
                first.Stamp.HasDate
                    ? !first.Dates.Contains(date)
                    : first.Weekday != date.DayOfWeek && first.Weekday is not null
            )
        )
        {
            string day = first.Weekday?.ToString()
                ?? first.Dates.Select(Show).FirstOrDefault("a date that does not exist");
            throw source.Refusal(
                $"The needs begin on {day}, but the scenario starts on {Show(date)}. "
                    + "Begin the rows there, or change the scenario's start.",
                rows[0].Line
            );
        }

        return begins == clock.TimeOfDay(0) ? null
            : clock.Start is null
                ? new(
                    "needs-start",
                    $"The needs begin at {begins}, but the scenario has no start, so the roster shows that time as "
                        + $"00:00. Add --set start={begins}."
                )
            : throw source.Refusal(
                $"The needs begin at {begins}, but the scenario starts at {clock.TimeOfDay(0)}. Begin the rows "
                    + $"there, with 0 where nobody is needed, or add --set start={begins}.",
                rows[0].Line
            );
    }

    private static string Show(DateOnly date) => date.ToString("dddd yyyy-MM-dd", CultureInfo.InvariantCulture);
}
