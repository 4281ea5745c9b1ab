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
        station.HasOwnServers()
            ? station.Servers.Most
            : station.ServedBy.Sum(skill => model.Pools[skill.Pool].Servers.Most * Math.Max(model.SpeedOf(skill), 1));

    /// <summary>The stations' own servers, and then the pools'.</summary>
    public static IEnumerable<Servers> AllServers(this QueueModel model) =>
        model.Stations.Select(station => station.Servers).Concat(model.Pools.Select(pool => pool.Servers));
}
