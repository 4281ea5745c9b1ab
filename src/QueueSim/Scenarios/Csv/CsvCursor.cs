using nietras.SeparatedValues;
using QueueSim.Model;

namespace QueueSim.Scenarios.Csv;

/// <summary>
/// One pass down a column. It steps over rows that hold no data, and refuses those that cannot be cut into cells.
/// </summary>
internal sealed class CsvCursor : IDisposable
{
    private static readonly string[] SummaryLabels = ["total", "totals", "grand total", "sum", "average"];

    private readonly CsvSource source;
    private readonly CsvOptions options;
    private readonly RowFilter? filter;
    private readonly StreamReader text;
    private SepReader? reader;
    private long nextLine;
    private int rows,
        candidates,
        kept;
    private string? summaryLabel;

    public CsvCursor(CsvLog log, CsvLayout layout)
    {
        (source, Layout, options) = (log.Source, layout, log.Options);
        filter = options.Where.Count > 0 ? new RowFilter(log, layout) : null;
        text = source.OpenText();
        nextLine = layout.LinesAbove + 1;
        for (Line = 0; Line < layout.LinesAbove; Line++)
        {
            text.ReadLine();
        }
    }

    public CsvLayout Layout { get; }

    /// <summary>The line on which the current row begins, from 1.</summary>
    public long Line { get; private set; }

    /// <summary>The current row's cell in the column that was asked for.</summary>
    public ReadOnlySpan<char> Cell => this[Layout.Index];

    public ReadOnlySpan<char> this[int column] =>
        column < reader!.Current.ColCount ? CsvText.Bare(reader.Current[column].Span) : default;

    public bool MoveNext()
    {
        while (ReadRow())
        {
            // Sep's own LineNumberFrom is wrong for the first row of a file with no header.
            (long from, nextLine) = (nextLine, Layout.LinesAbove + reader!.Current.LineNumberToExcl);
            if (HoldsData())
            {
                Line = from;
                CheckShape();
                Count();
                if (filter?.Keeps(this) != false && options.Rows?.ElementAtOrDefault(candidates++) != false)
                {
                    kept++;
                    return true;
                }
            }
        }

        options.Progress?.Report(1);
        filter?.Conclude(rows, options.Rows is null ? kept : candidates);
        return rows == 0
                ? throw source.Refusal($"There are no rows below the header {CsvText.Show(Layout.Name)}.", Line)
            : summaryLabel is not null && !options.AllowsTotals
                ? throw source.Refusal(
                    $"The last row, {CsvText.Show(summaryLabel)}, seems to sum up the others. Delete it.",
                    Line
                )
            : false;
    }

    /// <summary>For a look ahead, which leaves a fault to the pass that reads the column.</summary>
    public bool TryMoveNext()
    {
        try
        {
            return MoveNext();
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>Refuses the current cell. The complaint continues a sentence that begins with the cell.</summary>
    public InputException Bad(string complaint) => Bad(Line, Cell, complaint);

    public InputException Bad(long line, ReadOnlySpan<char> cell, string complaint) =>
        source.Refusal(
            CsvText.IsEmpty(cell)
                ? $"The cell{(cell.IsEmpty ? "" : " " + CsvText.Show(cell))} in column {CsvText.Show(Layout.Name)} "
                    + "is empty. "
                    + (
                        options.CureForEmpty
                        ?? $"Fill it in, or leave such rows out with {options.Spell("where", Layout.Name + "!=")}."
                    )
                : $"{CsvText.Show(cell)} in column {CsvText.Show(Layout.Name)} {complaint}",
            line
        );

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    /// <summary>Whether a row sums up others, by its label.</summary>
    public static bool IsSummary(ReadOnlySpan<char> label)
    {
        foreach (string word in SummaryLabels)
        {
            if (label.TrimEnd(':').Equals(word, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return false;
    }

    private bool ReadRow()
    {
        try
        {
            reader ??= CsvLayout
                .ReaderOptions(Layout.Separator)
                .From(Layout.Gap > 0 ? new AlignedText(text, Layout.Gap) : text);
            return reader.MoveNext();
        }
        catch (NotSupportedException)
        {
            throw source.Refusal(
                "A row that begins here never ends. Look for a quotation mark that is not closed.",
                nextLine
            );
        }
        catch (IOException e)
        {
            throw source.Refusal($"The file cannot be read: {e.Message}", nextLine);
        }
    }

    // It looks at the whole row, so that every column passes over the same ones.
    private bool HoldsData()
    {
        var row = reader!.Current;
        if (row.Span is [>= '0' and <= '9', ..] && Layout.Names[0] is [not (>= '0' and <= '9'), ..])
        {
            return true;
        }

        // Exports that were joined end to end repeat their header, and DOS ends a file with Ctrl+Z.
        bool isEmpty = true,
            isHeader = Layout.HasHeader;
        for (int column = 0; column < row.ColCount && (isEmpty || isHeader); column++)
        {
            var cell = CsvText.Bare(this[column].TrimStart('\uFEFF'));
            string name = Layout.Names.ElementAtOrDefault(column) ?? "";
            isEmpty &= cell.IsEmpty;
            isHeader &= cell.SequenceEqual(name) || (cell.ContainsAny('\n', '"') && CsvText.Unescaped(cell) == name);
        }

        return !(isEmpty || isHeader || row.Span.StartsWith("# ") || row.Span is "\x1A");
    }

    private void CheckShape()
    {
        var row = reader!.Current;
        for (int column = Layout.Names.Length; column < row.ColCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                throw source.Refusal(
                    $"The row {CsvText.Show(row.Span)} has {row.ColCount} cells, but there are "
                        + $"{Layout.Names.Length} columns. Put quotes around a cell that holds the separator.",
                    Line
                );
            }
        }

        if (Layout.Gap > 0 && row.ColCount < Layout.Names.Length)
        {
            throw source.Refusal(
                $"This row has {row.ColCount} cells for {Layout.Names.Length} columns, and spaces do not show which is "
                    + "empty. Write - in it, or delete the row.",
                Line
            );
        }

        // A stray quotation mark would swallow the cells and rows after it.
        for (int column = row.Span.Contains('"') ? 0 : row.ColCount; column < row.ColCount; column++)
        {
            var cell = row[column].Span;
            if (cell.IndexOfAny('\r', '\n', Layout.Separator) >= 0 && !IsWellQuoted(cell.Trim()))
            {
                throw source.Refusal(
                    $"{CsvText.Show(cell)} has a quotation mark that is not closed. "
                        + "Remove it, or double it and put quotes around the cell.",
                    Line
                );
            }
        }
    }

    private static bool IsWellQuoted(ReadOnlySpan<char> cell) =>
        cell is ['"', .. var inner, '"'] && inner.Count('"') == 2 * inner.Count("\"\"");

    private void Count()
    {
        var first = this[0];
        summaryLabel = !first.IsEmpty && char.IsLetter(first[0]) && IsSummary(first) ? first.ToString() : null;
        if (++rows % (1 << 16) == 0)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            options.Progress?.Report(CsvSource.ShareRead(text));
        }
    }
}
