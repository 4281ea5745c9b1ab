using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;

namespace QueueSim.Estimation.Running;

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
                Stations = [.. model.Stations.Select(Settled)],
            };

    private static CustomerClass Settled(CustomerClass customers) =>
        customers.Arrivals is PoissonArrivals { Rate.Period: null } poisson
            ? customers with
            {
                Arrivals = poisson with { Rate = new ConstantRate(poisson.Rate.LongRunRate) },
            }
            : customers;

    private static Station Settled(Station station) =>
        station.Servers.Period is null ? station with { Servers = Servers.Fixed(station.Servers.Counts[^1]) } : station;
}
