using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using QueueSim.Scenarios;
using QueueSim.Scenarios.Csv;

namespace QueueSim.Studies.Fitting;

/// <summary>A log that is a report, with the number of arrivals and their mean service time in each interval.</summary>
internal sealed class IntervalCounts
{
    // Enough for the calendar to find the opening hours from them, as it does from arrivals.
    private const int MarkersInAnInterval = 20;
    private const int MostIntervals = 500_000;

    // Reports skip their nights and their empty intervals, and a few rows are evenly spaced by chance.
    private const double LeastShareOfEvenGaps = 0.7;
    private const int FewestEvenRows = 4;

    // The counts of a day rise and fall smoothly. Ages and room numbers do not.
    private const double LeastCorrelationOfCounts = 0.5;
    private const int FewestToCorrelate = 12;

    // The only spare column of evenly spaced rows is suspect whatever it is called, unless it may number a few rooms.
    private const int LeastPeakOfCounts = 10;

    private static readonly string[] CountWords = (
        "count counts calls offered volume arrivals contacts requests customers visits visitors received answered "
        + "handled total n qty quantity orders tickets chats hits anzahl anrufe appels llamadas"
    ).Split(' ');

    private static readonly string[] OtherWords = (
        "id no nr number ref code patient customer client room age " + "year day week duration length price amount"
    ).Split(' ');

    public IntervalCounts(CsvLog log, FitOptions options, string timeUnit)
    {
        var report = new CountReport(log, options.Count, options.Arrival, rows =>
            rows.Numbers(rows.Find(options.Count), ifNegative: "is negative, as no count is. Correct it.").ToArray()
        );
        if (!report.HasLabels || report.Step == 0 || report.Counts.Length > MostIntervals)
        {
            throw log.Source.Refusal(
                $"A report needs from 2 to {MostIntervals:N0} rows, and a column that says when each begins. "
                    + "Name that with --arrival."
            );
        }

        double unit = report.HasClock ? Units.SecondsIn(timeUnit) * Timestamp.Second : CountReport.Fineness;
        long first = report.HasClock ? report.Starts[0] : 0;
        (Step, Starts) = (report.Step / unit, Array.ConvertAll(report.Starts, start => (start - first) / unit));
        var clock = DateTime.UnixEpoch.AddTicks(first / 100);
        Start = report.HasClock
            ? new(TimeOnly.FromDateTime(clock), report.KnowsDate ? DateOnly.FromDateTime(clock) : null)
            : options.Start;
        Counts = report.Counts;
        Total = Counts.Sum() is >= 1 and <= int.MaxValue and var total
            ? (long)total
            : throw log.Source.Refusal($"The counts must come to between 1 and {int.MaxValue:N0}. Check the column.");
        Check(report, options, Units.SecondsIn(timeUnit));
        if (options.Service is not null)
        {
            bool[] hasArrivals = [.. report.Rows.Numbers(options.Count).Select(count => count > 0)];
            Means = report.InTimeOrder(new DurationReader(options, timeUnit).Services(report.Rows, hasArrivals, []));
        }
    }

    public double Step { get; }

    public double[] Starts { get; }

    public double[] Counts { get; }

    /// <summary>The mean service times; NaN where nobody came.</summary>
    public double[]? Means { get; }

    public long Total { get; }

    public ClockStart? Start { get; }

    /// <summary>Refuses evenly spaced rows beside a column of counts, which would pass for one caller each.</summary>
    public static void RefuseIfLikeOne(CsvLog log, FitOptions options, double[] times, double second)
    {
        double[] gaps =
        [
            .. times
                .Zip(times.Skip(1), (from, to) => Math.Round((to - from) / second, 3))
                .Take(Significance.MostValues)
                .Where(gap => gap > 0),
        ];
        if (
            gaps.Length < FewestEvenRows - 1
            || gaps.CountBy(gap => gap).Max(each => each.Value) < LeastShareOfEvenGaps * gaps.Length
        )
        {
            return;
        }

        var table = log.Find(options.Arrival);
        var used = options
            .Columns.Where(column => log.HasColumn(column) || int.TryParse(column, out _))
            .Select(column => log.Find(column).Index);
        var others = Enumerable
            .Range(0, table.Names.Length)
            .Except([table.Index, .. used])
            .Select(index => table with { Index = index })
            .ToList();
        var counts = others.FirstOrDefault(column =>
            LooksLikeCounts(log.Cells(column), column.Name, isAlone: others.Count == 1)
        );
        if (counts is not null)
        {
            throw log.Source.Refusal(
                $"The rows are evenly spaced, and column {CsvText.Show(counts.Name)} looks like "
                    + "counts, so this seems to "
                    + "be a report with a row for each interval. If it is, add "
                    + $"{log.Options.Spell("count", counts.Name)}. "
                    + "If each row is one customer, add --model renewal or --model trace."
            );
        }
    }

    /// <summary>Evenly spread times in each interval that had arrivals.</summary>
    public double[] Markers() =>
        [
            .. Starts
                .Where((_, row) => Counts[row] > 0)
                .SelectMany(start =>
                    Enumerable.Range(0, MarkersInAnInterval).Select(i => start + Step * (i + 0.5) / MarkersInAnInterval)
                ),
        ];

    public int CountIn(Cell cell) =>
        Sorted.CountUpTo(Starts, (cell.From + cell.To) / 2) - 1 is >= 0 and int row && cell.Count > 0
            ? (int)Math.Round(Counts[row])
            : 0;

    private static bool LooksLikeCounts(string[] cells, string name, bool isAlone)
    {
        string[] words = [.. CsvText.WordsIn(name)];
        double[] values =
        [
            .. cells
                .Where(cell => !CsvText.IsEmpty(cell))
                .Select(cell =>
                    long.TryParse(string.Concat(cell.Where(c => c is not (',' or ' '))), out long count) ? count : -1.0
                ),
        ];
        if (values.Length == 0 || values.Min() < 0 || values.Max() <= 1 || CsvText.UnitIn(name) is not null)
        {
            return false;
        }

        bool runsOneWay = values.Order().SequenceEqual(values) || values.OrderDescending().SequenceEqual(values);
        return words.Any(CountWords.Contains)
            ? !words.Contains("id")
            : !words.Any(OtherWords.Contains)
                && !runsOneWay
                && (
                    isAlone
                        ? values.Max() >= LeastPeakOfCounts
                        : values.Length >= FewestToCorrelate
                            && Significance.LagOne(values) >= LeastCorrelationOfCounts
                            && values.Distinct().Count() >= FewestToCorrelate / 2
                );
    }

    private void Check(CountReport report, FitOptions options, double unitSeconds)
    {
        double seconds = Step * unitSeconds;
        if (seconds > TimeSpan.SecondsPerDay * (1 + 1e-9))
        {
            throw report.Bad(1, "is more than a day after the row before it. Export a report with shorter intervals.");
        }

        if (options.Step is { } given && Math.Abs(given.TotalSeconds - seconds) > 1e-6 * seconds)
        {
            throw report.Bad(
                1,
                $"is in a report of {seconds / 60:0.###} min intervals. Give that as --interval, or none."
            );
        }

        if (!report.HasClock && options.TimeUnit is null)
        {
            throw report.Bad(
                0,
                "is a plain number, and its unit decides the rates. Give --time-unit, as in --time-unit h."
            );
        }

        if (Array.FindIndex(Counts, count => !double.IsInteger(count)) is >= 0 and int row)
        {
            throw report.Bad(row, "has a count that is not a whole number. Name a column of counts, not of means.");
        }
    }
}
