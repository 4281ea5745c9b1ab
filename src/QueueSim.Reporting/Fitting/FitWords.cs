using System.Globalization;
using QueueSim.Model;
using QueueSim.Studies.Fitting;
using static QueueSim.Reporting.Text.Numbers;

namespace QueueSim.Reporting.Fitting;

/// <summary>A fit's numbers, as its explanation and its charts give them.</summary>
internal static class FitWords
{
    public static string Name(ArrivalKind kind) =>
        kind switch
        {
            ArrivalKind.Poisson => "Poisson",
            ArrivalKind.Renewal => "renewal",
            ArrivalKind.MarkovModulated => "Markov-modulated",
            _ => "trace",
        };

    public static string Chance(double p) =>
        double.IsNaN(p) ? "untested"
        : p < 0.001 ? "p < 0.001"
        : $"p = {Plain(p, 2)}";

    /// <summary>A length of time, in whichever unit suits it.</summary>
    public static string Length(this LogData log, double time) =>
        (time / log.Second) switch
        {
            >= 2 * 86400 and var seconds => $"{Plain(seconds / 86400, 3)} days",
            >= 3599.5 and var seconds => $"{Plain(seconds / 3600, 3)} h",
            >= 59.95 and var seconds => $"{Plain(seconds / 60, 3)} min",
            > 0 and < 0.9995e-3 and var seconds => $"{Plain(seconds * 1e6, 3)} us",
            > 0 and < 0.1 and var seconds => $"{Plain(seconds * 1e3, 3)} ms",
            var seconds => $"{Plain(seconds, 3)} s",
        };

    /// <summary>The same, in the scenario's unit.</summary>
    public static string Time(this LogData log, double time) => $"{Plain(time, 3)} {log.TimeUnit}";

    public static string Value(this LogData log, Measure measure, double value) =>
        double.IsNaN(value) ? "-"
        : measure.Kind.DimensionOf() == Dimension.Share
            ? (100 * value).ToString("0.0", CultureInfo.InvariantCulture) + "%"
        : log.Time(value);

    public static string Hour(int hour) => FormattableString.Invariant($"{hour:00}:00");

    /// <summary>The date on which one of the log's days opened, if it is known.</summary>
    public static DateOnly? DateOf(this FitEvidence fit, int day) =>
        fit.Poisson?.Calendar.Start?.Date is { } first && first.DayNumber + day <= DateOnly.MaxValue.DayNumber
            ? first.AddDays(day)
            : null;

    public static string Day(this FitEvidence fit, int day) =>
        fit.DateOf(day)?.ToString("ddd yyyy-MM-dd", CultureInfo.InvariantCulture) ?? $"day {day + 1}";

    /// <summary>Rows that are indented, with the first column to the left and the others to the right.</summary>
    public static IEnumerable<string> Table(IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        return rows.Select(row =>
            string.Concat(row.Select((cell, i) => "  " + (i == 0 ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i]))))
                .TrimEnd()
        );
    }
}
