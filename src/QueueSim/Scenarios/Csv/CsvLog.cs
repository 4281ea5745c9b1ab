using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A table as people save it. Each column is read in a pass of its own, and only its values are kept. A column goes by
/// its name or its number from 1, or by null if it is the only one. A unit is a length in seconds; null if there is
/// none.
/// </summary>
internal sealed class CsvLog
{
    private const int RowsSampled = 300;

    private readonly HeadRows[] readings;
    private readonly List<string> notes,
        warnings;
    private readonly Dictionary<(char, int, int), List<string[]>> samples = [];

    private CsvLog(CsvSource source, CsvOptions options, CsvLog? whole = null)
    {
        (Source, Options) = (source, options);
        (readings, notes, warnings) = whole is null
            ? (CsvLayout.Readings(source), [], [])
            : (whole.readings, whole.notes, whole.warnings);
        Times = new TimeReader(this);
    }

    public CsvSource Source { get; }

    public CsvOptions Options { get; }

    public TimeReader Times { get; }

    /// <summary>The full path.</summary>
    public string Path => System.IO.Path.GetFullPath(Source.Name);

    /// <summary>Whether another program could read it too, which a pipe does not allow.</summary>
    public bool IsOnDisk => Source.IsOnDisk;

    /// <summary>What was made of the columns read so far, where a user might have expected otherwise.</summary>
    public IEnumerable<string> Notes => notes.Distinct();

    /// <summary>What may have been read otherwise than it was meant. Each names the file.</summary>
    public IEnumerable<string> Warnings => warnings.Distinct();

    public static CsvLog Open(string path, CsvOptions? options = null) =>
        new(new CsvSource(path, options?.Sheet, mayRead: options?.MayRead), options ?? new CsvOptions());

    /// <summary>The same file, read in another way. Both add to the same notes and warnings.</summary>
    public CsvLog With(CsvOptions options) => new(Source, options, this);

    /// <summary>Only some of this log's rows. The others' cells are not looked at.</summary>
    public CsvLog Only(bool[] rows)
    {
        int next = 0;
        return With(Options with { Rows = Options.Rows?.Select(kept => kept && rows[next++]).ToArray() ?? rows });
    }

    public CsvLayout Find(string? column) => CsvLayout.Find(Source, readings, column);

    public bool HasColumn(string name) => readings.Any(reading => reading.HeaderWith(name) >= 0);

    public CsvCursor Cursor(CsvLayout layout) => new(this, layout);

    /// <summary>The column's name as the header spells it.</summary>
    public string NameOf(string? column) => Find(column).Name;

    /// <summary>Whether a column holds plain numbers, and not timestamps or h:mm:ss.</summary>
    public bool HoldsNumbers(string? column) =>
        NumberCells.IsNumber(Cells(Find(column)).FirstOrDefault(cell => !CsvText.IsEmpty(cell)));

    /// <summary>Whether a column of instants holds numbers that stand as they are.</summary>
    public bool HoldsPlainTimes(string? column) => TimeSpelling.Of(this, Find(column), 1) is null or { DayUnit: > 0 };

    /// <summary>
    /// The unit of time that a column's name gives its plain numbers; null if it gives none, or they are not plain.
    /// </summary>
    public string? UnitOf(string? column) =>
        CsvText.UnitIn(NameOf(column)) is { } unit && HoldsNumbers(column) && HoldsPlainTimes(column) ? unit : null;

    /// <summary>A column of numbers, in the file's order.</summary>
    public Spool<double> Numbers(string? column) => Numbers(Find(column));

    /// <param name="layout">The column.</param>
    /// <param name="ifNegative">The complaint about a negative number; null if one is allowed.</param>
    /// <param name="cure">For a cell that is no number, where its row must stay.</param>
    public Spool<double> Numbers(CsvLayout layout, string? ifNegative = null, string? cure = null)
    {
        using var cursor = Cursor(layout);
        var cells = new NumberCells(cursor);
        while (cursor.MoveNext())
        {
            if (!cells.TryAdd(out double value))
            {
                throw cursor.Bad($"is not a number. {cure ?? "Correct it, or delete the row."}");
            }

            if (value < 0 && ifNegative is not null)
            {
                throw cursor.Bad(ifNegative);
            }
        }

        return cells.Finish();
    }

    /// <summary>
    /// A column of lengths of time, in the file's order: numbers as they stand, and h:mm:ss in the unit.
    /// </summary>
    public Spool<double> Durations(string? column, double? unitSeconds) =>
        DurationCells.Read(this, Find(column), unitSeconds);

    /// <inheritdoc cref="TimeReader.Arrivals"/>
    public ArrivalColumn Arrivals(string? column, double? unitSeconds, ClockStart? start = null) =>
        Times.Arrivals(Find(column), unitSeconds, start);

    /// <inheritdoc cref="TimeReader.Between(CsvLayout, CsvLayout, double)"/>
    public double[] Between(string from, string to, double unitSeconds) =>
        Times.Between(Find(from), Find(to), unitSeconds);

    /// <summary>For each row, whether its cell in a column passes a test.</summary>
    public bool[] Test(CsvLayout layout, Func<ReadOnlySpan<char>, bool> test)
    {
        using var cursor = Cursor(layout);
        List<bool> results = [];
        while (cursor.MoveNext())
        {
            results.Add(test(cursor.Cell));
        }

        return [.. results];
    }

    /// <summary>A column's cells in the first rows, from which its kind is told.</summary>
    public string[] Cells(CsvLayout layout) => [.. FirstRows(layout).Select(row => row[layout.Index])];

    public IReadOnlyList<string[]> FirstRows(CsvLayout layout)
    {
        var table = (layout.Separator, layout.Gap, layout.LinesAbove);
        if (!samples.TryGetValue(table, out var rows))
        {
            samples[table] = rows = [];
            using var cursor = Cursor(layout);
            while (rows.Count < RowsSampled && cursor.TryMoveNext())
            {
                rows.Add([.. layout.Names.Select((_, column) => cursor[column].ToString())]);
            }
        }

        return rows;
    }

    /// <summary>A column's different cells that are not empty, as far as so many.</summary>
    public HashSet<string> Distinct(CsvLayout layout, int most)
    {
        HashSet<string> cells = [];
        var lookup = cells.GetAlternateLookup<ReadOnlySpan<char>>();
        using var cursor = Cursor(layout);
        while (cells.Count < most && cursor.TryMoveNext())
        {
            _ = !CsvText.IsEmpty(cursor.Cell) && lookup.Add(cursor.Cell);
        }

        return cells;
    }

    public void Note(string note) => notes.Add(note);

    public void Warn(string doubt) => Warn(Source.Refusal(doubt));

    /// <summary>Turns what could have been a refusal into a warning.</summary>
    public void Warn(InputException doubt) => warnings.Add(doubt.Message);

    /// <summary>Refuses a row, by its index. Lines are not kept for every row, so it is looked up again.</summary>
    public InputException BadRow(CsvLayout layout, int row, string complaint)
    {
        using var cursor = CursorAt(layout, row);
        return cursor.Bad(complaint);
    }

    public string CellAt(CsvLayout layout, int row)
    {
        using var cursor = CursorAt(layout, row);
        return cursor.Cell.ToString();
    }

    private CsvCursor CursorAt(CsvLayout layout, int row)
    {
        var cursor = Cursor(layout);
        for (int i = 0; i <= row; i++)
        {
            cursor.MoveNext();
        }

        return cursor;
    }
}
