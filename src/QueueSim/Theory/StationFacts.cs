using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// What follows from a station's rules alone. A rule that a library user added has none of the properties.
/// </summary>
internal static class StationFacts
{
    /// <summary>Whether the order of service ignores how long the services are, and never cuts one short.</summary>
    public static bool IsBlind(this Station station) => station.Discipline is "fifo" or "lifo" or "random";

    public static bool NeverPreempts(this Station station) =>
        station.IsBlind() || station.Discipline is "sjf" or "ljf" or "priority";

    public static bool SharesServers(this Station station) => station.Discipline == "ps";

    public static bool HasKnownRules(this Station station) =>
        (station.NeverPreempts() || station.Discipline is "srpt" or "preemptivePriority" or "ps")
        && station.Dispatch is "shared" or "random" or "roundRobin" or "shortestQueue" or "powerOfTwo" or "leastWork";

    public static bool HasOneLine(this Station station) =>
        station.Dispatch == "shared" || station.Servers.Counts is [1];

    /// <summary>Whether a service, once started, runs to its end at full speed.</summary>
    public static bool NeverPauses(this Station station) =>
        station.NeverPreempts() && (station.Servers.IsFixed || !station.Servers.Interrupts);

    /// <summary>The same, whatever the pools that it uses do.</summary>
    public static bool NeverPauses(this QueueModel model, Station station) =>
        station.NeverPauses()
        && station.PoolsUsed().All(pool => model.Pools[pool].Servers is { IsFixed: true } or { Interrupts: false });

    public static bool HasFiniteRoom(this Station station) =>
        station.Capacity is not null || station.WaitingRoom is not null;

    /// <summary>Whether room, balking or a server for everyone keeps the line from growing without bound.</summary>
    public static bool HasBoundedLine(this Station station) =>
        station.HasFiniteRoom() || station.ServesAllAtOnce() || station.Balking.Contains(1);

    /// <summary>The most customers that its room and its balking let in, or infinity.</summary>
    public static double Places(this Station station)
    {
        double room = station.Capacity
            ?? (
                station.Servers.IsEverInfinite || !station.HasOwnServers()
                    ? null
                    : station.WaitingRoom + (double)station.Servers.Most
            )
            ?? double.PositiveInfinity;
        int certainBalk = station.Balking.TakeWhile(chance => chance < 1).Count();
        return certainBalk < station.Balking.Count ? Math.Min(room, certainBalk) : room;
    }

    public static double BalkingAt(this Station station, int inside) =>
        station.Balking.Count == 0 ? 0 : station.Balking[Math.Min(inside, station.Balking.Count - 1)];

    /// <summary>The mean time for which a customer of a class holds a server.</summary>
    public static double MeanWork(this Station station, int cls) =>
        station.ByClass[cls].Service.Distribution.Mean + (station.WrapUp?.Distribution.Mean ?? 0);

    /// <summary>The long-run average number on duty.</summary>
    public static double LongRunCount(this Servers servers)
    {
        if (servers.Period is null ? servers.Counts[^1] == int.MaxValue : servers.IsEverInfinite)
        {
            return double.PositiveInfinity;
        }

        return servers.Period is not { } period
            ? servers.Counts[^1]
            : servers
                .Counts.Select(
                    (count, i) =>
                        count * ((i + 1 < servers.Times.Count ? servers.Times[i + 1] : period) - servers.Times[i])
                )
                .Sum() / period;
    }
}
