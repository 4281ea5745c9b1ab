using QueueSim.Estimation;

namespace QueueSim.Reporting.Text;

/// <summary>The cells of tables, in the terminal and in the report.</summary>
internal static class Cells
{
    /// <summary>An estimate and its interval: "2.651 ± 0.022".</summary>
    public static string Of(Estimate row) => Of(row.Value, row.Lower, row.Upper);

    /// <summary>A difference and its interval: "+0.41 ± 0.01".</summary>
    public static string Of(Difference? row) =>
        row is null ? "" : (row.Value > 0 ? "+" : "") + Of(row.Value, row.Lower, row.Upper);

    /// <summary>The interval that allows for a fit's error, by its ends; empty if there is none.</summary>
    public static string WithFit(Estimate row) =>
        (row.FitLower, row.FitUpper) switch
        {
            ({ } lower, double.PositiveInfinity) => $"over {Numbers.Plain(lower, 2)}",
            ({ } lower, { } upper) => Numbers.Range(lower, upper),
            _ => "",
        };

    /// <summary>A measure with its unit, as a column's title: "meanWait (min)".</summary>
    public static string Title(string measure, string? timeUnit) =>
        ResultText.Unit(measure, timeUnit) is { Length: > 0 } unit ? $"{measure} ({unit})" : measure;

    private static string Of(double value, double lower, double upper)
    {
        string margin = Numbers.Margin(value, lower, upper);
        string digits = Numbers.Within(
            value,
            margin.StartsWith('±') ? Math.Max(value - lower, upper - value) : (upper - lower) / 2
        );
        return margin == Numbers.Unknown ? digits
            : margin.StartsWith('±') ? $"{digits} {margin}"
            : $"{digits} ({margin})";
    }
}
