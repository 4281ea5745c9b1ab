using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// Leaves out of a steady-state model what the long run forgets, so that no warm-up has to outlast it.
/// </summary>
internal static class SteadyForm
{
    public static QueueModel Of(QueueModel model) =>
        model.Horizon is not SteadyState || (model.Initial == 0 && Traffic.Of(model).SettlesAt == 0)
            ? model
            : model with
            {
                Initial = 0,
                Classes = [.. model.Classes.Select(Settled)],
                Stations = [.. model.Stations.Select(station => station with { Servers = Settled(station.Servers) })],
                Pools =
                    model.Pools.Count == 0
                        ? model.Pools
                        : [.. model.Pools.Select(pool => pool with { Servers = Settled(pool.Servers) })],
            };

    private static CustomerClass Settled(CustomerClass customers) =>
        customers.Arrivals is PoissonArrivals { Rate.Period: null } poisson
            ? customers with
            {
                Arrivals = poisson with { Rate = new ConstantRate(poisson.Rate.LongRunRate) },
            }
            : customers;

    private static Servers Settled(Servers servers) =>
        servers is { Period: null, HasShifts: true } ? Servers.Fixed(servers.Counts[^1]) : servers;
}
