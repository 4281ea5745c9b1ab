using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>An item of servedBy, with its pool still to be looked up.</summary>
internal sealed record NamedSkill(Field Pool, double After = 0, double? Speed = null);

/// <summary>The keys of a pool, and those with which a station uses pools.</summary>
internal static class PoolFormat
{
    private static readonly Shape Speed = Scalars.Number(Bounds.Positive);

    private static readonly Shape Skill = Shape.Either(
        node => !node.IsObject,
        Names.Pool.Then<Field>((pool, _) => new NamedSkill(pool)),
        new Form(
            Key.Required("pool", Names.Pool, "The pool's name."),
            new("after", Quantities.Time(Bounds.NotNegative), "It is open only to one who has waited this long here."),
            new("speed", Speed, "Its speed here, in place of the pool's.")
        )
            .Build(skill => new NamedSkill(
                skill.Get<Field>("pool"),
                skill.Optional<double>("after") ?? 0,
                skill.Optional<double>("speed")
            ))
            .Annotated("title", "with options")
    );

    // Each is read as fields whose names are pools, and whose values are counts.
    private static readonly Shape Units = Shape.Named("units", () =>
        Shape.Either(
            node => !node.IsObject,
            Names.Pool.OneOrList<Field>(Limits.Pools),
            Scalars
                .Whole(1, Limits.Servers)
                .ByName(Limits.Pools)
                .Naming("pools")
                .Annotated("title", "counts")
                .Then<Fields>((counts, _) => counts.IsSound ? counts.All.ToArray() : null)
        )
    );

    public static Key[] StationKeys { get; } =
    [
        new(
            "servedBy",
            Shape.Named("servedBy", () => Skill.OneOrList<NamedSkill>(Limits.Pools)).OrNull(),
            "In place of servers: a pool, or a list of which a customer takes the first that it can."
        )
        {
            Mistaken = ["pool", "skills"],
        },
        new("needs", Units.OrNull(), "Pools of which a service also holds a unit, or so many by name, until it ends.")
        {
            Mistaken = ["requires", "uses"],
        },
        new("takes", Units.OrNull(), "As needs, but the customer keeps the units until they are released or it leaves.")
        {
            Mistaken = ["seize", "seizes", "holds"],
        },
        new(
            "releases",
            Names.Pool.OneOrList<Field>(Limits.Pools).OrNull(),
            "Pools whose units a customer gives back when its service here ends."
        ),
    ];

    public static Shape Pool(Shape servers) =>
        new Form(
            new("servers", servers, "A count, \"infinite\", shifts or scaling. Default: 1.")
            {
                Mistaken = ["agents", "staff", "count", "size", "units", "capacity"],
            },
            new("speed", Speed, "A service by one of them takes its drawn time divided by this. Default: 1."),
            new(
                "order",
                Shape
                    .Either(
                        node => !node.IsArray,
                        Scalars.Word<PoolOrder>(),
                        Names.Station.List<Field>(Limits.Stations)
                    )
                    .OrNull(),
                "Whose customer a free one takes: longestWaiting (default), priority, or a list of stations."
            ),
            ServerFormat.Breakdowns,
            ServerFormat.CostsOfServers
        ).Partial();
}
