using QueueSim.Model;
using QueueSim.Scenarios;
using QueueSim.Theory;
using QueueSim.Theory.Checks;

namespace QueueSim.Studies.Staffing;

/// <summary>The groups of servers whose counts a search sets: one station's own, or some pools.</summary>
internal sealed class Workforce
{
    private readonly QueueModel model;
    private readonly int? station;
    private readonly int[] pools;
    private readonly int[] stations;

    private Workforce(QueueModel model, int? station, int[] pools)
    {
        (this.model, this.station, this.pools) = (model, station, pools);
        stations =
        [
            .. Enumerable
                .Range(0, model.Stations.Count)
                .Where(index => index == station || model.Stations[index].PoolsUsed().Intersect(pools).Any()),
        ];
        Names = Own is null ? [.. pools.Select(pool => model.Pools[pool].Name)] : [Own.Name];
        Prices = Own is null ? [.. pools.Select(pool => model.Pools[pool].ServerCost)] : [Own.ServerCost];
    }

    public IReadOnlyList<string> Names { get; }

    /// <summary>What a server of each group costs for a unit of time.</summary>
    public IReadOnlyList<double> Prices { get; }

    /// <summary>The prices, or 1 for each server if there are none.</summary>
    public IReadOnlyList<double> Weights => Prices.Any(price => price > 0) ? Prices : [.. Prices.Select(_ => 1.0)];

    public int Count => Names.Count;

    public bool IsOfPools => Own is null;

    /// <summary>Where they work.</summary>
    public IEnumerable<Station> Stations => stations.Select(index => model.Stations[index]);

    /// <summary>The capacity of the staffed station.</summary>
    public int? Places => Own?.Capacity;

    /// <summary>The most servers that could make a difference.</summary>
    public int Most =>
        Math.Min(
            Places ?? int.MaxValue,
            Own?.TellsServersApart() ?? pools.Any(model.TellsUnitsApart)
                ? RuleCheck.MostServersToldApart
                : Limits.Servers
        );

    public bool HasOneLine => Own is null or { Dispatch: "shared" };

    /// <summary>Whether other pools could do all of their work.</summary>
    public bool IsOptional =>
        IsOfPools
        && Stations.All(each =>
            each.ServedBy.Any(skill => !pools.Contains(skill.Pool) && model.Pools[skill.Pool].Servers.Most > 0)
            && pools.All(pool => each.Claimed(pool) == 0)
        );

    /// <summary>Whether one more server may take a customer that a faster one would soon have served.</summary>
    public bool HasUnequalSpeeds => Stations.Any(each => each.ServedBy.DistinctBy(model.SpeedOf).Count() > 1);

    /// <summary>The longest mean time for which a customer keeps one of them.</summary>
    public double LongestWork =>
        stations
            .SelectMany(index => Traffic.Of(model).Visitors(index).Select(model.Stations[index].MeanWork))
            .DefaultIfEmpty()
            .Max();

    /// <summary>The servers that their stations would keep busy, on average, if nobody left unserved.</summary>
    public double MeanLoad
    {
        get
        {
            var traffic = Traffic.Of(model);
            double RateOf(int cls) =>
                traffic.ExpectedDuration is > 0 and < double.PositiveInfinity and var time
                    ? model.Classes[cls].Arrivals.ExpectedBefore(time) / time
                    : traffic.ClassRate(cls);
            return stations.Sum(index =>
                traffic
                    .Visitors(index)
                    .Sum(cls => traffic.Visits(cls, index) * model.Stations[index].MeanWork(cls) * RateOf(cls))
            );
        }
    }

    private Station? Own => station is { } index ? model.Stations[index] : null;

    /// <exception cref="InputException">
    /// The goal does not say whose servers, or names some that are not there.
    /// </exception>
    public static Workforce Of(QueueModel model, StaffingGoal goal)
    {
        var found = goal.Pools.Count > 0 ? OfPools(model, goal) : OfStation(model, goal);
        if (
            found.Own?.Servers.Scaling is not null
            || found.pools.Any(pool => model.Pools[pool].Servers.Scaling is not null)
        )
        {
            throw new InputException(
                "These servers scale by a rule, so there is no count to find. Give them a fixed count, or try their "
                    + "limits with sweep, as in --vary servers.min=1..8.",
                "servers"
            );
        }

        int free = found.Prices.ToList().IndexOf(0);
        return free >= 0 && (goal.MinimizesCost || found.Prices.Any(price => price > 0))
            ? throw new InputException(
                (found.IsOfPools ? $"The servers of \"{found.Names[free]}\"" : "The servers")
                    + " cost nothing, so more of them would always be better. "
                    + "Give them a cost, as in \"costs\": {\"server\": \"25/h\"}."
            )
            : found;
    }

