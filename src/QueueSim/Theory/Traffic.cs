using System.Runtime.CompilerServices;
using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// The traffic equations: the flow that each class offers each station if nobody is lost, and the model's time scales.
/// </summary>
internal sealed class Traffic
{
    /// <summary>The common period may be this many times the longest one.</summary>
    public const int MostRepeats = 1000;

    private static readonly ConditionalWeakTable<QueueModel, Traffic> Solved = [];

    private readonly QueueModel model;
    private readonly double[][] visits;
    private readonly double[][] stopVisits;
    private readonly double[][] visitRates;
    private readonly double[] rates;
    private readonly List<int>[] visitors;
    private double? poolLoad;

    private Traffic(QueueModel model)
    {
        this.model = model;
        var routes = new Routing[model.Classes.Count];
        (Routes, visits, rates) = (routes, new double[routes.Length][], new double[routes.Length]);
        visitors = [.. model.Stations.Select(_ => new List<int>())];
        (stopVisits, visitRates) = (
            new double[routes.Length][],
            [.. routes.Select(_ => new double[model.Stations.Count])]
        );
        List<double> periods = [];
        for (int cls = 0; cls < routes.Length; cls++)
        {
            var arrivals = model.Classes[cls].Arrivals;
            routes[cls] = new(model, cls);
            (stopVisits[cls], visits[cls]) = (VisitsBeforeClose(cls), new double[model.Stations.Count]);
            ArrivalRate += rates[cls] = arrivals is PopulationArrivals members
                ? RateBound(members, cls)
                : arrivals.OpenRate();
            for (int place = 0; place < stopVisits[cls].Length; place++)
            {
                var (stop, count) = (routes[cls].Stops[place], stopVisits[cls][place]);
                visits[cls][stop.Station] += count;
                visitRates[stop.Class][stop.Station] += rates[cls] > 0 && count > 0 ? rates[cls] * count : 0;
                if (!visitors[stop.Station].Contains(stop.Class))
                {
                    visitors[stop.Station].Add(stop.Class);
                }
            }

            if (arrivals is PoissonArrivals { Rate: var rate })
            {
                SettlesAt = Math.Max(SettlesAt, rate.Period is null ? rate.SettlesAt : 0);
                Note(rate.Period);
            }
        }

        foreach (var servers in model.AllServers())
        {
            SettlesAt = Math.Max(SettlesAt, servers.Period is null ? servers.Times[^1] : 0);
            Note(servers.Period);
        }

        foreach (var station in model.Stations)
        {
            foreach (var treatment in station.ByClass)
            {
                Note(treatment.Service.ByTime?.Period);
                Note(treatment.Patience?.ByTime?.Period);
            }
        }

        Periods = periods;
        Period = CommonMultiple(periods);
        (ExpectedCustomers, ExpectedDuration) = Extent();

        void Note(double? period)
        {
            if (period is { } length && !periods.Contains(length))
            {
                periods.Add(length);
            }
        }
    }

    /// <summary>The paths of each class's arrivals.</summary>
    public IReadOnlyList<Routing> Routes { get; }

    /// <summary>
    /// Customers who come from outside per unit of time, in the long run. For a population it is a rough bound, and for
    /// a trace 0.
    /// </summary>
    public double ArrivalRate { get; }

    /// <summary>The different periods of the rates, the shifts and the laws that go by time.</summary>
    public IReadOnlyList<double> Periods { get; }

    /// <summary>Their least common multiple, if they have a modest one.</summary>
    public double? Period { get; }

    /// <summary>The time after which the rates and shifts that do not repeat stay the same.</summary>
    public double SettlesAt { get; }

    /// <summary>Roughly, the customers in one replication of a finite horizon; infinite in the steady state.</summary>
    public double ExpectedCustomers { get; }

    /// <summary>Roughly, the time over which they arrive.</summary>
    public double ExpectedDuration { get; }

    public static Traffic Of(QueueModel model) => Solved.GetValue(model, key => new Traffic(key));

    /// <summary>The part of <see cref="ArrivalRate"/> that is of one class.</summary>
    public double ClassRate(int cls) => rates[cls];

    /// <summary>The expected visits to a station of a customer who arrives as a class, whatever it becomes.</summary>
    public double Visits(int cls, int station) => visits[cls][station];

    /// <summary>Its expected visits to each of its routing's stops.</summary>
    public IReadOnlyList<double> StopVisits(int cls) => stopVisits[cls];

    /// <summary>The visits to a station per unit of time of those who have a class there.</summary>
    public double VisitRate(int cls, int station) => visitRates[cls][station];

    /// <summary>All visits to a station per unit of time.</summary>
    public double VisitRate(int station) => Visitors(station).Sum(cls => VisitRate(cls, station));

    /// <summary>The classes that customers can have at a station.</summary>
    public IEnumerable<int> Visitors(int station) => visitors[station];

