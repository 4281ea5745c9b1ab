using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Text;

/// <summary>Targets and their values for readers who know the business, and nothing of simulation.</summary>
/// <param name="unit">The scenario's unit of time.</param>
internal sealed class GoalWords(string? unit)
{
    // A time takes the largest unit of which it has this many, so 90 s stays as it is.
    private const double LeastOfAUnit = 2;

    /// <summary>"at least 80% of customers are answered within 20 s".</summary>
    public string Goal(Target target)
    {
        string bound =
            (target.IsFloor, target.IsStrict) switch
            {
                (true, false) => "at least",
                (true, true) => "more than",
                (false, false) => "at most",
                (false, true) => "less than",
            }
            + " "
            + Value(target.Measure, target.Bound, digits: 6);
        return Doing(target.Measure) is { } doing
            ? $"{bound} of {(target.Measure.Class is { } name ? $"\"{name}\" customers" : "customers")} {doing}"
            : $"the {Noun(target.Measure)} is {bound}";
    }

    /// <summary>As a column's or an axis's title: "Answered within 20 s".</summary>
    public string Title(Measure measure)
    {
        string words = Doing(measure) is { } doing
            ? (doing.StartsWith("are ", StringComparison.Ordinal) ? doing[4..] : doing)
                + (measure.Class is { } name ? $" (\"{name}\")" : "")
            : Noun(measure);
        return char.ToUpperInvariant(words[0]) + words[1..];
    }

    /// <summary>The same with the unit of plain numbers under it.</summary>
    public string TitleWithUnit(Measure measure) =>
        Title(measure) + (ResultText.Unit(measure.Name, unit) is { Length: > 0 } own ? $" ({own})" : "");

    /// <summary>"82.3%", "45 s" or "3.2".</summary>
    public string Value(Measure measure, double value, int digits = 3) =>
        !double.IsFinite(value)
            ? ""
            : measure.Kind.DimensionOf() switch
            {
                // Rounding must not turn a few misses into none.
                Dimension.Share => Numbers.Plain(100 * value, value is > 0.999 and < 1 ? Math.Max(digits, 5) : digits)
                    + "%",
                Dimension.Time => Time(value, digits),
                Dimension.Rate when unit is not null => Numbers.Plain(
                    value * TimeSpan.SecondsPerHour / Units.SecondsIn(unit),
                    digits
                ) + " an hour",
                _ => Numbers.Plain(value, digits),
            };

    public string Time(double time, int digits = 4)
    {
        if (unit is null)
        {
            return Numbers.Plain(time, digits);
        }

        double seconds = time * Units.SecondsIn(unit);
        bool Suits(string name) =>
            seconds / Units.SecondsIn(name) is var count && (count >= LeastOfAUnit || Math.Abs(count - 1) < 1e-9);
        string shown = Units.Names.LastOrDefault(name => name != "d" && Suits(name)) ?? "s";
        return $"{Numbers.Plain(seconds / Units.SecondsIn(shown), digits)} {shown}";
    }

    /// <summary>An interval's name: "half hour".</summary>
    public string Stretch(double length) =>
        Time(length) switch
        {
            "15 min" => "quarter hour",
            "30 min" => "half hour",
            "1 h" => "hour",
            _ => "interval",
        };

    private string Noun(Measure measure) =>
        MeasureWords.Of(measure.Name, unit).Replace("mean ", "average ", StringComparison.Ordinal);

    private string? Doing(Measure measure)
    {
        string? doing = measure.Kind switch
        {
            MeasureKind.ServiceLevel => measure.Argument == 0
                ? "are answered at once"
                : $"are answered within {Time(measure.Argument)}",
            MeasureKind.WaitExceeds => measure.Argument == 0
                ? "have to wait"
                : $"wait longer than {Time(measure.Argument)}",
            MeasureKind.AbandonProbability => "give up waiting",
            MeasureKind.LossProbability => "are turned away",
            _ => null,
        };
        return doing is not null && measure.Station is { } station ? $"{doing} at \"{station}\"" : doing;
    }
}
