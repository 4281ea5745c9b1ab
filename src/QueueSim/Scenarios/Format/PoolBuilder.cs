using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>Builds a model's pools, and what its stations do with them.</summary>
internal sealed class PoolBuilder(Field[] pools, Names stations, Inheritance keys)
{
    private readonly Names names = new(pools, "pool", "pools", pools.Length > 0);
    private readonly HashSet<string> used = new(Spelling.Comparer);

    public Pool[] Build() => pools.Length == 0 ? [] : Array.ConvertAll(pools, BuildPool);

    /// <summary>Whether a station that has been built uses a pool.</summary>
    public bool IsUsed(string pool) => used.Contains(pool);

    public Station AddUses(Station station, Field entry, Field? servedBy) =>
        station with
        {
            ServedBy = servedBy?.Value is NamedSkill[] skills
                ? Array.ConvertAll(skills, skill => new Skill(Use(skill.Pool))
                {
                    After = skill.After,
                    Speed = skill.Speed,
                })
                : [],
            Needs = Units(keys.Inherited(entry, "needs")),
            Takes = Units(keys.Inherited(entry, "takes")),
            Releases = names.IndicesOf(keys.Inherited(entry, "releases")),
        };

    public Breakdowns? BreakdownsOf(object? value) =>
        value is NamedBreakdowns(var breakdowns, var pool)
            ? breakdowns with
            {
                RepairedBy = pool is null ? null : Use(pool),
            }
            : null;

    private Pool BuildPool(Field entry)
    {
        Fields own = Inheritance.Of(entry);
        if (stations.Has(entry.Name))
        {
            entry.At.Refuse("a station has this name too, and a measure could not tell them apart; rename one.");
        }

        return new()
        {
            Name = entry.Name,
            Servers = own.Find<Servers>("servers") ?? Servers.Fixed(1),
            Speed = own.Optional<double>("speed") ?? 1,
            Order = own.Optional<PoolOrder>("order") ?? PoolOrder.LongestWaiting,
            FirstStations = stations.IndicesOf(own["order"]),
            Breakdowns = BreakdownsOf(own["breakdowns"]?.Value),
            ServerCost = keys.Cost(entry, "server"),
        };
    }

    private Need[] Units(Field? field) =>
        field?.Value is Field[] counts
            ? Array.ConvertAll(counts, count => new Need(Use(count), (int)(long)count.Value!))
            : [];

    private int Use(Field pool)
    {
        used.Add(pool.Name);
        return names.IndexOf(pool);
    }
}
