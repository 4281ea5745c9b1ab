namespace QueueSim.Reporting;

/// <summary>A table for people, whose numbers have no more digits than are known. No column is empty.</summary>
public sealed class Table : Passage
{
    internal Table(IReadOnlyList<TableColumn> columns, IReadOnlyList<TableRow> rows) =>
        (Columns, Rows) = (columns, rows);

    /// <summary>From the left.</summary>
    public IReadOnlyList<TableColumn> Columns { get; }

    /// <summary>From the top.</summary>
    public IReadOnlyList<TableRow> Rows { get; }
}

/// <summary>A column of a <see cref="Table"/>.</summary>
public sealed class TableColumn
{
    internal TableColumn(string title, bool isNumeric, bool isKey) =>
        (Title, IsNumeric, IsKey) = (title, isNumeric, isKey);

    /// <summary>What stands above it.</summary>
    public string Title { get; }

    /// <summary>Whether it holds numbers, and so is aligned to the right.</summary>
    public bool IsNumeric { get; }

    /// <summary>Whether it is one of the first, which name a row and are repeated if the table is split.</summary>
    public bool IsKey { get; }
}

/// <summary>A row of a <see cref="Table"/>.</summary>
public sealed class TableRow
{
    internal TableRow(IReadOnlyList<string> cells, bool isHeading) => (Cells, IsHeading) = (cells, isHeading);

    /// <summary>One for each column; a heading has just one.</summary>
    public IReadOnlyList<string> Cells { get; }

    /// <summary>Whether it goes across all the columns, and names the rows below it.</summary>
    public bool IsHeading { get; }
}
