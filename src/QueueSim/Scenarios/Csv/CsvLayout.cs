using System.Globalization;
using nietras.SeparatedValues;

namespace QueueSim.Scenarios.Csv;

/// <summary>Where a column lies in a log.</summary>
/// <param name="Separator">What stands between cells.</param>
/// <param name="LinesAbove">The lines before the first row of data.</param>
/// <param name="Names">The columns' names; their numbers if there is no header.</param>
/// <param name="Index">The column that was asked for.</param>
/// <param name="FirstRow">The first row of data; empty if there is none.</param>
internal sealed record CsvLayout(char Separator, int LinesAbove, string[] Names, int Index, string[] FirstRow)
{
    private const string Separators = ",;\t|";
    private const int RowsCompared = 40;

    public string Name => Names[Index];

    /// <summary>Finds a column by its name or its number from 1; with neither, the only one.</summary>
    public static CsvLayout Find(CsvSource source, string? column)
    {
        var readings = SeparatorsOf(source)
            .Select(separator => new Reading(separator, [.. source.Head.Select(line => Split(line, separator))]))
            .ToList();
        if (column is not null && Best(readings, reading => reading.HeaderWith(column)) is var (named, header))
        {
            int[] matches = Matches(named.Rows[header], column);
            return matches.Length == 1
                ? named.Layout(header, hasHeader: true, matches[0])
                : throw source.Refusal(
                    $"Columns {matches[0] + 1} and {matches[1] + 1} are both called {CsvText.Show(column)}. "
                        + "Rename one, or give the column's number.",
                    header + 1
                );
        }

        var (table, top) = Best(readings, reading => reading.Top())
            ?? throw source.Refusal("The file is empty. It needs a header and a row for each customer.");
        string[] names = table.Rows[top];
        bool hasHeader = !names.Any(CsvText.IsValue);
        int number =
            column is null
                ? (names.Count(name => name.Length > 0) == 1 ? Array.FindIndex(names, name => name.Length > 0) + 1 : 0)
            : int.TryParse(column, CultureInfo.InvariantCulture, out int given) ? given
            : 0;
        if (number >= 1 && number <= names.Length)
        {
            return table.Layout(top, hasHeader, number - 1);
        }

        string problem = column is null
            ? "The file has several columns; say which to read."
            : $"There is no column {CsvText.Show(column)}.";
        string choice = hasHeader
            ? "The columns are "
                + $"{string.Join(", ", names.Where(name => name.Length > 0).Take(30).Select(name => CsvText.Show(name)))}."
            : $"The file seems to have no header, so give the column's number, from 1 to {names.Length}.";
        throw source.Refusal($"{problem} {choice}", top + 1);
    }

    public static SepReaderOptions ReaderOptions(char separator) =>
        new(new Sep(separator)) { HasHeader = false, DisableColCountCheck = true };

    private static string SeparatorsOf(CsvSource source) =>
        source.Head.Count > 0
        && source.Head[0].TrimStart('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var given, ..]
        && (Separators + " ~^").Contains(given)
            ? given.ToString()
            : Separators;

    // The right separator is the one under which the rows fit their header; of several, the one that finds most
    // columns.
    private static (Reading Reading, int Header)? Best(List<Reading> readings, Func<Reading, int> headerOf) =>
        readings
            .Select(reading => (Reading: reading, Header: headerOf(reading)))
            .Where(found => found.Header >= 0)
            .OrderByDescending(found =>
                found.Reading.Rows[found.Header].Length > 1 && found.Reading.Agreement(found.Header) > 0.5
            )
            .ThenByDescending(found => found.Reading.Agreement(found.Header))
            .ThenByDescending(found => found.Reading.Rows[found.Header].Length)
            .Select(found => ((Reading, int)?)found)
            .FirstOrDefault();

    private static int[] Matches(string[] names, string column)
    {
        int[] Where(Func<string, bool> test) =>
            [.. Enumerable.Range(0, names.Length).Where(i => names[i].Length > 0 && test(names[i]))];
        string folded = CsvText.Fold(column);
        int[] exact = Where(name => name == column.Trim() && !CsvText.IsValue(name));
        return exact.Length > 0 || !folded.Any(char.IsLetter) ? exact : Where(name => CsvText.Fold(name) == folded);
    }

    // An empty row has no cells.
    private static string[] Split(string line, char separator)
    {
        using var reader = ReaderOptions(separator).FromText(line);
        if (!reader.MoveNext())
        {
            return [];
        }

        var cells = new string[reader.Current.ColCount];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = CsvText.Bare(reader.Current[i].Span).ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
        }

        return cells.All(cell => cell.Length == 0) ? [] : cells;
    }

    /// <summary>The first lines, as one separator would cut them.</summary>
    private sealed record Reading(char Separator, string[][] Rows)
    {
        /// <summary>
        /// The row that names a column. A title may use the same word, but is narrower, or has no data below it.
        /// </summary>
        public int HeaderWith(string column)
        {
            int header = -1;
            bool hasData = false;
            for (int row = 0; row < Rows.Length; row++)
            {
                if (
                    Matches(Rows[row], column).Length > 0
                    && (header < 0 || Rows[row].Length >= Rows[header].Length + (hasData ? 1 : 0))
                )
                {
                    (header, hasData) = (row, false);
                }

                hasData |= row > header && Rows[row].Any(CsvText.IsValue);
            }

            return header;
        }

        /// <summary>The header, told with no name to look for, or else the first row of data.</summary>
        public int Top()
        {
            int data = Array.FindIndex(Rows, row => row.Any(CsvText.IsValue) && !IsRemark(row));
            if (data < 0)
            {
                return Array.FindIndex(Rows, row => row.Length > 0 && !IsRemark(row));
            }

            int top = Array.FindLastIndex(Rows[..data], row => row.Length > 0 && !IsRemark(row));

            // Text right below a header is a bad cell, to be reported, and not a second header.
            while (top > 0 && Filled(Rows[top - 1]) >= Filled(Rows[top]) && !IsRemark(Rows[top - 1]))
            {
                top--;
            }

            return top >= 0 ? top : data;
        }

        /// <summary>
        /// The share of the rows below a header that are as wide as it is, leaving aside empty cells at the end.
        /// </summary>
        public double Agreement(int header) =>
            Below(header)
                .Take(RowsCompared)
                .Select(row => row.Length >= Filled(Rows[header]) && Filled(row) <= Rows[header].Length ? 1.0 : 0)
                .DefaultIfEmpty(1)
                .Average();

        public CsvLayout Layout(int top, bool hasHeader, int index) =>
            hasHeader
                ? new(Separator, top + 1, Rows[top], index, Below(top).FirstOrDefault() ?? [])
                : new(
                    Separator,
                    top,
                    [.. Rows[top].Select((_, i) => (i + 1).ToString(CultureInfo.InvariantCulture))],
                    index,
                    Rows[top]
                );

        private static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

        private static bool IsRemark(string[] row) =>
            row.Length > 0
            && (
                row[0].StartsWith("# ", StringComparison.Ordinal)
                || row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
            );

        private IEnumerable<string[]> Below(int header) => Rows.Skip(header + 1).Where(row => row.Length > 0);
    }
}
