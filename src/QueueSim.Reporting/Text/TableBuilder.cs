namespace QueueSim.Reporting.Text;

/// <summary>Gathers the rows of a <see cref="Table"/>, and leaves out the columns that have nothing in them.</summary>
internal sealed class TableBuilder(params string[] titles)
{
    private readonly List<TableRow> rows = [];
    private readonly bool[] isUsed = new bool[titles.Length];
    private int[] numeric = [];

    /// <summary>How many of the first columns name a row.</summary>
    public int KeyColumns { get; init; } = 1;

    public TableBuilder AlignRight(params int[] columns)
    {
        numeric = columns;
        return this;
    }

    public void Add(params string[] cells)
    {
        rows.Add(new(cells, isHeading: false));
        for (int i = 0; i < cells.Length; i++)
        {
            isUsed[i] |= cells[i].Length > 0;
        }
    }

    public void AddHeading(string text) => rows.Add(new([text], isHeading: true));

    public Table ToTable()
    {
        List<int> used = [];
        List<TableColumn> columns = [];
        for (int i = 0; i < titles.Length; i++)
        {
            if (isUsed[i])
            {
                used.Add(i);
                columns.Add(new(titles[i], numeric.Contains(i), i < KeyColumns));
            }
        }

        TableRow Narrowed(TableRow row)
        {
            string[] cells = new string[used.Count];
            for (int i = 0; i < cells.Length; i++)
            {
                cells[i] = used[i] < row.Cells.Count ? row.Cells[used[i]] : "";
            }

            return new(cells, isHeading: false);
        }

        return new(columns, rows.ConvertAll(row => row.IsHeading ? row : Narrowed(row)));
    }
}
