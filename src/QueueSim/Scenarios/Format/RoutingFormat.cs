using QueueSim.Model;
using QueueSim.Scenarios.Json;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A pick, with its stations still to be looked up.</summary>
internal sealed record NamedPick(PickRule Rule, Field[] Among);

/// <summary>A fork, likewise.</summary>
internal sealed record NamedFork(NamedBranch[] Branches, int? WaitFor, Field? Join);

internal sealed record NamedBranch(Field Station, double After = 0);

/// <summary>The shapes that say where a customer goes.</summary>
internal static class RoutingFormat
{
    private static readonly Shape Pick = Shape.Named("pick", () =>
        new Form(
            Key.Required("pick", Scalars.Word<PickRule>(), "The rule: shortestQueue, firstWithRoom or roundRobin."),
            Key.Required(
                "among",
                Names.Station.List<Field>(Limits.Stations),
                "The stations. Ties go to the first listed."
            )
        ).Build(pick => new NamedPick(pick.Get<PickRule>("pick"), pick.Get<Field[]>("among")))
    );

    private static readonly Shape Branch = Shape.Either(
        node => !node.IsObject,
        Names.Station.Then<Field>((station, _) => new NamedBranch(station)),
        new Form(
            Key.Required("station", Names.Station, "The copy's first station."),
            new(
                "after",
                Quantities.Time(Bounds.NotNegative),
                "It is sent only if the fork is still open this much later."
            )
        ).Build(branch => new NamedBranch(branch.Get<Field>("station"), branch.Optional<double>("after") ?? 0))
    );

    private static readonly Shape Fork = Shape.Named("fork", () =>
        new Form(
            Key.Required("fork", Branch.List<NamedBranch>(Limits.Stations), "The stations to which copies go."),
            new(
                "waitFor",
                Scalars.Whole(1, Limits.Stations),
                "The copies that must be done. The others are withdrawn. Default: all."
            ),
            new("join", Names.Station, "The station to which the customer then goes. Default: it leaves.")
        ).Build(fork => new NamedFork(
            fork.Get<NamedBranch[]>("fork"),
            (int?)fork.Optional<long>("waitFor"),
            fork.Find<Field>("join")
        ))
    );

    private static readonly Shape PickOrFork = Shape.Either(node => node["fork"] is null, Pick, Fork);

    public static Shape Next { get; } =
        Shape.Either(
            node => !IsPick(node) && node["fork"] is not { IsArray: true },
            NameOrChances("stations", Limits.Stations),
            PickOrFork
        );

    public static Shape Becomes { get; } = NameOrChances("classes", Limits.Classes);

    public static Key Entry { get; } =
        new(
            "entry",
            Shape.Either(node => !node.IsObject, Scalars.Name.Naming("stations"), PickOrFork),
            "The station where arrivals enter, a pick among several, or a fork. Default: the first."
        );

    public static Key Route { get; } =
        new(
            "route",
            Names.Station.List<Field>(Limits.RouteLength).OrNull(),
            "The stations to visit, in order. It replaces entry and next."
        )
        {
            Mistaken = ["path", "itinerary"],
        };

    private static Shape NameOrChances(string entries, int most) =>
        Shape.Either(
            node => !node.IsObject,
            Scalars.Name.Naming(entries),
            Scalars.Probability.ByName(most, least: 0).Naming(entries).Annotated("title", "chances")
        );

    /// <summary>
    /// An object of numbers is a table of chances, even if its stations are named "pick" and "among".
    /// </summary>
    private static bool IsPick(Node node) =>
        node["among"] is { IsArray: true }
        || (node["pick"] is { IsString: true } rule && !Units.TryParseNumber(rule.Text, out _));
}
