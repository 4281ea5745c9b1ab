using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A value that differs from class to class.</summary>
internal sealed record ByClass(Fields Values);

/// <summary>
/// The keys that describe a system, at the top level or in a policy. <see cref="ModelAssembler"/> joins their values.
/// </summary>
internal static class ModelFormat
{
    private static readonly Shape Shifts = new Form(
        Key.Required("times", Schedule.Times, "When each shift begins, rising from 0."),
        Key.Required(
            "counts",
            ServerCount(least: 0).List<int>(),
            "The servers on duty in each shift: a count, or \"infinite\"."
        ),
        new("period", Quantities.Duration, "The time after which the shifts repeat. Default: the last count holds on."),
        new(
            "atShiftEnd",
            Scalars.Word("finish", "interrupt"),
            "Whether services in progress finish (default), or are interrupted and later resumed."
        )
    ).Build(shifts =>
        !Schedule.Fits(shifts, "counts", shifts.Get<int[]>("counts").Length)
            ? null
            : new Servers(shifts.Numbers("times"), shifts.Get<int[]>("counts"))
            {
                Period = shifts.Optional<double>("period"),
                Interrupts = shifts.Find<string>("atShiftEnd") == "interrupt",
            }
    );

    private static readonly Shape Staffing = Shape.Named("servers", () => StaffingOf(least: 1));

    private static readonly Shape Horizon = Shape.Named("horizon", () => Shape.Either(
            node => node.IsString && !node.Text.Any(char.IsAsciiDigit),
            Scalars.Word("steady").Then<string>((_, _) => new SteadyState()),
            new Form(
                new("time", Quantities.Close, "The close. One who comes exactly then is too late."),
                new("customers", Scalars.Whole(1, Limits.RunSize), "Only this many arrive, and all are served."),
                new(
                    "atClose",
                    Scalars.Word<CloseRule>(),
                    "At the close, those inside are served (drain, the default) or sent away (stop), or "
                        + "arrivals go on until the system is first empty (continue)."
                )
            )
            {
                OneOf =
                [
                    ["time"],
                    ["customers"],
                ],
            }
                .Build(BuildHorizon)
                .Annotated("title", "finite")
        ));

    private static readonly Key Arrivals = new("arrivals", ArrivalsFormat.Shape.OrNull(), "How customers come.");

    /// <summary>The keys that a station takes from the top level, unless it has its own.</summary>
    public static Key[] StationKeys { get; } =
    [
        new("service", OrByClass("service", LawFormat.TimeByClock), "The distribution of the service time."),
        new("servers", Staffing, "A count, \"infinite\", shifts or scaling. Default: 1.")
        {
            Mistaken = ["agents", "staff", "workers", "c"],
        },
        new(
            "capacity",
            Scalars.Whole(1, Limits.Places).OrNull(),
            "The most customers inside, those in service included. Default: no limit."
        ),
        new(
            "waitingRoom",
            Scalars.Whole(0, Limits.Places).OrNull(),
            "The most who wait, in place of capacity. Default: no limit."
        )
        {
            Mistaken = ["buffer", "queueSize", "queueCapacity"],
        },
        new(
            "discipline",
            Scalars.Word(at => at.Reading.Vocabulary.Disciplines, ScenarioVocabulary.Default.Disciplines),
            "The order of service. Default: fifo."
        ),
        new(
            "dispatch",
            Scalars.Word(at => at.Reading.Vocabulary.DispatchRules, ScenarioVocabulary.Default.DispatchRules),
            "One line (shared, the default), or the rule that picks a server's own line."
        ),
        new(
            "patience",
            OrByClass("patience", LawFormat.TimeByClock).OrNull(),
            "The distribution of how long a customer waits for service before it leaves."
        )
        {
            Mistaken = ["abandonment", "reneging"],
        },
        new(
            "wrapUp",
            LawFormat.Time.OrNull(),
            "The distribution of how long a server stays busy after each customer has left."
        ),
        new(
            "balking",
            Scalars.Probability.List<double>(least: 0).OrNull(),
            "The chance of not joining on finding 0, 1, ... inside. The last holds for more."
        ),
        new(
            "whenFull",
            Scalars.Word("lose", "block", "displace"),
            "One who finds no room is lost (default), holds its server at the station that it comes from (block), "
                + "or pushes out the newest of the lowest class below its own (displace)."
        ),
        .. PoolFormat.StationKeys,
        .. FlowFormat.StationKeys,
        .. ServerFormat.StationKeys,
        new(
            "becomes",
            OrByClass("becomes", RoutingFormat.Becomes).OrNull(),
            "The class that a customer becomes when its service ends, or the chance of each by name."
        ),
        new(
            "ifLost",
            Scalars.Name.Naming("stations").OrNull(),
            "The station to which one who is lost here goes, instead of leaving."
        )
        {
            Mistaken = ["overflow"],
        },
        new(
            "ifAbandoned",
            Scalars.Name.Naming("stations").OrNull(),
            "The station to which one who abandons here goes, instead of leaving."
        ),
    ];

