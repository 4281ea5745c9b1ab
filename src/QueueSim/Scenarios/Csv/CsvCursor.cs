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
    private readonly StreamReader text;
    private SepReader? reader;
    private long nextLine;
    private int rows;
    private string? summaryLabel;

    public CsvCursor(CsvSource source, CsvLayout layout, CsvOptions options)
    {
        (this.source, Layout, this.options) = (source, layout, options);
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
                return true;
            }
        }

        options.Progress?.Report(1);
        return rows == 0
                ? throw source.Refusal($"There are no rows below the header {CsvText.Show(Layout.Name)}.", Line)
            : summaryLabel is not null
                ? throw source.Refusal(
                    $"The last row, {CsvText.Show(summaryLabel)}, seems to sum up the others. Delete it.",
                    Line
                )
            : false;
    }

    /// <summary>Refuses the current cell. The complaint continues a sentence that begins with the cell.</summary>
    public InputException Bad(string complaint) => Bad(Line, Cell, complaint);

    public InputException Bad(long line, ReadOnlySpan<char> cell, string complaint) =>
        source.Refusal(
            cell.IsEmpty
                ? $"The cell in column {CsvText.Show(Layout.Name)} is empty. Fill it in, or delete the row."
                : $"{CsvText.Show(cell)} in column {CsvText.Show(Layout.Name)} {complaint}",
            line
        );

    public void Dispose()
    {
        reader?.Dispose();
        text.Dispose();
    }

    private bool ReadRow()
    {
        try
        {
            reader ??= CsvLayout.ReaderOptions(Layout.Separator).From(text);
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

    private bool HoldsData()
    {
        var cell = Cell;
        if (!cell.IsEmpty && char.IsAsciiDigit(cell[0]))
        {
            return true;
        }

        // Exports that were joined end to end repeat their header, and DOS ends a file with Ctrl+Z.
        var row = reader!.Current;
        if (
            row.Span.StartsWith("# ")
            || row.Span is "\x1A"
            || (!cell.IsEmpty && cell.TrimStart('\uFEFF').SequenceEqual(Layout.Name))
        )
        {
            return false;
        }

        for (int column = 0; column < row.ColCount; column++)
        {
            if (!this[column].IsEmpty)
            {
                return true;
            }
        }

        return false;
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
        summaryLabel = null;
        var first = this[0].TrimEnd(':');
        if (!first.IsEmpty && char.IsLetter(first[0]))
        {
            foreach (string label in SummaryLabels)
            {
                summaryLabel = first.Equals(label, StringComparison.OrdinalIgnoreCase)
                    ? first.ToString()
                    : summaryLabel;
            }
        }

        if (++rows % (1 << 16) == 0)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            options.Progress?.Report(Math.Min(1, (double)text.BaseStream.Position / source.Length));
        }
    }
}
