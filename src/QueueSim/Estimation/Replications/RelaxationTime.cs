using QueueSim.Estimation.RareInputs;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// What a model's laws say of how many customers it takes to forget its state. It covers slow changes and rare
/// disturbances that a short pilot could miss.
/// </summary>
internal sealed class RelaxationTime(QueueModel model, double precision)
{
    private const double LeastStretch = 64;

    // A warm-up lasts this many relaxation times, and a stretch must last this many for the pilot to accept it.
    private const double RelaxationsInWarmUp = 8;
    private const double RelaxationsInStretch = 4;

    // The share of the precision that may be lost to disturbances which outlast the warm-up.
    private const double ShareOfPrecision = 0.02;

    // Under a power tail no warm-up is enough. This one is a start, and it grows with the run.
    private const double WarmUpUnderPowerTail = 1 << 14;

    // A squared coefficient of variation beyond this is owed to rare draws, which lengthen only the warm-up.
    private const double MostVariation = 10;

    // Few customers fail more often than this, so later and longer delays are left to the pilot.
    private const int UsualAttempts = 5;

    // Breakdowns like clockwork never forget. Over this many cycles, where a chain ends in one no longer matters.
    private const double MostCycles = 16;

    private readonly Traffic traffic = Traffic.Of(model);

    /// <summary>The least stretch and the least warm-up, in customers.</summary>
    public static (double Stretch, double WarmUp) Guess(QueueModel model, double precision) =>
        new RelaxationTime(model, precision).Guess();

    private static double Variation(Distribution law) =>
        law.Mean > 0
            ? (law.Variance / (law.Mean * law.Mean) is var ratio && ratio < MostVariation ? ratio : MostVariation)
            : 0;

    private (double Stretch, double WarmUp) Guess()
    {
        double rate = traffic.ArrivalRate,
            burstiness = 0,
            customers = LeastStretch,
            overloaded = 0,
            disturbed = 0;
        foreach (var (cls, arrivals) in model.Classes.Select(customerClass => customerClass.Arrivals).Index())
        {
            double batch = arrivals?.Batch?.Distribution is { } sizes ? sizes.Mean * (1 + Variation(sizes)) : 1;
            double gaps = arrivals is RenewalArrivals renewal ? Math.Max(Variation(renewal.Gap.Distribution), 0.1) : 1;
            burstiness = Math.Max(burstiness, batch * gaps);
            customers = Math.Max(customers, 4 * batch + ToForget(arrivals));
            disturbed = Math.Max(disturbed, ToOutlast(arrivals, cls));
        }

        double correlation = ModelFeatures.Laws(model).Max(law => Math.Abs(law.Autocorrelation));
        for (int index = 0; index < model.Stations.Count; index++)
        {
            foreach (int visitor in traffic.Visitors(index))
            {
                customers = Math.Max(customers, rate * TimeAt(index, visitor, burstiness));
                overloaded = Math.Max(overloaded, rate * TimeOfPatience(index, visitor));
            }

            disturbed = Math.Max(disturbed, ToOutlastServices(index));
        }

        foreach (var (index, group) in model.Groups().Index())
        {
            customers = Math.Max(customers, rate * TimeOfServers(index, group));
            disturbed = Math.Max(disturbed, ToOutlastServers(index, group));
        }

        customers = double.IsFinite(customers) ? Math.Max(customers, 8 / (1 - correlation)) : LeastStretch;
        return (
            Math.Max(customers, RelaxationsInStretch * overloaded),
            Math.Max(RelaxationsInWarmUp * Math.Min(customers, 1 << 20), disturbed)
        );
    }

    /// <summary>The customers within which a class's arrivals forget how they began.</summary>
    private double ToForget(Arrivals? arrivals) =>
        arrivals switch
        {
            MarkovModulatedArrivals modulated => 2 * traffic.ArrivalRate * LongestSpell(modulated, _ => 1),
            PopulationArrivals population => 2.0 * population.Size * (1 + Variation(population.Think.Distribution)),

            // The first comes after a whole gap, so a class that seldom comes is missing from every chain's start.
            RenewalArrivals { Gap.Distribution.Mean: var gap } when double.IsFinite(gap) => traffic.ArrivalRate * gap,
            _ => 0,
        };

