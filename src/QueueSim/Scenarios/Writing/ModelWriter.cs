using System.Text.Json.Nodes;
using QueueSim.Model;
using static QueueSim.Scenarios.Writing.JsonParts;
using static QueueSim.Scenarios.Writing.LawWriter;

namespace QueueSim.Scenarios.Writing;

/// <summary>Writes a model's keys. Each class and station states all of its own, and inherits nothing.</summary>
internal sealed class ModelWriter(QueueModel model)
{
    private const string Unnamed = "default";

    public JsonObject ToKeys()
    {
        var classes = ByName(model.Classes, each => (each.Name, Class(each)));
        var stations = ByName(model.Stations, each => (each.Name, Station(each)));
        return Flattened("classes", classes)
            .With(Flattened("stations", stations))
            .With(
                Keys(
                    ("pools", ByName(model.Pools, each => (each.Name, Pool(each)))),
                    ("initial", model.StartsStationary ? "stationary" : (JsonNode?)Unless(model.Initial, 0)),
                    ("horizon", Horizon(model.Horizon))
                )
            );
    }

    /// <summary>A lone class or station with no name goes at the top level, if that has all its keys.</summary>
    private static JsonObject Flattened(string key, JsonObject? named) =>
        named is { Count: 1 }
        && named[Unnamed] is JsonObject only
        && !((string[])["priority", "next", "costs"]).Any(only.ContainsKey)
            ? only.DeepClone().AsObject()
            : Keys((key, named));

    private static JsonNode? Horizon(Horizon horizon) =>
        horizon switch
        {
            UntilClose close => Keys(("time", close.Time), ("atClose", UnlessFirst(close.AtClose))),
            FirstCustomers first => Keys(("customers", first.Count)),
            SteadyState => "steady",
            _ => null,
        };

    private static JsonNode Count(int servers) => servers == int.MaxValue ? "infinite" : (JsonNode)servers;

    private static JsonNode Staff(Servers servers) =>
        servers.Scaling is { } rule
            ? Keys(
                ("min", servers.Counts[0]),
                ("max", rule.Max),
                ("startUp", Write(rule.StartUp)),
                ("idleFor", Write((rule as ScalingOnDemand)?.IdleFor)),
                ("every", (rule as ScalingByLoad)?.Every),
                ("target", (rule as ScalingByLoad)?.Target)
            )
        : servers is { IsFixed: true, Period: null } ? Count(servers.Counts[0])
        : Keys(
            ("times", Numbers(servers.Times)),
            ("counts", List(servers.Counts, Count)),
            ("period", servers.Period),
            ("atShiftEnd", servers.Interrupts ? "interrupt" : null)
        );

    private static JsonObject? Costs(params (string Name, double Price)[] prices) =>
        ByName(prices, each => (each.Name, Unless(each.Price, 0)));

    private static JsonNode? Chances(IEnumerable<(string Name, double Chance)> chances) =>
        chances.CountBy(each => each.Name).Count() == 1 && chances.Sum(each => each.Chance) == 1
            ? chances.First().Name
            : ByName(chances.GroupBy(each => each.Name), same => (same.Key, same.Sum(each => each.Chance)));

    private JsonObject Class(CustomerClass each) =>
        Keys(
            ("arrivals", Write(each.Arrivals)),
            ("priority", Unless(each.Priority, 0)),
            ("route", List(each.Route, StationName)),
            (
                "entry",
                each.Route.Count > 0
                    ? null
                    : Fork(each.EntryFork) ?? Pick(each.EntryPick) ?? (each.Entry == 0 ? null : StationName(each.Entry))
            ),
            ("costs", Costs(("wait", each.Costs.Wait), ("lost", each.Costs.Lost), ("abandoned", each.Costs.Abandoned)))
        );

