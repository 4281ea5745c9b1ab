using QueueSim.Model;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A pick, with its stations still to be looked up.</summary>
internal sealed record NamedPick(PickRule Rule, Field[] Among);

/// <summary>The shapes that say where a customer goes.</summary>
internal static class RoutingFormat
{
    private static readonly Shape Pick = Shape.Named("pick", () =>
        new Form(
            Key.Required("pick", Scalars.Word<PickRule>(), "The rule: shortestQueue, firstWithRoom or roundRobin."),
            Key.Required("among", Names.One.List<Field>(Limits.Stations), "The stations. Ties go to the first listed.")
        ).Build(pick => new NamedPick(pick.Get<PickRule>("pick"), pick.Get<Field[]>("among")))
    );

    public static Shape Next { get; } = Shape.Either(node => !IsPick(node), NameOrChances(Limits.Stations), Pick);

    public static Shape Becomes { get; } = NameOrChances(Limits.Classes);

    public static Key Entry { get; } =
        new(
            "entry",
            Shape.Either(node => !node.IsObject, Scalars.Name, Pick),
            "The station where arrivals enter, or a pick among several. Default: the first."
        );

    public static Key Route { get; } =
        new(
            "route",
            Names.One.List<Field>(Limits.RouteLength).OrNull(),
            "The stations to visit, in order. It replaces entry and next."
        )
        {
            Mistaken = ["path", "itinerary"],
        };

    private static Shape NameOrChances(int most) =>
        Shape.Either(node => !node.IsObject, Scalars.Name, Scalars.Probability.ByName(most, least: 0));

    /// <summary>
    /// An object of numbers is a table of chances, even if its stations are named "pick" and "among".
    /// </summary>
    private static bool IsPick(Node node) =>
        node["among"] is { IsArray: true }
        || (node["pick"] is { IsString: true } rule && !Units.TryParseNumber(rule.Text, out _));
}