    /// <summary>
    /// The greatest mean stay in a state, times a function of its rate. The chain starts in its steady state, so the
    /// stay in its likeliest state only sets how seldom the others come.
    /// </summary>
    private static double LongestSpell(MarkovModulatedArrivals arrivals, Func<double, double> weight)
    {
        var chain = new ContinuousMarkovChain(arrivals.Switching);
        return Enumerable
            .Range(0, arrivals.Rates.Count)
            .Where(state => chain.Stationary[state] > 0)
            .OrderByDescending(state => chain.Stationary[state])
            .Skip(1)
            .Select(state => weight(arrivals.Rates[state]) / chain.LeavingRate(state))
            .Append(0)
            .Max();
    }

    /// <summary>The warm-up that outlasts a class's large batches, long think times and rushes.</summary>
    private double ToOutlast(Arrivals? arrivals, int cls)
    {
        double slowdown = traffic.Routes[cls].Stations.Select(Slowdown).Append(1).Max();
        double own = arrivals switch
        {
            PopulationArrivals members => ToOutlast([(members.Think, 1)], power: 1, traffic.ArrivalRate),
            RenewalArrivals renewal when model.Classes.Count > 1 => ToOutlast(
                [(renewal.Gap, 1)],
                1,
                traffic.ArrivalRate
            ),
            MarkovModulatedArrivals modulated => RelaxationsInWarmUp * slowdown * LongestSpell(modulated, rate => rate),
            _ => 0,
        };
        return Math.Max(own, ToOutlast([(arrivals?.Batch, 1)], power: 2, slowdown));
    }

    private double ToOutlastServices(int index)
    {
        var station = model.Stations[index];
        // Only the laws' shares matter, and a station that only overflows reach has no flow to give them.
        bool hasFlow = traffic.VisitRate(index) > 0;
        double all = hasFlow ? traffic.VisitRate(index) : traffic.Visitors(index).Count();
        List<(Law?, double)> laws = [(station.WrapUp, all), (station.Setup, all)];
        foreach (int visitor in traffic.Visitors(index))
        {
            laws.Add((station.ByClass[visitor].Service, hasFlow ? traffic.VisitRate(visitor, index) : 1));
        }

        double backoff = station.Retry is { } retry
            ? Math.Pow(retry.Backoff, Math.Clamp((retry.Attempts ?? UsualAttempts) - 2, 0, UsualAttempts))
            : 0;
        return Math.Max(
            ToOutlast(
                laws,
                RareInputFinder.PowerAt(station),
                traffic.ArrivalRate * Slowdown(index) * Slowness(station)
            ),
            ToOutlast([(station.Retry?.Delay, 1)], power: 1, traffic.ArrivalRate * backoff)
        );
    }

    /// <summary>The warm-up that outlasts a group's repairs, start-ups and idle times.</summary>
    private double ToOutlastServers(int index, ServerGroup group)
    {
        if (group is { Breakdowns: null, Servers.Scaling: null })
        {
            return 0;
        }

        double backlog = traffic.ArrivalRate * model.UsersOf(index).Select(Slowdown).Append(1).Max();
        return Math.Max(
            ToOutlast([(group.Breakdowns?.Repair, 1)], power: 2, backlog),
            Math.Max(
                ToOutlast([(group.Servers.Scaling?.StartUp, 1)], power: 2, backlog),
                ToOutlast([((group.Servers.Scaling as ScalingOnDemand)?.IdleFor, 1)], power: 1, traffic.ArrivalRate)
            )
        );
    }

    /// <summary>
    /// The time within which servers forget that all began new, and how many they were. Cycles of mean m and variance v
    /// fall out of step at the rate 2π²v/m³.
    /// </summary>
    private double TimeOfServers(int index, ServerGroup group)
    {
        double time = 2 * (group.Servers.Scaling as ScalingByLoad)?.Every ?? 0;
        if (group.Breakdowns is not { } breakdowns || Markov.IsExponential(breakdowns.Uptime))
        {
            return time;
        }

        var (uptime, repair) = (breakdowns.Uptime.Distribution, breakdowns.Repair.Distribution);
        double load =
            breakdowns.Clock == UptimeClock.Busy
            && model.UsersOf(index).Select(traffic.Load).Append(0).Max() is > 0 and < 1 and var share
                ? share
                : 1;
        double cycle = uptime.Mean + repair.Mean,
            cycles = cycle * cycle / (2 * Math.PI * Math.PI * (uptime.Variance + repair.Variance));
        return Math.Max(time, cycle / load * Math.Clamp(double.IsNaN(cycles) ? 1 : cycles, 1, MostCycles));
    }

