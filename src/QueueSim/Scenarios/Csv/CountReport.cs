using QueueSim.Model;
using static QueueSim.Scenarios.Csv.Timestamp;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A table with a row for each interval. Its rows go by their times, and those of totals are passed over.
/// </summary>
internal sealed class CountReport
{
    /// <summary>Where plain numbers label the rows, the starts are so many times those.</summary>
    public const double Fineness = 1e6;

    private static readonly string[] LabelWords = "hour hr interval time start period minute slot from".Split(' ');

    private readonly CsvLog log;
    private readonly CsvLayout? labels;
    private readonly int[] order;

    /// <param name="whole">The file.</param>
    /// <param name="column">The counts, or any column of them if they are a sum.</param>
    /// <param name="times">The column of the intervals' beginnings. With none, it is looked for.</param>
    /// <param name="read">Reads the counts from some of the file's rows.</param>
    public CountReport(CsvLog whole, string? column, string? times, Func<CsvLog, double[]> read)
    {
        var layout = whole.Find(column);
        log = whole.With(whole.Options with { AllowsTotals = true });
        (labels, var spelling) = FindLabels(layout, times);
        if (labels is not null)
        {
            log = WithoutTotals(labels, spelling, read);
        }

        double[] counts = read(labels is null ? whole : log);
        long[] starts = labels is null ? [.. counts.Select((_, row) => (long)row)] : ReadStarts(labels, spelling);
        order = [.. Enumerable.Range(0, starts.Length).OrderBy(row => starts[row])];
        (Counts, Starts) = (InTimeOrder(counts), Array.ConvertAll(order, row => starts[row]));
        if (
            labels is null
            && counts is [_, _, _, _, > 0] or [_, _, _, _, _, .., > 0]
            && counts[^1] == counts[..^1].Sum()
        )
        {
            throw whole.BadRow(
                layout,
                counts.Length - 1,
                "is the sum of the rows above it. If it is a total, delete it."
            );
        }

        Step = FindStep();
    }

    public double[] Counts { get; }

    /// <summary>
    /// When each interval begins, rising: in nanoseconds if the report has a clock, or else in any unit.
    /// </summary>
    public long[] Starts { get; }

    /// <summary>The usual time from one row to the next; 0 if there is one row.</summary>
    public long Step { get; }

    /// <summary>Whether a column says which interval a row is. Otherwise they follow each other.</summary>
    public bool HasLabels => labels is not null;

    public bool HasClock { get; private set; }

    /// <summary>Whether the starts count from 1970, and not from some midnight.</summary>
    public bool KnowsDate { get; private set; }

    /// <summary>The rows that are intervals, in the file's order.</summary>
    public CsvLog Rows => log;

    public double[] InTimeOrder(double[] column) => Array.ConvertAll(order, row => column[row]);

    /// <summary>Refuses an interval, by its index in order of time.</summary>
    public InputException Bad(int interval, string complaint) => log.BadRow(labels!, order[interval], complaint);

    private static long Usual(IEnumerable<long> steps) =>
        steps.CountBy(step => step).OrderBy(each => (-each.Value, each.Key)).FirstOrDefault().Key;

    private static Timestamp? Read(ReadOnlySpan<char> cell, TimeSpelling spelling)
    {
        if (spelling.EpochUnit > 0)
        {
            return InstantCells.EpochUnitOf(cell) > 0 ? new(1970, 1, 1, needsOrder: false, 0) : null;
        }

        cell = spelling.IsRange ? TimeRange.Beginning(cell) : cell;
        return spelling.Digits?.TryRead(cell, out var stamp) ?? TryParse(cell, out stamp) ? stamp : null;
    }

    private static TimeSpelling? SpellingOf(string[] cells, string name)
    {
        string[] digits = [.. cells.Where(cell => cell.Length > 0 && cell.All(char.IsAsciiDigit))];
        var pattern = DigitPattern.OfStamps(digits) ?? ClockInDigits(digits, name);
        var spelling = new TimeSpelling
        {
            IsRange = TimeRange.Fills(cells),
            Digits = pattern,
            EpochUnit = pattern is null ? InstantCells.EpochUnitOf(digits.FirstOrDefault()) : 0,
        };
        return 2 * cells.Count(cell => Read(cell, spelling) is not null) > cells.Length ? spelling : null;
    }

