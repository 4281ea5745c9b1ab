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

    /// <summary>Told the share of the file that has been read, afresh for each column.</summary>
    public IProgress<double>? Progress { get; init; }

    public CancellationToken Cancellation { get; init; }

    public static DateOrder? ParseDateOrder(string text) =>
        CsvText.Fold(text) switch
        {
            "dayfirst" => Csv.DateOrder.DayFirst,
            "monthfirst" => Csv.DateOrder.MonthFirst,
            _ => null,
        };
}