    private JsonObject Station(Station each) =>
        Keys(
            ("service", ByClass(each, treatment => Write(treatment.Service))),
            ("servers", each.ServedBy.Count > 0 ? null : Staff(each.Servers)),
            ("servedBy", List(each.ServedBy, Skill)),
            ("needs", Units(each.Needs)),
            ("takes", Units(each.Takes)),
            ("releases", List(each.Releases, PoolName)),
            ("capacity", each.Capacity),
            ("waitingRoom", each.WaitingRoom),
            (
                "whenFull",
                each.BlocksWhenFull ? "block"
                : each.DisplacesWhenFull ? "displace"
                : null
            ),
            ("discipline", Unless(each.Discipline, "fifo")),
            ("dispatch", Unless(each.Dispatch, "shared")),
            ("jockeying", each.Jockeying ? true : null),
            ("concurrency", each.Concurrency),
            ("quantum", each.Quantum),
            ("switchTime", Unless(each.SwitchTime, 0)),
            ("patience", ByClass(each, treatment => Write(treatment.Patience))),
            ("balking", Numbers(each.Balking)),
            ("timeout", Write(each.Timeout)),
            ("afterTimeout", each.FinishesAfterTimeout ? "finish" : null),
            ("retry", Retry(each.Retry)),
            ("wrapUp", Write(each.WrapUp)),
            ("setup", Write(each.Setup)),
            ("breakdowns", Breakdowns(each.Breakdowns)),
            (
                "serveTogether",
                each.ServeTogether is { } load
                    ? Keys(
                        ("max", load.Max),
                        ("min", Unless(load.Min, 1)),
                        ("within", load.Within),
                        ("eachAdds", Unless(load.EachAdds, 0))
                    )
                    : null
            ),
            ("costs", Costs(("server", each.ServerCost))),
            (
                "becomes",
                ByClass(each, treatment =>
                    Chances(treatment.Becomes.Select(to => (model.Classes[to.Class].Name, to.Probability)))
                )
            ),
            ("next", ByClass(each, Next)),
            ("ifLost", StationName(each.IfLost)),
            ("ifAbandoned", StationName(each.IfAbandoned))
        );

    private JsonObject Pool(Pool each) =>
        Keys(
            ("servers", Staff(each.Servers)),
            ("speed", Unless(each.Speed, 1)),
            ("order", List(each.FirstStations, StationName) ?? (JsonNode?)UnlessFirst(each.Order)),
            ("breakdowns", Breakdowns(each.Breakdowns)),
            ("costs", Costs(("server", each.ServerCost)))
        );

    private JsonNode? ByClass(Station station, Func<Treatment, JsonNode?> write)
    {
        JsonNode?[] values = [.. station.ByClass.Select(write)];
        return values.All(value => JsonNode.DeepEquals(value, values[0]))
            ? values[0]
            : Keys(("byClass", ByName(model.Classes.Zip(values), each => (each.First.Name, each.Second))));
    }

    private JsonNode? Next(Treatment treatment) =>
        Fork(treatment.NextFork)
        ?? Pick(treatment.NextPick)
        ?? Chances(treatment.Next.Select(to => (model.Stations[to.Station].Name, to.Probability)));

    private JsonObject? Pick(Pick? pick) =>
        pick is null ? null
        : pick.Own is not null ? throw NoForm("A routing rule of your own")
        : Keys(("pick", Word(pick.Rule)), ("among", List(pick.Among, StationName)));

    private JsonObject? Fork(Fork? fork) =>
        fork is null
            ? null
            : Keys(("fork", List(fork.Branches, Branch)), ("waitFor", fork.WaitFor), ("join", StationName(fork.Join)));

    private JsonNode Branch(Branch branch) =>
        branch.After == 0
            ? StationName(branch.Station)
            : Keys(("station", StationName(branch.Station)), ("after", branch.After));

    private JsonNode Skill(Skill skill) =>
        skill is { After: 0, Speed: null }
            ? PoolName(skill.Pool)
            : Keys(("pool", PoolName(skill.Pool)), ("after", Unless(skill.After, 0)), ("speed", skill.Speed));

    private JsonObject? Units(IReadOnlyList<Need> needs) =>
        ByName(needs, need => (model.Pools[need.Pool].Name, need.Count));

    private JsonObject? Retry(Retry? retry) =>
        retry is null
            ? null
            : Keys(
                ("delay", Write(retry.Delay)),
                ("probability", Unless(retry.Probability, 1)),
                ("attempts", retry.Attempts),
                ("backoff", Unless(retry.Backoff, 1)),
                ("at", StationName(retry.At))
            );

    private JsonObject? Breakdowns(Breakdowns? rule) =>
        rule is null
            ? null
            : Keys(
                ("uptime", Write(rule.Uptime)),
                ("repair", Write(rule.Repair)),
                ("clock", UnlessFirst(rule.Clock)),
                ("repairedBy", rule.RepairedBy is { } pool ? PoolName(pool) : null)
            );

    private JsonNode PoolName(int pool) => model.Pools[pool].Name;

    private JsonNode StationName(int station) => model.Stations[station].Name;

    private JsonNode? StationName(int? station) => station is { } index ? StationName(index) : null;
}
