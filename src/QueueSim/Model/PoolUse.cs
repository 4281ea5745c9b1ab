namespace QueueSim.Model;

/// <summary>Which stations use which pools, and how.</summary>
internal static class PoolUse
{
    public static bool HasOwnServers(this Station station) => station.ServedBy.Count == 0;

    /// <summary>Whether a service here may have to wait for a pool.</summary>
    public static bool UsesPools(this Station station) =>
        station.ServedBy.Count + station.Needs.Count + station.Takes.Count > 0;

    /// <summary>
    /// Whether everyone who enters has a server at once, because it has infinitely many and needs nothing else.
    /// </summary>
    public static bool ServesAllAtOnce(this Station station) => station.Servers.IsInfinite && !station.UsesPools();

    /// <summary>Whether anything here can make a customer lost, or make it abandon.</summary>
    public static bool MayLeaveUnserved(this Station station) =>
        station is not { Capacity: null, WaitingRoom: null, Balking.Count: 0, Timeout: null }
        || station.ByClass.Any(treatment => treatment.Patience is not null);

    public static bool IsServedBy(this Station station, int pool) => station.ServedBy.Any(skill => skill.Pool == pool);

    /// <summary>The units of a pool that must be free for a service to start, besides its server.</summary>
    public static int Claimed(this Station station, int pool) => station.Needs.Units(pool) + station.Takes.Units(pool);

    public static int Units(this IReadOnlyList<Need> claims, int pool) =>
        claims.Sum(claim => claim.Pool == pool ? claim.Count : 0);

    /// <summary>The indices of the pools that serve here, or that a service needs or takes.</summary>
    public static IEnumerable<int> PoolsUsed(this Station station) =>
        station
            .ServedBy.Select(skill => skill.Pool)
            .Union(station.Needs.Concat(station.Takes).Select(claim => claim.Pool));

    public static double SpeedOf(this QueueModel model, Skill skill) => skill.Speed ?? model.Pools[skill.Pool].Speed;

    /// <summary>The most work that a station's servers can do in a unit of time, if they do nothing else.</summary>
    public static double MostServers(this QueueModel model, Station station) =>
        (station.ServeTogether?.Max ?? 1)
        * (
            station.HasOwnServers()
                ? station.Servers.Most
                : station.ServedBy.Sum(skill =>
                    model.Pools[skill.Pool].Servers.Most * Math.Max(model.SpeedOf(skill), 1)
                )
        );

    /// <summary>The stations' own servers, and then the pools'.</summary>
    public static IEnumerable<Servers> AllServers(this QueueModel model) =>
        model.Stations.Select(station => station.Servers).Concat(model.Pools.Select(pool => pool.Servers));

    /// <summary>The same with all else that is known of them. A station that pools serve has an entry too.</summary>
    public static ServerGroup[] Groups(this QueueModel model) =>
        [
            .. model.Stations.Select(each => new ServerGroup(
                each.Name,
                each.Servers,
                each.Breakdowns,
                each.ServerCost
            )),
            .. model.Pools.Select(each => new ServerGroup(each.Name, each.Servers, each.Breakdowns, each.ServerCost)),
        ];

    /// <summary>The stations at which one of those groups works.</summary>
    public static IEnumerable<int> UsersOf(this QueueModel model, int group) =>
        group < model.Stations.Count
            ? [group]
            : Enumerable
                .Range(0, model.Stations.Count)
                .Where(station => model.Stations[station].PoolsUsed().Contains(group - model.Stations.Count));

    /// <summary>The indices of the pools that serve, are needed or taken, or repair.</summary>
    public static IEnumerable<int> PoolsInUse(this QueueModel model) =>
        model
            .Stations.SelectMany(PoolsUsed)
            .Union(model.Groups().Select(group => group.Breakdowns?.RepairedBy).OfType<int>());

    /// <summary>Whether it matters which of a pool's units is which.</summary>
    public static bool TellsUnitsApart(this QueueModel model, int pool) =>
        model.Pools[pool] is { Breakdowns: not null } or { Servers.Scaling: not null }
        || model.Stations.Any(station => station.Setup is not null && station.IsServedBy(pool));

    /// <summary>The same for a station's own servers.</summary>
    public static bool TellsServersApart(this Station station) =>
        station.HasOwnServers()
        && station is { Breakdowns: not null } or { Servers.Scaling: not null } or { Setup: not null };

    /// <summary>Whether a service here is more than one unbroken spell of one customer with any server.</summary>
    public static bool HasStages(this QueueModel model, Station station) =>
        station.TellsServersApart()
        || station is { ServeTogether: not null } or { Quantum: not null }
        || station.PoolsUsed().Any(model.TellsUnitsApart);
}
