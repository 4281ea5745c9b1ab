using System.Text.Json;
using System.Text.Json.Nodes;

namespace QueueSim.Tests.Properties;

/// <summary>Adds retries, timeouts, forks and rules for servers to a random scenario, with or without pools.</summary>
internal sealed class RandomFlowScenario
{
    private readonly Random random;
    private readonly JsonObject top;
    private readonly string[] stations;

    private RandomFlowScenario(int seed, bool isSteady)
    {
        string plain = seed % 2 == 0 ? RandomScenario.Json(seed, isSteady) : RandomPoolScenario.Json(seed, isSteady);
        (random, top) = (new Random(seed * 104_729 + 17), JsonNode.Parse(plain)!.AsObject());
        stations = [.. top["stations"]!.AsObject().Select(entry => entry.Key)];
    }

    public static string Json(int seed, bool isSteady = false) => new RandomFlowScenario(seed, isSteady).Scenario();

    /// <summary>A scenario with none of the new rules, and the same with one at each station that never acts.</summary>
    public static (string Plain, string Inert) WithInertRules(int seed)
    {
        var maker = new RandomFlowScenario(seed, isSteady: false);
        string plain = maker.top.ToJsonString();
        foreach (var station in maker.stations.Select(name => maker.top["stations"]![name]!.AsObject()))
        {
            maker.AddInertRule(station);
        }

        return (plain, maker.top.ToJsonString());
    }

    private static JsonNode Node(object value) => JsonSerializer.SerializeToNode(value);

    private static bool HasCount(JsonObject group) => group["servers"]?.GetValueKind() == JsonValueKind.Number;

    private static bool IsInfinite(JsonObject group) => group["servers"]?.GetValueKind() == JsonValueKind.String;

    private static bool KeepsServers(JsonObject station) =>
        (string)station["discipline"] is not ("ps" or "srpt" or "preemptivePriority")
        && (string)station["dispatch"] != "leastWork";

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Happens(double chance) => random.NextDouble() < chance;

    private object Time(double mean) => Pick<object>(mean, new { type = "exponential", mean });

    private string Scenario()
    {
        foreach (var (index, name) in stations.Index())
        {
            var station = top["stations"]![name]!.AsObject();
            AddFlows(station, index);
            if (KeepsServers(station))
            {
                AddServerRules(station);
            }
            else if ((string)station["discipline"] == "ps" && Happens(0.6))
            {
                station["concurrency"] = random.Next(1, 3);
                station["patience"] = Happens(0.4) ? Node(Time(1)) : null;
            }
        }

        foreach (
            var pool in top["pools"]
                ?.AsObject()
                .Where(pool => pool.Key != "fitter")
                .Select(pool => pool.Value!.AsObject())
                .ToList()
                ?? []
        )
        {
            AddGroupRules(pool, mayScale: true);
        }

        foreach (var customers in top["classes"]!.AsObject().Select(entry => entry.Value!.AsObject()))
        {
            if (customers["route"] is null && Happens(0.25))
            {
                customers["entry"] = Fork(stations);
            }
        }

        top["costs"] = Node(
            new
            {
                server = 1,
                wait = 2,
                lost = 3,
                abandoned = 5,
            }
        );
        return top.ToJsonString();
    }

    private void AddFlows(JsonObject station, int index)
    {
        if (Happens(0.35))
        {
            station["timeout"] = Node(Time(Pick(0.5, 1, 2)));
            station["afterTimeout"] = Pick("cancel", "finish");

            // Timeouts in a ring are as good as endless retries, and may take millions of tries.
            station["ifAbandoned"] =
                Array.IndexOf(stations, (string)station["ifAbandoned"]) > index ? (string)station["ifAbandoned"] : null;
        }

        if (Happens(0.4))
        {
            int? attempts = Pick<int?>(2, 3, null);
            station["retry"] = Node(
                new
                {
                    delay = Time(Pick(0.5, 1)),
                    attempts,
                    probability = attempts is null ? 0.5 : 1,
                    backoff = Pick(1, 1, 2),
                    at = Pick(null, null, Pick(stations)),
                }
            );
        }

        if (index + 1 < stations.Length && Happens(0.25))
        {
            // No way may lead from a branch back to its fork.
            station["next"] = Fork(stations[(index + 1)..]);
            foreach (var later in stations[(index + 1)..].Select(name => top["stations"]![name]!.AsObject()))
            {
                (later["next"], later["ifAbandoned"]) = (null, null);
            }
        }
    }

