using System.Text.RegularExpressions;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Reporting.Text;

/// <summary>Measures in plain words, for readers of charts and reports who have never seen a scenario.</summary>
internal static partial class MeasureWords
{
    /// <summary>
    /// For use within a sentence: "share of arrivals who start service within 20 s". A name that is no measure's stays
    /// as it is.
    /// </summary>
    public static string Of(string measure, string? timeUnit)
    {
        if (
            MeasureText.Split(measure) is not var (word, argument, scope)
            || !Enum.TryParse(word, ignoreCase: true, out MeasureKind kind)
        )
        {
            return measure;
        }

        bool isNumber = Units.TryParseNumber(argument, out double number);
        string time = isNumber
            ? $"{argument} {timeUnit ?? (number == 1 ? "time unit" : "time units")}"
            : BeforeUnit().Replace(argument, " ");
        string words = Describe(
            kind,
            kind.IsQuantile() ? Numbers.Plain(100 * number, 14) + "%" : time,
            isZero: isNumber && number == 0
        );
        return scope is null ? words : $"{words} for \"{scope.Trim()}\"";
    }

    /// <summary>The same with a capital, as a heading begins.</summary>
    public static string Heading(string measure, string? timeUnit) =>
        Of(measure, timeUnit) is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : measure;

    /// <summary>A heading with its unit: "Mean wait (min)".</summary>
    public static string Title(string measure, string? timeUnit) =>
        Heading(measure, timeUnit)
        + ResultText.Unit(measure, timeUnit ?? "time unit") switch
        {
            "" => "",
            "time unit" => " (time units)",
            ['/', .. var per] => $" (per {per})",
            var unit => $" ({unit})",
        };

    private static string Describe(MeasureKind kind, string argument, bool isZero) =>
        kind switch
        {
            MeasureKind.MeanWait => "mean wait",
            MeasureKind.MeanSojourn => "mean time inside",
            MeasureKind.MeanServedWait => "mean wait of those served",
            MeasureKind.ServedWithin => $"share of those served who wait at most {argument}",
            MeasureKind.WaitExceeds => isZero ? "share who have to wait" : $"share who wait longer than {argument}",
            MeasureKind.SojournExceeds => $"share who are inside longer than {argument}",
            MeasureKind.WaitQuantile => $"wait that {argument} do not exceed",
            MeasureKind.SojournQuantile => $"time inside that {argument} do not exceed",
            MeasureKind.ServiceLevel =>
                $"share of arrivals who start service {(isZero ? "at once" : $"within {argument}")}",
            MeasureKind.LossProbability => "share of arrivals who are turned away",
            MeasureKind.AbandonProbability => "share of arrivals who give up waiting",
            MeasureKind.MeanQueueLength => "mean number waiting",
            MeasureKind.MeanInSystem => "mean number inside",
            MeasureKind.Throughput => "rate of completed customers",
            MeasureKind.Utilization => "share of time that servers are busy",
            MeasureKind.Arrivals => "number of arrivals",
            MeasureKind.Lost => "number turned away",
            MeasureKind.Abandoned => "number who give up waiting",
            MeasureKind.TotalWait => "total of all waits",
            MeasureKind.TotalSojourn => "total of all times inside",
            MeasureKind.LastWait => "mean wait of the last customer",
            MeasureKind.LastWaitExceeds =>
                $"chance that the last customer {(isZero ? "has to wait" : $"waits longer than {argument}")}",
            MeasureKind.Makespan => "time until the last departure",
            MeasureKind.InSystemAtClose => "number inside at the close",
            MeasureKind.Overtime => "time from the close until all have left",
            MeasureKind.MeanServers => "mean number of servers on duty",
            MeasureKind.Availability => "share of time that servers are in working order",
            MeasureKind.MeanAttempts => "mean number of tries",
            MeasureKind.WaitSd => "standard deviation of the wait",
            MeasureKind.SojournSd => "standard deviation of the time inside",
            MeasureKind.Cost => "overall cost",
            MeasureKind.MaxWait => "longest wait",
            _ => kind.Keyword(),
        };

    // The e of 1e3 is no unit.
    [GeneratedRegex(@"(?<=[0-9])(?=\p{L})(?![eE][-+0-9])")]
    private static partial Regex BeforeUnit();
}
