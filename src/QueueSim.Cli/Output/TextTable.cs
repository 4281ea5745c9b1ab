using System.Runtime.CompilerServices;
using Spectre.Console;
using Table = QueueSim.Reporting.Table;

namespace QueueSim.Cli.Output;

/// <summary>
/// Lays out a table on a terminal. Its cells are plain text, never markup.
/// A row is never wrapped, as Spectre's tables do in the middle of a name: columns that do not fit go into a further
/// table.
/// </summary>
internal sealed class TextTable
{
    private const int Gap = 2;
    private const int WidthOfAPipe = 100;

    private readonly Table table;
    private readonly string[] titles;
    private readonly List<string[]> rows = [];

    public TextTable(Table table)
    {
        this.table = table;
        titles = [.. table.Columns.Select(column => Words.Printable(column.Title))];
        string indent = "";
        foreach (var row in table.Rows)
        {
            rows.Add([
                .. row.Cells.Select((cell, i) => (i == 0 && !row.IsHeading ? indent : "") + Words.Printable(cell)),
            ]);
            indent = row.IsHeading ? "  " : indent;
        }
    }

    public void Write(Terminal terminal)
    {
        int[] widths = ColumnWidths();
        int room = terminal.Width ?? WidthOfAPipe;
        int keys = table.Columns.Count(column => column.IsKey);
        for (int next = keys; ; terminal.Out.WriteLine())
        {
            int[] shown = new int[widths.Length];
            Array.Copy(widths, shown, keys);
            for (bool any = false; next < widths.Length && (!any || Total(shown) + Gap + widths[next] <= room); next++)
            {
                shown[next] = widths[next];
                any = true;
            }

            WritePart(terminal.Out, shown);
            if (next == widths.Length)
            {
                return;
            }
        }
    }

    private static int Total(int[] widths)
    {
        int total = 0;
        foreach (int width in widths)
        {
            total += width > 0 ? width + Gap : 0;
        }

        return Math.Max(total - Gap, 0);
    }

    /// <summary>East Asian letters take two cells. Latin ones are counted without loading Spectre's tables.</summary>
    private static int Width(string text) =>
        text.AsSpan().ContainsAnyExceptInRange(' ', '\u02ff') ? WidthInCells(text) : text.Length;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int WidthInCells(string text) => text.GetCellWidth();

    private int[] ColumnWidths()
    {
        int[] widths = new int[titles.Length];
        for (int row = 0; row < rows.Count; row++)
        {
            for (int i = 0; i < titles.Length && !table.Rows[row].IsHeading; i++)
            {
                widths[i] = Math.Max(widths[i], Math.Max(Width(rows[row][i]), Width(titles[i])));
            }
        }

        return widths;
    }

    private void WritePart(TextWriter output, int[] widths)
    {
        output.WriteLine(Line(titles, widths));
        output.WriteLine(new string('─', Total(widths)));
        for (int row = 0; row < rows.Count; row++)
        {
            output.WriteLine(table.Rows[row].IsHeading ? rows[row][0] : Line(rows[row], widths));
        }
    }

    private string Line(string[] cells, int[] widths)
    {
        string line = "";
        for (int i = 0; i < cells.Length; i++)
        {
            if (widths[i] > 0)
            {
                string padding = new(' ', widths[i] - Width(cells[i]));
                line += (table.Columns[i].IsNumeric ? padding + cells[i] : cells[i] + padding) + new string(' ', Gap);
            }
        }

        return line.TrimEnd();
    }
}
