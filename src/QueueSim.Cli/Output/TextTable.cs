using QueueSim.Reporting.Text;
using Spectre.Console;

namespace QueueSim.Cli.Output;

/// <summary>A table for people. Its cells are plain text, never markup, and a column with nothing in it is left out.</summary>
internal sealed class TextTable(params string[] headers)
{
    private const int Gap = 2;

    private readonly List<string[]> rows = [];
    private int[] rightAligned = [];

    public TextTable AlignRight(params int[] columns)
    {
        rightAligned = columns;
        return this;
    }

    public void Add(params string[] cells) => rows.Add(Array.ConvertAll(cells, ResultText.Printable));

    /// <summary>A line across the columns, above the rows that it names.</summary>
    public void AddHeading(string text) => Add(text);

    /// <summary>A row stays on one line, so that it can be searched for, unless the window is too narrow for that.</summary>
    public void Write(Terminal terminal)
    {
        string[] titles = Array.ConvertAll(headers, ResultText.Printable);
        int[] widths = new int[titles.Length];
        foreach (string[] row in rows)
        {
            for (int i = 0; i < row.Length && !IsHeading(row); i++)
            {
                widths[i] = Math.Max(widths[i], row[i].Length == 0 ? 0 : Math.Max(Width(row[i]), Width(titles[i])));
            }
        }

        int total = -Gap;
        foreach (int width in widths)
        {
            total += width > 0 ? width + Gap : 0;
        }

        if (terminal.Width is { } window && total > window)
        {
            WriteWrapped(terminal.Out, titles, widths, window);
            return;
        }

        // Spectre's layout would take a good part of a short run's time.
        terminal.Out.WriteLine(Line(titles, widths));
        terminal.Out.WriteLine(new string('─', Math.Max(total, 0)));
        foreach (string[] row in rows)
        {
            terminal.Out.WriteLine(IsHeading(row) ? row[0] : Line(row, widths));
        }
    }

    /// <summary>East Asian letters take two cells.</summary>
    private static int Width(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '\u02ff') ? WideWidth(text) : text.Length;

    private static int WideWidth(string text) => text.GetCellWidth();

    private bool IsHeading(string[] row) => row.Length == 1 && headers.Length > 1;

    private string Line(string[] cells, int[] widths)
    {
        string line = "";
        for (int i = 0; i < cells.Length; i++)
        {
            if (widths[i] > 0)
            {
                string padding = new(' ', widths[i] - Width(cells[i]));
                line += (Array.IndexOf(rightAligned, i) >= 0 ? padding + cells[i] : cells[i] + padding) + new string(' ', Gap);
            }
        }

        return line.TrimEnd();
    }

    private void WriteWrapped(TextWriter output, string[] titles, int[] widths, int window)
    {
        int[] shown = [.. Enumerable.Range(0, titles.Length).Where(i => widths[i] > 0)];
        var table = new Table { Border = TableBorder.None };
        foreach (int i in shown)
        {
            // A number is never broken.
            bool numeric = rightAligned.Contains(i);
            table.AddColumn(new TableColumn(new Text(titles[i])) { Alignment = numeric ? Justify.Right : Justify.Left, NoWrap = numeric });
        }

        foreach (string[] row in rows)
        {
            table.AddRow(shown.Select(i => new Text(i < row.Length ? row[i] : "")));
        }

        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(output), Ansi = AnsiSupport.No });
        console.Profile.Width = window;
        console.Write(table);
    }
}