    /// <summary>
    /// A draw costs a power of its size, and disturbs the system for some customers for each unit of it. A chain misses
    /// the disturbances that began before it did: of a cost that rises and falls evenly, the cube of the share of its
    /// length that outlasts the warm-up.
    /// </summary>
    private double ToOutlast(List<(Law? Law, double Rate)> draws, int power, double customersPerUnit)
    {
        List<(double Length, double Cost)> disturbances = [];
        double most = double.PositiveInfinity;
        foreach (var (law, rate) in draws)
        {
            if (law is not null && rate > 0)
            {
                var tail = LawTail.Of(law.Distribution);
                most = law.Distribution.TailIndex <= 2 * power ? WarmUpUnderPowerTail : most;
                void Add(double size, double chance) =>
                    disturbances.Add((size * customersPerUnit, rate * chance * Math.Pow(size, power)));
                Add(tail.Median, 0.5);
                for (int slice = 0; slice < LawTail.Slices; slice++)
                {
                    Add(tail[slice], LawTail.ChanceOf(slice));
                }
            }
        }

        double allowed = ShareOfPrecision * precision * disturbances.Sum(each => each.Cost);
        double Missed(double warmUp) =>
            disturbances.Sum(each => each.Length > warmUp ? each.Cost * Math.Pow(1 - warmUp / each.Length, 3) : 0);

        double enough = LeastStretch;
        while (enough < most && Missed(enough) > allowed)
        {
            enough *= 1.25;
        }

        return enough;
    }

    /// <summary>How many times as long as it was drawn a service may last.</summary>
    private double Slowness(Station station) =>
        station.ServedBy.Select(skill => 1 / model.SpeedOf(skill)).Append(1).Max();

    /// <summary>How many times longer than a disturbance its line takes to drain.</summary>
    private double Slowdown(int index) =>
        OpenLoad(index) is < 1 and var load && !model.Stations[index].HasBoundedLine() ? 1 / (1 - load) : 1;

    /// <summary>
    /// A population's flow is only a bound, and its line cannot grow, so it has no part in heavy traffic.
    /// </summary>
    private double OpenLoad(int index)
    {
        double open = traffic
            .Visitors(index)
            .Where(cls => model.Classes[cls].Arrivals is not PopulationArrivals && traffic.VisitRate(cls, index) > 0)
            .Sum(cls => traffic.VisitRate(cls, index) * model.Stations[index].MeanWork(cls));
        return open > 0 ? traffic.Load(index) * open / traffic.OfferedWork(index) : 0;
    }

    /// <summary>
    /// The time that a station needs to fill its servers, and in heavy traffic to relax (Whitt 1989).
    /// </summary>
    private double TimeAt(int index, int visitor, double burstiness)
    {
        var station = model.Stations[index];
        var service = station.ByClass[visitor].Service.Distribution;

        // A class that seldom comes is a disturbance, which lengthens only the warm-up.
        double time = service.Mean * (1 + Variation(service)),
            load = OpenLoad(index);
        time *= Math.Min(traffic.VisitRate(visitor, index) * time, 1);
        if (load is > 0 and < 1 && station.ByClass[visitor].Patience is null && station.Balking.Count == 0)
        {
            double room = station.Capacity ?? station.WaitingRoom ?? double.PositiveInfinity;
            time +=
                Math.Min(2 * (burstiness + Variation(service)) * Math.Pow(load / (1 - load), 2), room * room)
                / traffic.VisitRate(index);
        }

        return time;
    }

    /// <summary>An overloaded line is held back only by those who leave it, and relaxes at their rate.</summary>
    private double TimeOfPatience(int index, int visitor) =>
        model.Stations[index] is var station
        && OpenLoad(index) >= 1
        && !station.HasBoundedLine()
        && station.ByClass[visitor].Patience?.Distribution is ExponentialDistribution patience
            ? patience.Mean
            : 0;
}
