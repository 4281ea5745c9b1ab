using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Gives a station the rules of <see cref="FlowFormat"/> and <see cref="ServerFormat"/>.</summary>
internal sealed class RuleBuilder(Names stations, PoolBuilder pools, Inheritance keys)
{
    /// <summary>
    /// The keys that have a meaning only beside another, and that other. A station that lacks it does not inherit them.
    /// </summary>
    public static Dictionary<string, string> Companions { get; } =
        new()
        {
            ["afterTimeout"] = "a `timeout`",
            ["jockeying"] = "a `dispatch` that gives each server a line",
            ["concurrency"] = "the discipline \"ps\"",
            ["quantum"] = "the discipline \"roundRobin\"",
            ["switchTime"] = "the discipline \"roundRobin\"",
        };

    public Station AddRules(Station station, Field entry)
    {
        object? Value(string key, bool applies = true) => applies ? keys.Inherited(entry, key)?.Value : null;
        var timeout = Value("timeout") as Law;
        bool takesTurns = station.Discipline == "roundRobin";
        if (!station.HasOwnServers())
        {
            foreach (string key in ((string[])["breakdowns", "costs"]).Where(Inheritance.Of(entry).Has))
            {
                Inheritance.Of(entry).Refuse(key, "this station has no servers of its own; give this to its pools.");
            }
        }

        return station with
        {
            Retry = Value("retry") is NamedRetry(var retry, var at)
                ? retry with
                {
                    At = at is null ? null : stations.IndexOf(at),
                }
                : null,
            Timeout = timeout,
            FinishesAfterTimeout = Value("afterTimeout", timeout is not null) is "finish",
            Jockeying = Value("jockeying", station.Dispatch != "shared") is true,
            Breakdowns = pools.BreakdownsOf(Value("breakdowns", station.HasOwnServers())),
            Setup = Value("setup") as Law,
            ServeTogether = Value("serveTogether") as BulkService,
            Concurrency = (int?)(Value("concurrency", station.Discipline == "ps") as long?),
            Quantum = Value("quantum", takesTurns) as double?,
            SwitchTime = Value("switchTime", takesTurns) as double? ?? 0,
            ServerCost = station.HasOwnServers() ? keys.Cost(entry, "server") : 0,
        };
    }
}
