namespace QueueSim.Scenarios.Csv;

/// <summary>How a date such as 03/04/2026 is read.</summary>
public enum DateOrder
{
    /// <summary>The 3rd of April.</summary>
    DayFirst,

    /// <summary>The 4th of March.</summary>
    MonthFirst,
}

/// <summary>What a log cannot say of itself, and who watches it being read.</summary>
internal sealed record CsvOptions
{
    /// <summary>With none, the file's dates must settle it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The column that gives times of day their dates. With none, it is looked for.</summary>
    public string? Date { get; init; }

    /// <summary>The sheet of a workbook. It is needed only if several are in use.</summary>
    public string? Sheet { get; init; }

    /// <summary>What a row must meet to be read: see <see cref="Condition"/>.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    /// <summary>Which to read of the rows that meet those conditions; null for all.</summary>
    public bool[]? Rows { get; init; }

    /// <summary>Whether rows of totals are the caller's business. Otherwise they are refused.</summary>
    public bool AllowsTotals { get; init; }

    /// <summary>Whether cures are to name a command's flags, and not a scenario's keys.</summary>
    public bool UsesFlags { get; init; }

    /// <summary>The cure for an empty cell, where there is a better one than to leave the row out.</summary>
    public string? CureForEmpty { get; init; }

    /// <summary>Asked each time the file is about to be opened.</summary>
    public Func<string, bool>? MayRead { get; init; }

    /// <summary>Told the share of the file that has been read, afresh for each column.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    /// <summary>A setting as the user would type it.</summary>
    public string Spell(string setting, string value) =>
        UsesFlags ? $"--{setting} '{CsvText.Show(value)[1..^1]}'" : $"\"{setting}\": {CsvText.Show(value)} beside file";

    public static DateOrder? ParseDateOrder(string text) =>
        CsvText.Fold(text) switch
        {
            "dayfirst" => Csv.DateOrder.DayFirst,
            "monthfirst" => Csv.DateOrder.MonthFirst,
            _ => null,
        };
}
