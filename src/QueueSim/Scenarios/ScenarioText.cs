using QueueSim.Model;
using QueueSim.Scenarios.Format;

namespace QueueSim.Scenarios;

/// <summary>
/// Reads the parts of the scenario format that commands take as arguments. Each throws <see cref="InputException"/> for
/// bad input.
/// </summary>
public static class ScenarioText
{
    /// <summary>A measure such as serviceLevel(20s)[desk], in the scenario's unit and with its names.</summary>
    public static Measure ParseMeasure(string text, Scenario scenario) =>
        MeasureText.Resolve(MeasureText.Parse(text, scenario.TimeUnit), scenario.Policies);

    /// <summary>A length of time that is not negative, such as 30min, as a number in a scenario's unit.</summary>
    public static double ParseTime(string text, string? timeUnit) =>
        Units.ParseTime(text, timeUnit) is >= 0 and <= Limits.Magnitude and double time
            ? time
            : throw new InputException(
                $"\"{Spelling.Excerpt(text)}\" is out of range; "
                    + $"give a time from 0 to {Spelling.Show(Limits.Magnitude)}."
            );

    /// <summary>A clock time such as 07:30 or 2026-03-12 07:30.</summary>
    public static ClockStart ParseClock(string text) => ClockText.Parse(text);

    /// <summary>
    /// A distribution, which may be negative, from JSON or from a file. Times with units come out in seconds.
    /// </summary>
    public static Law ReadLaw(string jsonOrPath)
    {
        bool isJson = jsonOrPath.TrimStart() is ['{' or '[' or '"', ..] || Units.TryParseNumber(jsonOrPath, out _);
        ScenarioDocument document = isJson ? ScenarioDocument.Parse(jsonOrPath) : ScenarioDocument.Load(jsonOrPath);
        return document.Read<Law>(LawFormat.Any, timeUnit: "s");
    }
}