    // 900, 930, 1000 is a clock: as numbers they would not be evenly spaced.
    private static DigitPattern? ClockInDigits(string[] cells, string name) =>
        cells.Length > 0 && CsvText.WordsIn(name).Any(LabelWords.Contains)
            ? DigitPattern.OfClock(
                [.. cells.Select(cell => cell.PadLeft(4, '0'))],
                cells.Any(cell => cell.Length > 2)
                && cells.Any(cell => cell[^2..] is "00" && cell.Length > 2)
                && cells.All(cell => cell.Length < 2 || cell[^2] < '6')
                    ? "hhmm"
                    : name,
                hasDates: false
            )
            : null;

    /// <summary>The column that says which interval a row is; with no spelling, it numbers them.</summary>
    private (CsvLayout?, TimeSpelling?) FindLabels(CsvLayout counts, string? named)
    {
        if (named is not null)
        {
            var column = counts.At(named, log.Source);
            return (column, SpellingOf(log.Cells(column), column.Name));
        }

        var others = counts
            .Names.Select((_, index) => counts with { Index = index })
            .Where(column => column.Index != counts.Index)
            .Select(column => (Column: column, Spelling: SpellingOf(log.Cells(column), column.Name)))
            .ToList();
        long[] Clock((CsvLayout Column, TimeSpelling? Spelling) each) =>
            [
                .. log.Cells(each.Column)
                    .Select(cell => Read(cell, each.Spelling!)?.Time)
                    .OfType<long>()
                    .Distinct()
                    .Order(),
            ];

        // Mean handling times look like times of day, but stand to the right and are not evenly spaced.
        bool IsEven(long[] times) =>
            times.Zip(times.Skip(1), (from, to) => to - from).ToList() is var steps
            && Usual(steps) is var usual
            && steps.Count(step => step == usual) >= Math.Max(2, steps.Count / 2.0);
        var timed = others.FindAll(each =>
            each.Spelling is not null && (each.Column.Index < counts.Index || Clock(each) is [0] || IsEven(Clock(each)))
        );
        return timed.Count > 0
            ? timed.OrderByDescending(each => Clock(each).Length > 1).First()
            : others.Find(each =>
                CsvText.WordsIn(each.Column.Name).FirstOrDefault() is { } word
                && LabelWords.Contains(word)
                && log.Cells(each.Column) is var cells
                && 2 * cells.Count(cell => int.TryParse(cell, out _)) > cells.Length
                && each.Column.Index < counts.Index
            );
    }

    /// <summary>A row with no time of its own is a total if its label says so, or if it adds up.</summary>
    private CsvLog WithoutTotals(CsvLayout column, TimeSpelling? spelling, Func<CsvLog, double[]> read)
    {
        bool[] isTimed = log.Test(column, cell =>
            spelling is null ? NumberCells.IsNumber(cell) : Read(cell, spelling) is not null
        );
        if (spelling is { IsRange: true })
        {
            // A total's range is longer than the rest.
            var lengths = log.Cells(column).Select(cell => TimeRange.LengthOf(cell)).OfType<long>();
            long usual = Usual(lengths);
            isTimed =
            [
                .. isTimed.Zip(log.Test(column, cell => TimeRange.LengthOf(cell) > usual * 3 / 2), (timed, isLong) =>
                    timed && !isLong
                ),
            ];
        }

        if (Array.TrueForAll(isTimed, timed => timed))
        {
            return log;
        }

        bool[] isLabelled = log.Test(column, IsTotal),
            isLabelledInFront = log.Test(column with { Index = 0 }, IsTotal);
        bool[] counted = [.. isTimed.Select((timed, row) => timed || !(isLabelled[row] || isLabelledInFront[row]))];
        var (values, next) = (read(log.Only(counted)), 0);
        double[] counts = [.. counted.Select(isRead => isRead ? values[next++] : 0)];
        double Sum(IEnumerable<int> rows) => rows.Where(row => isTimed[row]).Sum(row => counts[row]);
        double all = Sum(Enumerable.Range(0, counts.Length));
        foreach (int row in Enumerable.Range(0, counts.Length).Where(row => counted[row] && !isTimed[row]))
        {
            double above = Sum(Enumerable.Range(1, row).Select(back => row - back).TakeWhile(other => isTimed[other])),
                below = Sum(Enumerable.Range(row + 1, counts.Length - row - 1).TakeWhile(other => isTimed[other]));
            if (counts[row] != all && counts[row] != above && counts[row] != below)
            {
                throw log.BadRow(
                    column,
                    row,
                    "is not a time, and its row is not a total. Correct it, or delete the row."
                );
            }
        }

        int totals = isTimed.Count(timed => !timed);
        log.Note($"{totals:N0} {(totals == 1 ? "row of totals is" : "rows of totals are")} passed over.");
        return totals < isTimed.Length ? log.Only(isTimed) : throw log.BadRow(column, 0, "is not a time. Correct it.");
    }

