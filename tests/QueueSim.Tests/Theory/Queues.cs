using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;

namespace QueueSim.Tests.Theory;

/// <summary>Short ways to write models as records.</summary>
internal static class Queues
{
    public static Law Exponential(double mean) => new(new ExponentialDistribution(mean));

    public static Law Constant(double value) => new(new DeterministicDistribution(value));

    public static Law Erlang(int phases, double mean) => new(GammaDistribution.Erlang(phases, mean));

    public static Law Uniform(double min, double max) => new(new UniformDistribution(min, max));

    public static Law Pareto(double shape, double min) => new(new ParetoDistribution(shape, min));

    public static Law Lognormal(double mean, double sd) => new(LognormalDistribution.FromMoments(mean, sd));

    public static PoissonArrivals Poisson(double rate) => new(new ConstantRate(rate));

    public static QueueModel MM(double rate, int servers = 1) => MG(rate, Exponential(1), servers);

    public static QueueModel MG(double rate, Law service, int servers = 1) =>
        QueueModel.Of(Poisson(rate), service, servers);

    public static Station Stop(string name, Law service, int servers = 1, params Route[] next) =>
        new()
        {
            Name = name,
            Servers = Servers.Fixed(servers),
            ByClass = [new Treatment(service) { Next = next }],
        };

    public static QueueModel Network(Arrivals arrivals, params Station[] stations) =>
        new() { Classes = [new CustomerClass { Arrivals = arrivals }], Stations = stations };

    /// <summary>One station; the classes are named a, b, ... and have priority in that order.</summary>
    public static QueueModel Mixed(params (Arrivals Arrivals, Treatment Treatment)[] classes) =>
        new()
        {
            Classes =
            [
                .. classes.Select(
                    (kind, i) =>
                        new CustomerClass
                        {
                            Name = $"{(char)('a' + i)}",
                            Arrivals = kind.Arrivals,
                            Priority = i,
                        }
                ),
            ],
            Stations = [new Station { ByClass = [.. classes.Select(kind => kind.Treatment)] }],
        };

    public static QueueModel With(this QueueModel model, Func<Station, Station> change) =>
        model with
        {
            Stations = [change(model.Stations[0]), .. model.Stations.Skip(1)],
        };

    public static QueueModel Holding(this QueueModel model, int capacity) =>
        model.With(station => station with { Capacity = capacity });

    public static QueueModel Ordered(this QueueModel model, string discipline) =>
        model.With(station => station with { Discipline = discipline });

    public static QueueModel Dispatched(this QueueModel model, string rule) =>
        model.With(station => station with { Dispatch = rule });

    public static QueueModel Balking(this QueueModel model, params double[] chances) =>
        model.With(station => station with { Balking = chances });

    public static QueueModel Staffed(this QueueModel model, Servers servers) =>
        model.With(station => station with { Servers = servers });

    public static QueueModel WrappingUp(this QueueModel model, Law time) =>
        model.With(station => station with { WrapUp = time });

    public static QueueModel Impatient(this QueueModel model, Law patience) =>
        model.With(station =>
            station with
            {
                ByClass = [.. station.ByClass.Select(treatment => treatment with { Patience = patience })],
            }
        );

    public static QueueModel Until(this QueueModel model, double time, CloseRule rule = CloseRule.Drain) =>
        model with
        {
            Horizon = new UntilClose(time, rule),
        };

    public static QueueModel First(this QueueModel model, long customers) =>
        model with
        {
            Horizon = new FirstCustomers(customers),
        };
}
