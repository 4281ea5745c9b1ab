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
    private readonly double[] rates;
    private readonly List<int>[] visitors;

    private Traffic(QueueModel model)
    {
        this.model = model;
        var routes = new Routing[model.Classes.Count];
        (Routes, visits, rates) = (routes, new double[routes.Length][], new double[routes.Length]);
        visitors = [.. model.Stations.Select(_ => new List<int>())];
        List<double> periods = [];
        for (int cls = 0; cls < routes.Length; cls++)
        {
            var arrivals = model.Classes[cls].Arrivals;
            routes[cls] = new(model, cls);
            foreach (int station in routes[cls].Stations)
            {
                visitors[station].Add(cls);
            }

            visits[cls] = VisitsBeforeClose(cls);
            ArrivalRate += rates[cls] = arrivals is PopulationArrivals members
                ? RateBound(members, cls)
                : arrivals.OpenRate();
            if (arrivals is PoissonArrivals { Rate: var rate })
            {
                SettlesAt = Math.Max(SettlesAt, rate.Period is null ? rate.SettlesAt : 0);
                Note(rate.Period);
            }
        }

        foreach (var station in model.Stations)
        {
            SettlesAt = Math.Max(SettlesAt, station.Servers.Period is null ? station.Servers.Times[^1] : 0);
            Note(station.Servers.Period);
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

    /// <summary>Each class's paths.</summary>
    public IReadOnlyList<Routing> Routes { get; }

    /// <summary>
    /// Customers who come from outside per unit of time, in the long run. For a population it is a rough bound, and for
    /// a trace 0.
    /// </summary>
    public double ArrivalRate { get; }

    /// <summary>The different periods of the rates and shifts.</summary>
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

    /// <summary>A customer's expected visits to a station.</summary>
    public double Visits(int cls, int station) => visits[cls][station];

    /// <summary>A class's visits to a station per unit of time.</summary>
    public double VisitRate(int cls, int station) =>
        rates[cls] > 0 && visits[cls][station] > 0 ? rates[cls] * visits[cls][station] : 0;

    /// <summary>All visits to a station per unit of time.</summary>
    public double VisitRate(int station) => Visitors(station).Sum(cls => VisitRate(cls, station));

    /// <summary>The classes that can reach a station.</summary>
    public IEnumerable<int> Visitors(int station) => visitors[station];

    /// <summary>The work offered to a station per unit of time, wrap-up included: its traffic in erlangs.</summary>
    public double OfferedWork(int station) =>
        Visitors(station)
            .Sum(cls => rates[cls] > 0 ? VisitRate(cls, station) * model.Stations[station].MeanWork(cls) : 0);

    /// <summary>The offered work over the mean number of servers; 0 with infinitely many.</summary>
    public double Load(int station) =>
        !model.Stations[station].Servers.IsInfinite && OfferedWork(station) is > 0 and var work
            ? work / model.Stations[station].Servers.LongRunCount()
            : 0;

    /// <summary>
    /// Only the close ends a closed ring. Leaving each of its stations with the chance that the close falls in that
    /// service gives about as many visits.
    /// </summary>
    private double[] VisitsBeforeClose(int cls) =>
        Routes[cls]
            .Visits(station =>
                model.Horizon is UntilClose close && Routes[cls].Traps.Contains(station)
                    ? 1 / (1 + model.Stations[station].ByClass[cls].Service.Distribution.Mean / close.Time)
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
        double think = members.Think.Distribution.Mean;
        var path = Routes[cls]
            .Stations.Select(index => (Station: model.Stations[index], Visits: visits[cls][index]))
            .ToList();
        if (
            think > 0
            && path.Exists(stop =>
                stop.Station.Places() < members.Size
                || stop.Station.Balking.Any(chance => chance > 0)
                || stop.Station.ByClass[cls].Patience is not null
            )
        )
        {
            return members.Size / think;
        }

        double cycle = think + path.Sum(stop => stop.Visits * stop.Station.ByClass[cls].Service.Distribution.Mean);
        return Math.Min(
            members.Size / cycle,
            path.Min(stop => stop.Station.Servers.Most / (stop.Visits * stop.Station.MeanWork(cls)))
        );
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
                Math.Min(customers * visits[cls][index], close * station.Servers.Most / station.MeanWork(cls))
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
