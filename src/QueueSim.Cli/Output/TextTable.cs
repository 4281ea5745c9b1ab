using System.Runtime.CompilerServices;
using QueueSim.Reporting.Text;
using Spectre.Console;

namespace QueueSim.Cli.Output;

/// <summary>
/// A table for people. Its cells are plain text, never markup, and a column with nothing in it is left out.
/// A row is never wrapped, as Spectre's tables do in the middle of a name: columns that do not fit go into a further
/// table.
/// </summary>
internal sealed class TextTable(params string[] headers)
{
    private const int Gap = 2;
    private const int WidthOfAPipe = 100;

    private readonly string[] titles = Array.ConvertAll(headers, ResultText.Printable);
    private readonly List<string[]> rows = [];
    private int[] rightAligned = [];

    /// <summary>How many of the first columns name a row, and so are repeated in each further table.</summary>
    public int KeyColumns { get; init; } = 1;

    public TextTable AlignRight(params int[] columns)
    {
        rightAligned = columns;
        return this;
    }

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, ResultText.Printable));

    /// <summary>A line across the columns, above the rows that it names.</summary>
    public void AddHeading(string text) => Add(text);

    public void Write(Terminal terminal)
    {
        int[] widths = ColumnWidths();
        int room = terminal.Width ?? WidthOfAPipe;
        for (int next = KeyColumns; ; terminal.Out.WriteLine())
        {
            int[] shown = new int[widths.Length];
            Array.Copy(widths, shown, KeyColumns);
            for (
                bool any = false;
                next < widths.Length && (!any || widths[next] == 0 || Total(shown) + Gap + widths[next] <= room);
                next++
            )
            {
                shown[next] = widths[next];
                any |= widths[next] > 0;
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
        foreach (string[] row in rows)
        {
            for (int i = 0; i < row.Length && !IsHeading(row); i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length == 0 ? 0 : Math.Max(Width(row[i]), Width(titles[i])));
            }
        }

        return widths;
    }

    private void WritePart(TextWriter output, int[] widths)
    {
        output.WriteLine(Line(titles, widths));
        output.WriteLine(new string('─', Total(widths)));
        foreach (string[] row in rows)
        {
            output.WriteLine(IsHeading(row) ? row[0] : Line(row, widths));
        }
    }

    private bool IsHeading(string[] row) => row.Length == 1 && titles.Length > 1;

    private string Line(string[] cells, int[] widths)
    {
        string line = "";
        for (int i = 0; i < cells.Length; i++)
        {
            if (widths[i] > 0)
            {
                string padding = new(' ', widths[i] - Width(cells[i]));
                line +=
                    (Array.Exists(rightAligned, column => column == i) ? padding + cells[i] : cells[i] + padding)
                    + new string(' ', Gap);
            }
        }

        return line.TrimEnd();
    }
}
