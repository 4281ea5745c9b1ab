using nietras.SeparatedValues;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// A log's first lines, as one separator would cut them. A row stands at its first line; an empty line has no cells,
/// and neither has one that carries on a quoted cell.
/// </summary>
internal sealed class HeadRows
{
    private const int RowsCompared = 40;

    // A quotation mark that is open for longer than this is a stray one.
    private const int MostLinesInARow = 100;

    private readonly int[] nextLines;

    /// <param name="lines">The lines.</param>
    /// <param name="separator">What stands between cells.</param>
    /// <param name="gap">As <see cref="CsvLayout.Gap"/>.</param>
    public HeadRows(IReadOnlyList<string> lines, char separator, int gap = 0)
    {
        (Separator, Gap, nextLines) = (separator, gap, new int[lines.Count]);
        Rows = [.. lines.Select(_ => Array.Empty<string>())];
        for (int line = 0; line < lines.Count; line = nextLines[line])
        {
            nextLines[line] = gap > 0 ? line + 1 : EndOfRow(lines, line);
            string row = string.Join('\n', lines.Take(line..nextLines[line]));
            Rows[line] = Split(gap > 0 ? AlignedText.WithTabs(row, gap) : row);
        }
    }

    public char Separator { get; }

    public int Gap { get; }

    public string[][] Rows { get; }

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
                CsvLayout.Matches(Rows[row], column).Length > 0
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

        // A title may hold a date or a count, but is narrower than the table.
        int width = Rows.Where(row => row.Length > 0).TakeLast(RowsCompared).Select(Filled).DefaultIfEmpty().Max();
        int wide = Array.FindIndex(Rows, row => Filled(row) >= width && !IsRemark(row));
        if (wide > data && !Rows[wide].Any(CsvText.IsValue) && Below(wide).Any())
        {
            return wide;
        }

        if (data < 0)
        {
            return Array.FindIndex(Rows, row => row.Length > 0 && !IsRemark(row));
        }

        int top = Array.FindLastIndex(Rows[..data], row => row.Length > 0 && !IsRemark(row) && !IsRule(row));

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

    /// <summary>The lines up to the end of a header, and of a rule that is drawn under it.</summary>
    public int LinesThrough(int header) =>
        nextLines[header] is var next && next < Rows.Length && IsRule(Rows[next]) ? next + 1 : next;

    private static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    private static bool IsRemark(string[] row) =>
        row.Length > 0
        && (
            row[0].StartsWith("# ", StringComparison.Ordinal)
            || row[0].StartsWith("sep=", StringComparison.OrdinalIgnoreCase)
        );

    private static bool IsRule(string[] row) =>
        row.Any(cell => cell.Length > 2) && row.All(cell => !cell.AsSpan().ContainsAnyExcept("-=+: "));

    private IEnumerable<string[]> Below(int header) => Rows.Skip(LinesThrough(header)).Where(row => row.Length > 0);

    // Only a mark at the beginning of a cell opens one, so a title may speak of 5" nails.
    private int EndOfRow(IReadOnlyList<string> lines, int first)
    {
        bool isOpen = false,
            isQuoted = false;
        for (int line = first; line < Math.Min(lines.Count, first + MostLinesInARow); line++)
        {
            bool isFresh = !isOpen;
            foreach (char letter in lines[line])
            {
                isQuoted = isFresh ? letter == '"' : isQuoted;
                isOpen ^= isQuoted && letter == '"';
                isFresh = !isOpen && (letter == Separator || (isFresh && letter == ' '));
            }

            if (!isOpen)
            {
                return line + 1;
            }
        }

        return first + 1;
    }

    private string[] Split(string row)
    {
        using var reader = CsvLayout.ReaderOptions(Separator).FromText(row);
        string[] cells = reader.MoveNext() ? new string[reader.Current.ColCount] : [];
        for (int i = 0; i < cells.Length; i++)
        {
            cells[i] = CsvText.Unescaped(CsvText.Bare(reader.Current[i].Span));
        }

        return cells.All(cell => cell.Length == 0) ? [] : cells;
    }
}
