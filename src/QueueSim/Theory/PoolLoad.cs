using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// The load of the busiest pools when each station's work is split among its pools as well as it can be (Harrison and
/// López's static planning problem). A load below 1 is needed for a steady state, but does not ensure one.
/// </summary>
/// <param name="Load">0 if there is no work, or too many stations and pools to tell.</param>
/// <param name="Pools">The indices of the pools that are that busy.</param>
internal sealed record PoolLoad(double Load, int[] Pools)
{
    // The table of a larger programme would take seconds to solve.
    private const int MostCells = 1_000_000;

    // Loads below its inverse count as none, which bounds the programme.
    private const double MostGrowth = 1e4;

    /// <summary>If nobody is lost, and the pools work only while on duty.</summary>
    public static PoolLoad Offered(QueueModel model) =>
        Of(model, Traffic.Of(model).VisitRate, held: new double[model.Pools.Count], pool =>
            model.Pools[pool] is var each
                ? model.MostWorking(each.Servers, each.Breakdowns, each.Servers.LongRunCount())
                : 0
        );

    /// <param name="model">The model.</param>
    /// <param name="rate">The services per unit of time of a class at a station.</param>
    /// <param name="held">The mean units of each pool that are kept after the service that took them.</param>
    /// <param name="capacity">The mean units that a pool can have at work.</param>
    public static PoolLoad Of(QueueModel model, Func<int, int, double> rate, double[] held, Func<int, double> capacity)
    {
        // The first variable is how many times the traffic can be carried. Each other is the part of it that one
        // station gives to one pool, or to its own servers.
        double[] units = [.. model.Pools.Select((_, pool) => capacity(pool))];
        List<(int Station, Skill? Skill, double Service, double WrapUp)> parts = [];
        foreach (var (index, station) in model.Stations.Index().Where(each => each.Item.UsesPools()))
        {
            int[] classes = [.. Enumerable.Range(0, model.Classes.Count).Where(cls => rate(cls, index) > 0)];
            double service = classes.Sum(cls => rate(cls, index) * station.LeastWork(cls).Service),
                wrapUp = classes.Sum(cls => rate(cls, index) * station.LeastWork(cls).Besides);
            Skill?[] skills = station.HasOwnServers() ? [null] : [.. station.ServedBy];
            parts.AddRange(
                skills.Select(skill => (index, skill, service / (skill is null ? 1 : model.SpeedOf(skill)), wrapUp))
            );
        }

        if (
            parts.Count * (parts.Count + model.Pools.Count) > MostCells
            || !parts.TrueForAll(part => double.IsFinite(part.Service + part.WrapUp))
            || !held.All(double.IsFinite)
        )
        {
            return new(0, []);
        }

        List<(int Pool, double[] Row)> rows = [(-1, [1, .. parts.Select(_ => 0.0), MostGrowth])];
        foreach (int index in parts.Select(part => part.Station).Distinct())
        {
            rows.Add((-1, [1, .. parts.Select(part => part.Station == index ? -1.0 : 0), 0]));

            // Services that each need several units may leave a remainder that none can use.
            var station = model.Stations[index];
            foreach (
                int pool in station
                    .PoolsUsed()
                    .Where(pool => station.Claimed(pool) > 1 && !model.Pools[pool].Servers.IsEverInfinite)
            )
            {
                rows.Add(
                    (
                        pool,
                        [
                            0,
                            .. parts.Select(part => part.Station == index ? part.Service : 0),
                            model.Pools[pool].Servers.Most / station.Claimed(pool),
                        ]
                    )
                );
            }
        }

        foreach (int pool in Enumerable.Range(0, units.Length).Where(pool => double.IsFinite(units[pool])))
        {
            var work = parts.Select(part =>
                model.Stations[part.Station].Claimed(pool) * part.Service
                + (part.Skill?.Pool == pool ? part.Service + part.WrapUp : 0)
            );
            rows.Add((pool, [held[pool], .. work, units[pool]]));
        }

        var (growth, prices) = LinearProgram.Maximize([.. rows.Select(each => each.Row)]);
        int[] busiest =
        [
            .. rows.Where((each, row) => each.Pool >= 0 && prices[row] > 0)
                .Select(each => each.Pool)
                .Distinct()
                .Order(),
        ];
        return new(busiest.Length > 0 ? 1 / growth : 0, busiest);
    }
}
