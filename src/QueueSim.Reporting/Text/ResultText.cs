using System.Globalization;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Reporting.Text;

/// <summary>The words around a result's numbers, which the terminal and the report share.</summary>
internal static class ResultText
{
    public const string FitTitle = "With the fit";

    /// <summary>
    /// The unit of a measure: "min", "/min", or nothing for a share, a count or a scenario with no unit.
    /// </summary>
    public static string Unit(string measure, string? timeUnit)
    {
        string keyword = measure.Split('(', '[')[0].Trim();
        if (timeUnit is null || !Enum.TryParse(keyword, ignoreCase: true, out MeasureKind kind))
        {
            return "";
        }

        return kind.DimensionOf() switch
        {
            Dimension.Time => timeUnit,
            Dimension.Rate => "/" + timeUnit,
            _ => "",
        };
    }

    /// <summary>The same as it follows a number: " min" or "/min".</summary>
    public static string UnitAfter(string measure, string? timeUnit) =>
        Unit(measure, timeUnit) is var unit && unit is "" or ['/', ..] ? unit : " " + unit;

    /// <summary>
    /// What the second interval of a fitted scenario is, and what would narrow it; null if there is none.
    /// </summary>
    public static string? FitNote(RunResult result)
    {
        var rows = result.Results.Where(row => row.FitLower is not null).ToList();
        string? limit = rows.Select(row => row.FitLimitedBy)
            .OfType<string>()
            .CountBy(name => name)
            .OrderByDescending(each => each.Value)
            .FirstOrDefault()
            .Key;
        return rows.Count == 0
            ? null
            : $"\"{FitTitle}\" also allows for how little data the model was fitted to, which no longer run can mend."
                + (limit is null ? "" : $" More data would help most with {limit}.")
                + (
                    rows.Exists(row => row.FitUpper == double.PositiveInfinity)
                        ? " The data do not rule out a load that the servers cannot carry."
                        : ""
                );
    }

    /// <summary>What ran and why it stopped, in two sentences.</summary>
    public static string Summary(RunResult result) => $"{Work(result)} {Ending(result)}";

    public static string Ending(RunResult result)
    {
        string after = $"after {Numbers.Plain(result.Seconds, 2)} s";
        return result.StoppedBy switch
        {
            StopReason.Precision => $"Stopped {after}, at the precision asked for.",
            StopReason.Size => $"Stopped {after}, at the size asked for.",
            StopReason.Time => $"Stopped {after} by the time limit: raise run.maxSeconds, or ask for less.",
            _ => $"Interrupted {after}: these are the results so far.",
        };
    }

    public static string Work(RunResult result)
    {
        long customers = 0;
        foreach (IGrouping<string, Estimate> policy in result.Results.GroupBy(row => row.Policy))
        {
            customers += policy.Max(row => row.Customers);
        }

        long replications = result.Results.Count == 0 ? 0 : result.Results.Max(row => row.Replications);
        long? warmUp = result.Results.Max(row => row.WarmUp);
        string units = warmUp is { } discarded
            ? $"{Numbers.Count(replications, "chain")} (warm-up {Numbers.Count(discarded)} each)"
            : Numbers.Count(replications, "replication");
        return $"Simulated {Numbers.Count(customers, "customer")} in {units}, seed {result.Seed}.";
    }

    /// <summary>
    /// A time of the scenario on the clock, as "07:30", or "07:30+1d" on the next day. With no clock, the number.
    /// </summary>
    public static string Clock(ClockStart? start, string? timeUnit, double time)
    {
        if (start is null || timeUnit is null)
        {
            return Numbers.Plain(time, 6);
        }

        double seconds = Math.Round(start.Time.ToTimeSpan().TotalSeconds + (time * Units.SecondsIn(timeUnit)), 3);
        double days = Math.Floor(seconds / 86400);
        TimeSpan clock = TimeSpan.FromMilliseconds(Math.Round(1000 * (seconds - (days * 86400))));
        string format =
            clock.Milliseconds != 0 ? @"hh\:mm\:ss\.fff"
            : clock.Seconds != 0 ? @"hh\:mm\:ss"
            : @"hh\:mm";
        return clock.ToString(format, CultureInfo.InvariantCulture) + (days > 0 ? $"+{Numbers.Plain(days)}d" : "");
    }

    /// <summary>Users' text without control characters, which a terminal would obey and XML forbids.</summary>
    public static string Printable(string text)
    {
        char[] letters = text.ToCharArray();
        foreach (ref char letter in letters.AsSpan())
        {
            letter = char.IsControl(letter) ? ' ' : letter;
        }

        return new string(letters);
    }
}
