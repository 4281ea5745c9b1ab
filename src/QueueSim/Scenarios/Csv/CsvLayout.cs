using System.Globalization;
using nietras.SeparatedValues;

namespace QueueSim.Scenarios.Csv;

/// <summary>Where a column lies in a log.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="Gap">In columns that are lined up, the fewest spaces between two cells; otherwise 0.</param>
/// <param name="LinesAbove">The lines before the first row of data.</param>
/// <param name="Names">The columns' names; their numbers if there is no header.</param>
/// <param name="Index">The column that was asked for.</param>
internal sealed record CsvLayout(char Separator, int Gap, int LinesAbove, string[] Names, int Index)
{
    private const string Separators = ",;\t|";

    public string Name => Names[Index];

    public bool HasHeader { get; private init; }

    /// <summary>The ways in which a log's first lines might be cut.</summary>
    public static HeadRows[] Readings(CsvSource source) =>
        source.Head.Count > 0
        && source.Head[0].TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var given, ..]
        && (Separators + " ~^").Contains(given)
            ? [new(source.Head, given)]
        : AlignedText.Fits(source.Head, Separators) ? [new(source.Head, '\t', gap: 2), new(source.Head, '\t', gap: 1)]
        : [.. Separators.Select(separator => new HeadRows(source.Head, separator))];

    /// <summary>Finds a column by its name or its number from 1; with neither, the only one.</summary>
    public static CsvLayout Find(CsvSource source, HeadRows[] readings, string? column)
    {
        if (column is not null && Best(readings, reading => reading.HeaderWith(column)) is var (named, header))
        {
            return Of(named, header, hasHeader: true).At(column, source);
        }

        var (table, top) = Best(readings, reading => reading.Top())
            ?? throw source.Refusal("The file is empty. It needs a header, and rows below it.");
        string[] cells = table.Rows[top];
        var layout = Of(table, top, hasHeader: !cells.Any(CsvText.IsValue));
        return column is not null ? layout.At(column, source)
            : cells.Count(cell => cell.Length > 0) == 1
                ? layout with
                {
                    Index = Array.FindIndex(cells, cell => cell.Length > 0),
                }
            : throw layout.Unknown("The file has several columns; say which to read.", source);
    }

    public static SepReaderOptions ReaderOptions(char separator) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    public static int[] Matches(string[] names, string column)
    {
        int[] Where(Func<string, bool> test) =>
            [.. Enumerable.Range(0, names.Length).Where(i => names[i].Length > 0 && test(names[i]))];
        string folded = CsvText.Fold(column);
        int[] exact = Where(name => name == column.Trim() && !CsvText.IsValue(name));
        return exact.Length > 0 || !folded.Any(char.IsLetter) ? exact : Where(name => CsvText.Fold(name) == folded);
    }

    /// <summary>Another column of the same table, by its name or its number from 1.</summary>
    public CsvLayout At(string column, CsvSource source) =>
        Matches(Names, column) switch
        {
            [var only] => this with { Index = only },
            [var first, var second, ..] => throw source.Refusal(
                $"Columns {first + 1} and {second + 1} are both called {CsvText.Show(column)}. "
                    + "Rename one, or give the column's number.",
                LinesAbove
            ),
            _ when int.TryParse(column, CultureInfo.InvariantCulture, out int number)
                    && number >= 1
                    && number <= Names.Length => this with
            {
                Index = number - 1,
            },
            _ => throw Unknown($"There is no column {CsvText.Show(column)}.", source),
        };

    private static CsvLayout Of(HeadRows table, int top, bool hasHeader) =>
        hasHeader
            ? new(table.Separator, table.Gap, table.LinesThrough(top), table.Rows[top], 0) { HasHeader = true }
            : new(
                table.Separator,
                table.Gap,
                top,
                [.. table.Rows[top].Select((_, i) => (i + 1).ToString(CultureInfo.InvariantCulture))],
                0
            );

    // The right separator is the one under which the rows fit their header; of several, the one that finds most
    // columns. Single spaces part cells only if wide gaps will not do.
    private static (HeadRows Reading, int Header)? Best(HeadRows[] readings, Func<HeadRows, int> headerOf) =>
        readings
            .Select(reading => (Reading: reading, Header: headerOf(reading)))
            .Where(found => found.Header >= 0)
            .OrderByDescending(found =>
                found.Reading.Rows[found.Header].Length > 1 && found.Reading.Agreement(found.Header) > 0.5
            )
            .ThenByDescending(found => found.Reading.Agreement(found.Header))
            .ThenByDescending(found => found.Reading.Gap == 2 && !HasJoinedValues(found.Reading))
            .ThenByDescending(found => found.Reading.Rows[found.Header].Length)
            .Select(found => ((HeadRows, int)?)found)
            .FirstOrDefault();

    private static bool HasJoinedValues(HeadRows reading) =>
        reading.Rows.Any(row =>
            row.Any(cell =>
                !Timestamp.TryParse(cell, out _) && cell.Split(' ') is [_, _, ..] parts && parts.All(CsvText.IsValue)
            )
        );

    private Model.InputException Unknown(string problem, CsvSource source) =>
        HasHeader
            ? source.Refusal($"{problem} The columns are {CsvText.List(Names)}.", LinesAbove)
            : source.Refusal(
                $"{problem} The file seems to have no header, so give the column's number, from 1 to {Names.Length}.",
                LinesAbove + 1
            );
}