    private static bool IsTotal(ReadOnlySpan<char> label) =>
        CsvCursor.IsSummary(label) || label.Contains("total", StringComparison.OrdinalIgnoreCase);

    private long[] ReadStarts(CsvLayout column, TimeSpelling? spelling)
    {
        if (spelling is null)
        {
            // Numbered rows that start over are the periods in turn.
            long[] numbers = [.. log.Numbers(column).Select(number => (long)Math.Round(number * Fineness))];
            long step = Usual(numbers.Zip(numbers.Skip(1), (from, to) => Math.Abs(to - from)).Where(gap => gap > 0));
            return InRounds(numbers, numbers.Max() - numbers.Min() + step);
        }

        bool lacksDate = Read(log.Cells(column)[0], spelling) is { HasDate: false };
        var cells = log.Times.Instants(
            column,
            spelling with
            {
                Dates = lacksDate ? DateColumn.For(log, column) : null,
            }
        );
        (HasClock, KnowsDate) = (true, cells.KnowsDate);
        long[] starts = [.. cells.Values.Select(instant => instant + cells.Offset)];
        return cells.HasDates ? starts : InRounds(starts, Day);
    }

    /// <summary>Adds a round's length each time that labels which mostly rise, or mostly fall, start over.</summary>
    private static long[] InRounds(long[] labels, long length)
    {
        int[] signs = [.. labels.Zip(labels.Skip(1), (from, to) => Math.Sign(to - from))];
        int direction = signs.Sum() >= 0 ? 1 : -1;
        bool passesEnd = labels
            .Zip(labels.Skip(1))
            .Any(pair => direction * (pair.First - pair.Second) > length / 4 * 3);
        if (
            labels.Distinct().Count() == labels.Length
            && !(length == Day && passesEnd && signs.Count(sign => sign == -direction) == 1)
        )
        {
            return labels;
        }

        long round = 0;
        return
        [
            .. labels.Select(
                (label, row) => label + (round += row > 0 && signs[row - 1] == -direction ? direction * length : 0)
            ),
        ];
    }

    private long FindStep()
    {
        long[] steps = [.. Starts.Zip(Starts.Skip(1), (from, to) => to - from)];
        if (Array.IndexOf(steps, 0) is >= 0 and int twice)
        {
            throw Bad(
                twice + 1,
                "is the time of another row too. If the rows are of several queues, pick one with "
                    + $"{log.Options.Spell("where", "COLUMN=VALUE")}; if this is a total, delete it."
            );
        }

        long usual = Usual(steps);
        return Array.FindIndex(steps, step => step % usual != 0) is >= 0 and int odd && !AreMonths(steps)
            ? throw Bad(odd + 1, "is not a whole number of intervals after the row before it. Correct it.")
            : usual;
    }

    private static bool AreMonths(long[] steps) => Array.TrueForAll(steps, step => step is >= 28 * Day and <= 31 * Day);
}