    /// <summary>The work offered to a station per unit of time, wrap-up included: its traffic in erlangs.</summary>
    public double OfferedWork(int station) =>
        Visitors(station)
            .Sum(cls =>
                VisitRate(cls, station) > 0 ? VisitRate(cls, station) * model.Stations[station].MeanWork(cls) : 0
            );

    /// <summary>
    /// The offered work over the mean number of servers; 0 with infinitely many. With pools, it is at least the load of
    /// the busiest.
    /// </summary>
    public double Load(int station) =>
        Math.Max(
            model.Stations[station].HasOwnServers() && OfferedWork(station) is > 0 and var work
                ? work / OwnCapacity(model.Stations[station])
                : 0,
            model.Stations[station].UsesPools() ? poolLoad ??= PoolLoad.Offered(model).Load : 0
        );

    private double OwnCapacity(Station station) =>
        (station.ServeTogether?.Max ?? 1)
        * model.MostWorking(station.Servers, station.Breakdowns, station.Servers.LongRunCount());

    /// <summary>
    /// Only the close ends a closed ring. Leaving each of its stations with the chance that the close falls in that
    /// service gives about as many visits.
    /// </summary>
    private double[] VisitsBeforeClose(int cls) =>
        Routes[cls]
            .Visits(stop =>
                model.Horizon is UntilClose close && Routes[cls].TrappedStops.Contains(stop)
                    ? 1 / (1 + model.Stations[stop.Station].ByClass[stop.Class].Service.Distribution.Mean / close.Time)
                    : 1
            );

    private static double? CommonMultiple(List<double> periods)
    {
        for (int repeats = 1; repeats <= MostRepeats && periods.Count > 0; repeats++)
        {
            double candidate = repeats * periods.Max();
            if (periods.All(period => Math.Abs(Math.IEEERemainder(candidate, period)) <= 1e-12 * candidate))
            {
                return candidate;
            }
        }

        return null;
    }

    /// <summary>
    /// Members come no faster than if none ever waited, nor than the bottleneck serves them. Those who are turned away
    /// come back sooner.
    /// </summary>
    private double RateBound(PopulationArrivals members, int cls)
    {
        double think = members.Think.Distribution.Mean,
            cycle = think,
            bottleneck = double.PositiveInfinity;
        foreach (var (place, stop) in Routes[cls].Stops.Index())
        {
            var station = model.Stations[stop.Station];
            var treatment = station.ByClass[stop.Class];
            if (
                think > 0
                && (
                    station.Places() < members.Size
                    || station.Balking.Any(chance => chance > 0)
                    || treatment.Patience is not null
                )
            )
            {
                return members.Size / think;
            }

            if (stopVisits[cls][place] is > 0 and var count)
            {
                cycle += count * treatment.Service.Distribution.Mean;
                bottleneck = Math.Min(bottleneck, model.MostServers(station) / (count * station.MeanWork(stop.Class)));
            }
        }

        return Math.Min(members.Size / cycle, bottleneck);
    }

    private (double Customers, double Duration) Extent()
    {
        double end = model.Classes.Max(customers => customers.Arrivals.EndsAt());
        switch (model.Horizon)
        {
            case UntilClose close:
                return (
                    CustomersBefore(close.Time) + Routes.Select((_, cls) => Laps(cls, close.Time)).Sum(),
                    close.Time
                );
            case UntilAllLeave:
                return (CustomersBefore(end), end);
            case FirstCustomers first:
                double late = end + (ArrivalRate > 0 ? first.Count / ArrivalRate : 0) + Periods.Append(0).Max(),
                    early = 0;
                for (int step = 0; step < 20 && double.IsFinite(late); step++)
                {
                    double middle = (early + late) / 2;
                    (early, late) = CustomersBefore(middle) < first.Count ? (middle, late) : (early, middle);
                }

                return (first.Count, late);
            default:
                return (double.PositiveInfinity, double.PositiveInfinity);
        }
    }

    /// <summary>
    /// Each lap of a closed ring is as much work as a customer, like each return of a population's member.
    /// </summary>
    private double Laps(int cls, double close)
    {
        double customers = (cls == 0 ? model.Initial : 0) + model.Classes[cls].Arrivals.ExpectedBefore(close),
            laps = Routes[cls].Traps.Count > 0 ? double.PositiveInfinity : 0;
        foreach (int index in Routes[cls].Traps)
        {
            var station = model.Stations[index];
            laps = Math.Min(
                laps,
                Math.Min(customers * visits[cls][index], close * model.MostServers(station) / station.MeanWork(cls))
            );
        }

        return double.IsFinite(laps) ? laps : 0;
    }

    private double CustomersBefore(double time) =>
        model.Initial
        + model
            .Classes.Select(
                (customers, cls) =>
                    customers.Arrivals is PopulationArrivals members
                        ? members.Size + rates[cls] * time
                        : customers.Arrivals.ExpectedBefore(time)
            )
            .Sum();
}
