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
        station.NeverPreempts()
        && (station.Servers.IsFixed || !station.Servers.Interrupts)
        && station.Breakdowns is null;

    /// <summary>The same, whatever the pools that it uses do.</summary>
    public static bool NeverPauses(this QueueModel model, Station station) =>
        station.NeverPauses()
        && station
            .PoolsUsed()
            .All(pool =>
                model.Pools[pool] is { Breakdowns: null, Servers: { IsFixed: true } or { Interrupts: false } }
            );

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
                    : station.WaitingRoom
                        + (double)station.Servers.Most * (station.ServeTogether?.Max ?? station.Concurrency ?? 1)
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

    /// <summary>
    /// The least for which each customer of a class can hold a server on average, however well loads and set-ups fall:
    /// in service, which a faster server shortens, and besides.
    /// </summary>
    public static (double Service, double Besides) LeastWork(this Station station, int cls)
    {
        double service = station.ByClass[cls].Service.Distribution.Mean,
            besides = (station.WrapUp?.Distribution.Mean ?? 0) + station.SwitchTime;
        if (station.ServeTogether is not { Max: > 1 and var most } loads)
        {
            return (
                service
                    + (
                        station.HasOwnServers() && station.Quantum is { } quantum && station.SwitchTime > 0
                            ? station.SwitchTime * Math.Max(service / quantum - 1, 0)
                            : 0
                    ),
                besides
            );
        }

        // A load takes the time of its first, who may be of the quickest class, or be chosen for being quick.
        double first =
            station.IsBlind() || station.Discipline == "priority"
                ? station.ByClass.Min(each => each.Service.Distribution.Mean)
                : 0;
        return (Math.Min(first, (first + (most - 1) * loads.EachAdds) / most), besides / most);
    }

    /// <summary>At most how many of a group's servers can be in working order on average, if all have work.</summary>
    public static double MostWorking(this QueueModel model, Servers servers, Breakdowns? breakdowns, double onDuty)
    {
        // Off duty, repairs cost no working time. Under the busy clock, work besides service brings no failures.
        bool hasOtherWork = model.Stations.Any(station => station.WrapUp is not null || station.SwitchTime > 0);
        if (
            breakdowns is null
            || (breakdowns.Clock == UptimeClock.Busy && hasOtherWork)
            || servers.HasShifts
            || !double.IsFinite(breakdowns.Uptime.Distribution.Mean)
        )
        {
            return onDuty;
        }

        var repairers = breakdowns.RepairedBy is { } pool ? model.Pools[pool] : null;
        double share = breakdowns.UpShare(repairers?.Speed ?? 1);
        return Math.Min(onDuty * share, (repairers?.Servers.Most ?? double.PositiveInfinity) * share / (1 - share));
    }

    /// <summary>The long-run average number on duty; with scaling, the most.</summary>
    public static double LongRunCount(this Servers servers)
    {
        if (servers.Period is null ? servers.Counts[^1] == int.MaxValue : servers.IsEverInfinite)
        {
            return double.PositiveInfinity;
        }

        return servers.Period is not { } period
            ? servers.Scaling?.Max ?? servers.Counts[^1]
            : servers
                .Counts.Select(
                    (count, i) =>
                        count * ((i + 1 < servers.Times.Count ? servers.Times[i + 1] : period) - servers.Times[i])
                )
                .Sum() / period;
    }
}