    private JsonNode Fork(string[] among)
    {
        object[] fork =
        [
            .. Enumerable
                .Range(0, random.Next(1, 4))
                .Select(_ =>
                    Pick<object>(Pick(among), Pick(among), new { station = Pick(among), after = Pick(0.5, 1) })
                ),
        ];
        return Node(
            new
            {
                fork,
                waitFor = random.Next(1, fork.Length + 1),
                join = Pick(null, Pick(among)),
            }
        );
    }

    private void AddServerRules(JsonObject station)
    {
        bool hasOneLine = (string)station["dispatch"] is null or "shared";
        if (station["servedBy"] is null)
        {
            AddGroupRules(
                station,
                mayScale: hasOneLine && station["capacity"] is null && (int?)station["waitingRoom"] != 0
            );
        }

        station["setup"] = !IsInfinite(station) && Happens(0.2) ? Node(Time(0.5)) : null;
        if (!hasOneLine && Happens(0.6) && (string)station["whenFull"] != "displace")
        {
            (station["jockeying"], station["discipline"]) = (true, "fifo");
        }
        else if (station["takes"] is null && Happens(0.2) && (string)station["whenFull"] != "displace")
        {
            (station["discipline"], station["quantum"], station["switchTime"]) = ("roundRobin", 0.5, Pick(0, 0.25));
        }
        else if (hasOneLine && station["takes"] is null && Happens(0.25))
        {
            int min = station["waitingRoom"] is null ? Pick(1, 2, 3) : 1;
            double? within = top["classes"]!.ToJsonString().Contains("population", StringComparison.Ordinal)
                ? 1
                : Pick<double?>(null, 1);
            station["serveTogether"] = Node(
                new
                {
                    max = 3,
                    min,
                    within,
                    eachAdds = Pick(0, 0.5),
                }
            );
        }
    }

    private void AddGroupRules(JsonObject group, bool mayScale)
    {
        if (!IsInfinite(group) && Happens(0.3))
        {
            string repairedBy = Pick(null, "fitter");
            group["breakdowns"] = Node(
                new
                {
                    uptime = Time(Pick(2, 4)),
                    repair = Time(0.5),
                    clock = Pick("always", "busy"),
                    repairedBy,
                }
            );
            if (repairedBy is not null)
            {
                (top["pools"] ??= new JsonObject())["fitter"] ??= new JsonObject();
            }
        }

        if (mayScale && HasCount(group) && Happens(0.25))
        {
            object startUp = Pick(null, Time(0.5));
            group["servers"] = Happens(0.5)
                ? Node(
                    new
                    {
                        min = random.Next(2),
                        max = 3,
                        startUp,
                        idleFor = Pick(0, Time(1)),
                    }
                )
                : Node(
                    new
                    {
                        min = 1,
                        max = 3,
                        startUp,
                        every = 2,
                        target = 0.6,
                    }
                );
        }
    }

    private void AddInertRule(JsonObject station)
    {
        const double Never = 1e4;
        bool hasStages = KeepsServers(station) && !IsInfinite(station) && station["servedBy"] is null;
        // A service in stages always passes through its line, and so takes another draw of a random order.
        switch (random.Next((string)station["discipline"] == "random" ? 3 : 0, 6))
        {
            case 0 when hasStages:
                station["breakdowns"] = Node(new { uptime = Never, repair = 1 });
                break;
            case 1 when KeepsServers(station) && !IsInfinite(station):
                station["setup"] = 0;
                break;
            case 2 when KeepsServers(station) && (string)station["discipline"] is null or "fifo":
                (station["discipline"], station["quantum"]) = ("roundRobin", Never);
                break;
            case 3:
                station["retry"] = Node(new { delay = 1, probability = 0 });
                break;
            default:
                station["timeout"] = Never;
                break;
        }
    }
}
