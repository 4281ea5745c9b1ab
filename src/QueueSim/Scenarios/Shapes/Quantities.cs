using System.Text.Json.Nodes;

namespace QueueSim.Scenarios.Shapes;

/// <summary>The shapes of numbers that may have units. Each is read as a double, in the scenario's unit.</summary>
internal static class Quantities
{
    private const string AnInstant = "a time, as in 90, \"90s\" or \"07:30\"";

    public static Shape Duration { get; } = Time(Bounds.Positive);

    /// <summary>A time since 0, which may be written as a clock time.</summary>
    public static Shape Instant { get; } = Quantity("instant", Bounds.NotNegative, AnInstant, ParseInstant);

    /// <summary>The same for the end of a run, which people give as often by its length as by the clock.</summary>
    public static Shape Close { get; } = Quantity("instant", Bounds.NotNegative, AnInstant, (text, reading) =>
        {
            ClockText.RefuseIfLikeALength(text, reading.Start);
            return ParseInstant(text, reading);
        });

    public static Shape Time(Bounds bounds) =>
        Quantity("time", bounds, "a time, as in 90 or \"90s\"", (text, reading) =>
            Units.ParseTime(text, reading.TimeUnit)
        );

    public static Shape Rate(Bounds bounds) =>
        Quantity("rate", bounds, "a rate, as in 0.5 or \"200/h\"", (text, reading) =>
            Units.ParseRate(text, reading.TimeUnit)
        );

    private static double? ParseInstant(string text, Reading reading) =>
        !ClockText.Resembles(text) ? Units.ParseTime(text, reading.TimeUnit)
        : reading.IsStartFaulty ? null
        : ClockText.Elapsed(text, reading.Start, reading.TimeUnit);

    private static Shape Quantity(string kind, Bounds bounds, string expected, Func<string, Reading, double?> parse)
    {
        Shape plain = Scalars.Number(bounds);
        return new(
            at =>
                at.IsUnitless ? plain.Read(at)
                : at.Node is { IsWord: true, Text.Length: <= Limits.NameLength }
                    ? at.Reading.Guard(at, () =>
                        parse(at.Node.Text, at.Reading) is double number ? bounds.Check(number, at) : null
                    )
                : at.Expect(expected),
            _ =>
            {
                JsonObject schema = bounds.Schema(Scalars.Strings(["number", "string"]));
                schema["pattern"] = @"^\s*[-+]?\.?[0-9]";
                schema["quantity"] = kind;
                return schema;
            }
        );
    }
}
