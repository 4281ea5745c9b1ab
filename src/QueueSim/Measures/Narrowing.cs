using QueueSim.Model;

namespace QueueSim.Measures;

/// <summary>The class, and the station or pool, that a measure is narrowed to, by their indices in one model.</summary>
internal readonly record struct Narrowing(int? Class, int? Station, int? Pool = null)
{
    public static Narrowing Of(QueueModel model, Measure measure) =>
        new(
            measure.Class is null
                ? null
                : model.Classes.TakeWhile(customers => customers.Name != measure.Class).Count(),
            measure.Station is null
                ? null
                : model.Stations.TakeWhile(station => station.Name != measure.Station).Count(),
            measure.Pool is null ? null : model.Pools.TakeWhile(pool => pool.Name != measure.Pool).Count()
        );
}