    public static Key[] Keys { get; } =
    [
        Arrivals,
        ArrivalsFormat.Volume with
        {
            Description = "So many times the arrivals of every class. Default: 1.",
        },
        .. StationKeys,
        new(
            "initial",
            CountOr("stationary", 0, Limits.CustomersAtOnce),
            "The customers who arrive at time 0, or \"stationary\" for an exact draw of the steady state. Default: 0."
        ),
        new(
            "classes",
            Shape.Named("classes", () => Class().OrNull().ByName(Limits.Classes).Naming("classes")),
            "The kinds of customer, by name."
        ),
        new(
            "stations",
            Shape.Named("stations", () => Station().OrNull().ByName(Limits.Stations).Naming("stations")),
            "The places of service, by name. A key that one lacks comes from the top level."
        )
        {
            Mistaken = ["nodes", "queues"],
        },
        new(
            "pools",
            Shape
                .Named("pools", () =>
                    PoolFormat.Pool(StaffingOf(least: 0)).OrNull().ByName(Limits.Pools).Naming("pools")
                )
                .OrNull(),
            "Groups of like servers that stations share, by name. They choose in this order."
        )
        {
            Mistaken = ["resources"],
        },
        RoutingFormat.Entry,
        RoutingFormat.Route,
        ServerFormat.AllCosts,
        new(
            "horizon",
            Horizon,
            "How long the system is watched. Default: steady; with a trace or no arrivals, until all have left."
        )
        {
            Mistaken = ["duration", "until"],
        },
    ];

    private static Shape Class() =>
        new Form(
            Arrivals,
            new("service", LawFormat.TimeByClock, "The distribution of its service time. Default: the station's."),
            new(
                "patience",
                LawFormat.TimeByClock.OrNull(),
                "The distribution of how long it waits before it leaves. Default: the station's."
            ),
            new(
                "priority",
                Scalars.Number(Bounds.Any),
                "The lower goes first, under a priority discipline. Default: 0."
            ),
            RoutingFormat.Entry,
            RoutingFormat.Route,
            ServerFormat.CostsOfCustomers
        ).Partial();

    private static Shape Station() =>
        new Form([
            .. StationKeys,
            ServerFormat.CostsOfServers,
            new(
                "next",
                OrByClass("next", RoutingFormat.Next).OrNull(),
                "The next station, a pick among several, a fork, or the chance of each by name. The rest leave."
            )
            {
                Mistaken = ["routing", "routes", "to"],
            },
        ]).Partial();

    private static Shape OrByClass(string name, Shape shape) =>
        Shape.Named(name, () =>
            Shape.Either(
                node => node["byClass"] is null,
                shape,
                new Form(
                    Key.Required(
                        "byClass",
                        shape.OrNull().ByName(Limits.Classes).Naming("classes"),
                        "A value for each class, by name."
                    )
                ).Build(fields =>
                    fields.Get<Fields>("byClass") is { IsSound: true } values ? new ByClass(values) : null
                )
            )
        );

    private static Shape StaffingOf(int least) =>
        Shape.Either(
            node => !node.IsObject,
            ServerCount(least).Then<int>((count, _) => count == int.MaxValue ? Servers.Infinite : Servers.Fixed(count)),
            Shape.Either(
                node => !ServerFormat.IsScaling(node),
                Shifts.Annotated("title", "shifts"),
                ServerFormat.Scaling
            )
        );

    private static Shape ServerCount(int least) =>
        CountOr("infinite", least, Limits.Servers)
            .Then<object>((count, _) => count is long number ? (int)number : int.MaxValue);

    private static Shape CountOr(string word, long least, long most) =>
        Shape.Either(
            node => !Spelling.Same(node.Text, word),
            Scalars.Whole(least, most, $"a whole number or \"{word}\""),
            new Shape(_ => word, _ => new JsonObject { ["const"] = word })
        );

    private static object? BuildHorizon(Fields horizon)
    {
        if (horizon.Has("customers"))
        {
            return horizon.Has("atClose")
                ? horizon.Refuse("atClose", "only a horizon with a `time` has a close; remove this key.")
                : new FirstCustomers(horizon.Get<long>("customers"));
        }

        return horizon.Number("time") > 0
            ? new UntilClose(horizon.Number("time"), horizon.Optional<CloseRule>("atClose") ?? CloseRule.Drain)
            : horizon.Refuse(
                "time",
                "the close must come after time 0; give a later time, or a length such as \"24h\"."
            );
    }
}
