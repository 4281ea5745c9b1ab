using System.Text.Json.Nodes;

namespace QueueSim.Scenarios.Shapes;

/// <summary>The range in which a number must lie.</summary>
internal sealed record Bounds(
    double Least = double.NegativeInfinity,
    double Most = double.PositiveInfinity,
    bool ExcludesLeast = false,
    bool ExcludesMost = false
)
{
    public static Bounds Any { get; } = new();

    public static Bounds NotNegative { get; } = new(0);

    public static Bounds Positive { get; } = new(0, ExcludesLeast: true);

    public static Bounds Probability { get; } = new(0, 1);

    public static Bounds Fraction { get; } = new(0, 1, ExcludesLeast: true, ExcludesMost: true);

    /// <summary>The number, or null once it has been refused.</summary>
    public object? Check(double number, Place at)
    {
        if (number < Least || number > Most || (ExcludesLeast && number == Least) || (ExcludesMost && number == Most))
        {
            string lower = double.IsFinite(Least)
                ? $"{(ExcludesLeast ? "above" : "at least")} {Spelling.Show(Least)}"
                : "";
            string upper = double.IsFinite(Most) ? $"{(ExcludesMost ? "below" : "at most")} {Spelling.Show(Most)}" : "";
            string share =
                Most == 1 && number is > 1 and < 100
                    ? $" For {Spelling.Show(number)}%, write {Spelling.Show(number / 100)}."
                    : "";
            return at.Refuse(
                $"{at.Node} is out of range; it must be "
                    + $"{lower}{(lower.Length > 0 && upper.Length > 0 ? " and " : "")}{upper}.{share}"
            );
        }

        return Math.Abs(number) > Limits.Magnitude
                ? at.Refuse(
                    $"{at.Node} is past the limit; no number may be larger than {Spelling.Show(Limits.Magnitude)}."
                )
            : ExcludesLeast && Least == 0 && number < 1 / Limits.Magnitude
                ? at.Refuse($"{at.Node} is past the limit; it must be at least {Spelling.Show(1 / Limits.Magnitude)}.")
            : number + 0.0; // Turns -0 into 0.
    }

    public JsonObject Schema(JsonNode type)
    {
        var schema = new JsonObject { ["type"] = type };
        if (double.IsFinite(Least))
        {
            schema[ExcludesLeast ? "exclusiveMinimum" : "minimum"] = Least;
        }

        if (double.IsFinite(Most))
        {
            schema[ExcludesMost ? "exclusiveMaximum" : "maximum"] = Most;
        }

        return schema;
    }
}