    public bool Interrupts(int group) => (Own?.Servers ?? model.Pools[pools[group]].Servers).Interrupts;

    /// <summary>The model with these servers, in the order of the groups.</summary>
    public QueueModel With(IReadOnlyList<Servers> servers) =>
        Own is not null
            ? With(Own with { Servers = servers[0] })
            : model with
            {
                Pools =
                [
                    .. model.Pools.Select(
                        (pool, index) =>
                            Array.IndexOf(pools, index) is >= 0 and int group
                                ? pool with
                                {
                                    Servers = servers[group],
                                }
                                : pool
                    ),
                ],
            };

    /// <summary>
    /// The best case: a server for everyone who can get in, which never fails and needs no set-up. Those that do are
    /// followed one by one, and so cannot be without number.
    /// </summary>
    public QueueModel Unlimited()
    {
        // Repairers with nothing left to mend would be refused as an oversight.
        var best = BestCase();
        return best with
        {
            Pools =
            [
                .. best.Pools.Select(
                    (pool, index) =>
                        best.PoolsInUse().Contains(index)
                            ? pool
                            : new() { Name = pool.Name, Servers = Servers.Fixed(0) }
                ),
            ],
        };
    }

    private QueueModel BestCase() =>
        model with
        {
            Pools =
            [
                .. model.Pools.Select(
                    (pool, index) =>
                        pools.Contains(index) ? pool with { Servers = Servers.Infinite, Breakdowns = null } : pool
                ),
            ],
            Stations =
            [
                .. model.Stations.Select(
                    (each, index) =>
                        index == station
                            ? each with
                            {
                                Servers = Places is { } places ? Servers.Fixed(places) : Servers.Infinite,
                                Dispatch = "shared",
                                Breakdowns = null,
                                Setup = null,
                            }
                        : pools.Any(each.IsServedBy) ? each with { Setup = null }
                        : each
                ),
            ],
        };

    private static Workforce OfPools(QueueModel model, StaffingGoal goal)
    {
        string[] names = [.. model.Pools.Select(pool => pool.Name)];
        return goal.Station is not null ? throw new InputException("Give either --station or --pool, but not both.")
            : names.Length == 0
                ? throw new InputException("--pool: the scenario has no pools. Leave it out, or use --station.")
            : new(model, null, [.. goal.Pools.Select(name => Trials.IndexOf(name, names, "--pool")).Distinct()]);
    }

    private static Workforce OfStation(QueueModel model, StaffingGoal goal)
    {
        string[] names = [.. model.Stations.Select(station => station.Name)];
        string? named = goal.Station
            ?? (goal.Targets.Select(target => target.Measure.Station).Distinct().ToList() is [var only] ? only : null);
        int? index =
            named is not null ? Trials.IndexOf(named, names, "--station")
            : names.Length == 1 ? 0
            : null;
        if (index is { } found && model.Stations[found].HasOwnServers())
        {
            return new(model, found, []);
        }

        string[] own = [.. model.Stations.Where(station => station.HasOwnServers()).Select(station => station.Name)];
        string pools = $"--pool: {Spelling.Choice([.. model.Pools.Select(pool => pool.Name).DefaultIfEmpty("")])}";
        throw new InputException(
            index is not null || own.Length == 0
                ? $"Pools do the serving here. Say which to staff with {pools}."
                : $"The scenario has several stations. Pick the one to staff with --station: {Spelling.Choice(own)}"
                    + (model.Pools.Count > 0 ? $"; or a pool with {pools}." : ".")
        );
    }

    private QueueModel With(Station own) =>
        model with
        {
            Stations = [.. model.Stations.Select((other, index) => index == station ? own : other)],
        };
}
