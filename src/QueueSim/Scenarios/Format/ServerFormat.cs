using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Breakdowns, with the pool that repairs still to be looked up.</summary>
internal sealed record NamedBreakdowns(Breakdowns Breakdowns, Field? RepairedBy);

/// <summary>The keys that say how servers work, fail and scale, and what things cost.</summary>
internal static class ServerFormat
{
    private static readonly Shape Price = Scalars.Number(Bounds.NotNegative);
    private static readonly Shape PriceOfTime = Quantities.Rate(Bounds.NotNegative);
    private static readonly Shape Delay = Quantities.Time(Bounds.NotNegative);

    private static readonly Key ServerCost = new(
        "server",
        PriceOfTime,
        "For each unit of time that a server is on duty, as in \"22/h\"."
    );

    private static readonly Key[] CustomerCosts =
    [
        new("wait", PriceOfTime, "For each unit of time that a customer waits."),
        new("lost", Price, "For each customer who ends lost."),
        new("abandoned", Price, "For each customer who ends by abandoning."),
    ];

    private static readonly Shape Together = Shape.Named("serveTogether", () => new Form(
            Key.Required("max", Scalars.Whole(1, Limits.Servers), "The most in one load."),
            new("min", Scalars.Whole(1, Limits.Servers), "A load starts once so many wait. Default: 1."),
            new("within", Delay, "A smaller load starts once its first customer has waited this long."),
            new("eachAdds", Delay, "The time that each customer after the first adds. Default: 0.")
        ).Build(load => new BulkService(load.Count("max"))
        {
            Min = (int)(load.Optional<long>("min") ?? 1),
            Within = load.Optional<double>("within"),
            EachAdds = load.Optional<double>("eachAdds") ?? 0,
        }));

    public static Key Breakdowns { get; } =
        new(
            "breakdowns",
            Shape
                .Named("breakdowns", () =>
                    new Form(
                        Key.Required(
                            "uptime",
                            LawFormat.Time,
                            "The distribution of the time from a repair to the next failure."
                        ) with
                        {
                            Mistaken = ["mtbf", "mttf"],
                        },
                        Key.Required("repair", LawFormat.Time, "The distribution of the time that a repair takes.") with
                        {
                            Mistaken = ["mttr", "downtime"],
                        },
                        new(
                            "clock",
                            Scalars.Word<UptimeClock>(),
                            "Whether uptime passes always (default), or only while busy in service."
                        ),
                        new("repairedBy", Names.Pool, "A pool of which each repair needs a unit.")
                    ).Build(fields => new NamedBreakdowns(
                        new(fields.Get<Law>("uptime"), fields.Get<Law>("repair"))
                        {
                            Clock = fields.Optional<UptimeClock>("clock") ?? UptimeClock.Always,
                        },
                        fields.Find<Field>("repairedBy")
                    ))
                )
                .OrNull(),
            "How each server fails and is repaired."
        )
        {
            Mistaken = ["failures"],
        };

    public static Shape Scaling { get; } = Shape.Named("scaling", () => new Form(
                Key.Required("min", Scalars.Whole(0, Limits.Servers), "The fewest servers, with which it begins."),
                Key.Required("max", Scalars.Whole(1, Limits.Servers), "The most servers."),
                new("startUp", LawFormat.Time, "The distribution of the time until a new server can work. Default: 0.")
                {
                    Mistaken = ["coldStart"],
                },
                new(
                    "idleFor",
                    LawFormat.Time,
                    "On demand: the distribution of how long a server stands idle before it stops."
                ),
                new("every", Quantities.Duration, "By load: the time between decisions."),
                new("target", Scalars.Number(new(0, 1, ExcludesLeast: true)), "By load: the utilization to aim at.")
            )
            {
                OneOf =
                [
                    ["idleFor"],
                    ["every", "target"],
                ],
            }.Build(BuildScaling));

    public static Key CostsOfServers { get; } = Costs("What a server costs. Default: the top level's.", ServerCost);

    public static Key CostsOfCustomers { get; } =
        Costs("What its customers cost. Default: the top level's.", CustomerCosts);

    public static Key AllCosts { get; } =
        Costs("What servers and customers cost, for the measure cost.", [ServerCost, .. CustomerCosts]);

    public static Key[] StationKeys { get; } =
    [
        Breakdowns,
        new(
            "setup",
            LawFormat.Time.OrNull(),
            "The distribution of the time that a server needs before it serves another class than its last."
        )
        {
            Mistaken = ["changeover"],
        },
        new("serveTogether", Together.OrNull(), "How a server takes several customers at once.")
        {
            Mistaken = ["bulk", "batching"],
        },
        new(
            "concurrency",
            Scalars.Whole(1, Limits.Servers).OrNull(),
            "Under ps: the most among whom each server shares itself. The rest wait."
        ),
        new("quantum", Quantities.Duration.OrNull(), "Under roundRobin: the most service in one turn."),
        new("switchTime", Delay.OrNull(), "Under roundRobin: the time lost at the start of each turn. Default: 0."),
    ];

    public static bool IsScaling(Json.Node node) =>
        (node["min"] ?? node["max"] ?? node["idleFor"] ?? node["every"]) is not null;

    private static Key Costs(string description, params Key[] keys) =>
        new("costs", new Form(keys).Build(costs => costs).OrNull(), description);

    private static object? BuildScaling(Fields fields)
    {
        var (min, max) = (fields.Count("min"), fields.Count("max"));
        Scaling rule = fields.Find<Law>("idleFor") is { } idleFor
            ? new ScalingOnDemand(max, idleFor)
            : new ScalingByLoad(max, fields.Number("every"), fields.Number("target"));
        return max < min
            ? fields.Refuse("max", $"{max} is below `min`; give at least {min}.")
            : Servers.Fixed(min) with
            {
                Scaling = rule with { StartUp = fields.Find<Law>("startUp") },
            };
    }
}
