using System.Text.Json;
using System.Text.Json.Nodes;

namespace QueueSim.Tests.Properties;

/// <summary>Adds pools, routes, picks, overflows and changes of class to a <see cref="RandomScenario"/>.</summary>
internal sealed class RandomPoolScenario
{
    private static readonly string[] Pools = ["p", "q", "r"];

    private readonly Random random;
    private readonly JsonObject top;
    private readonly string[] stations;
    private readonly string[] classes;
    private readonly HashSet<string> used = [];

    private RandomPoolScenario(int seed, bool isSteady)
    {
        (random, top) = (new Random(-1 - seed * 7919), JsonNode.Parse(RandomScenario.Json(seed, isSteady))!.AsObject());
        (stations, classes) = (NamesOf("stations"), NamesOf("classes"));
    }

    public static string Json(int seed, bool isSteady = false) => new RandomPoolScenario(seed, isSteady).Scenario();

    private static JsonNode Node(object value) => JsonSerializer.SerializeToNode(value);

    private string[] NamesOf(string key) => [.. top[key]!.AsObject().Select(entry => entry.Key)];

    private T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];

    private bool Happens(double chance) => random.NextDouble() < chance;

    private string[] Some(string[] names) =>
        [.. names.OrderBy(_ => random.Next()).Take(random.Next(1, names.Length + 1))];

    private string Use(string pool)
    {
        used.Add(pool);
        return pool;
    }

    private string Scenario()
    {
        List<string> taken = [];
        foreach (var (index, name) in stations.Index())
        {
            var station = top["stations"]![name]!.AsObject();
            if (Happens(0.7))
            {
                AddPools(station, taken);
            }

            if (taken.Count > 0 && Happens(0.3))
            {
                station["releases"] = Pick([.. taken]);
            }

            AddSteps(station, index);
        }

        foreach (var customers in classes.Select(name => top["classes"]![name]!.AsObject()))
        {
            if (Happens(0.25))
            {
                customers.Remove("entry");
                customers["route"] = Node(Enumerable.Range(0, random.Next(1, 5)).Select(_ => Pick(stations)).ToArray());
            }
            else if (Happens(0.2))
            {
                customers["entry"] = PickAmong(stations);
            }
        }

        top["pools"] = used.Count == 0 ? null : Node(used.Order().ToDictionary(name => name, _ => Pool()));
        return top.ToJsonString();
    }

    private void AddPools(JsonObject station, List<string> taken)
    {
        station.Remove("dispatch");
        if ((string)station["discipline"] is "ps" or "srpt" or "preemptivePriority")
        {
            station["discipline"] = Pick("fifo", "priority");
        }

        bool isServed = Happens(0.7);
        if (isServed)
        {
            station.Remove("servers");
            station["servedBy"] = Node(
                Some(Pools)
                    .Select(pool =>
                        Pick<object>(Use(pool), pool, new { pool, after = Pick(0.5, 1) }, new { pool, speed = 2 })
                    )
                    .ToArray()
            );
        }

        if (Happens(isServed ? 0.3 : 0.7))
        {
            station["needs"] = Node(new Dictionary<string, int> { [Use(Pick(Pools))] = Pick(1, 1, 2) });
        }

        if (Happens(0.3))
        {
            taken.Add(Use(Pick(Pools)));
            station["takes"] = taken[^1];
        }
    }

    private void AddSteps(JsonObject station, int index)
    {
        string[] later = stations[(index + 1)..];
        if (later.Length > 0 && Happens(0.2))
        {
            station["next"] = PickAmong(later);
        }

        station["ifLost"] = later.Length > 0 && Happens(0.4) ? Pick(later) : null;
        station["ifAbandoned"] = Happens(0.25) ? Pick(stations) : null;
        if (classes.Length > 1 && Happens(0.3))
        {
            station["becomes"] = Node(new Dictionary<string, double> { [Pick(classes)] = 0.3 });
        }

        if (classes.Length > 1 && Happens(0.3))
        {
            bool usesPools = (station["servedBy"] ?? station["needs"] ?? station["takes"]) is not null;
            station.Remove("dispatch");
            station["discipline"] = usesPools ? "priority" : Pick("priority", "preemptivePriority");
            station["whenFull"] = "displace";
            station["waitingRoom"] = station["capacity"] is null ? random.Next(3) : null;
        }
    }

    private JsonNode PickAmong(string[] names) =>
        Node(new { pick = Pick("shortestQueue", "firstWithRoom", "roundRobin"), among = Some(names) });

    private object Pool() =>
        new
        {
            servers = Pick<object>(1, 2, 2, 3, 4, "infinite", Shifts("finish"), Shifts("interrupt")),
            speed = Pick(1, 1, 0.5),
            order = Pick<object>("longestWaiting", "priority", Some(stations)),
        };

    private object Shifts(string atShiftEnd) =>
        new
        {
            times = new[] { 0, 1.5, 5 },
            counts = new[] { random.Next(4), random.Next(4), random.Next(2, 5) },
            period = Pick<int?>(8, null),
            atShiftEnd,
        };
}
