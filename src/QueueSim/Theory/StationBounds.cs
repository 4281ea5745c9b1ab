using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>
/// The worst that can happen at one station, on any path of a model within <see cref="Certainty.ValidFor"/>.
/// </summary>
internal sealed class StationBounds
{
    private const double Unbounded = double.PositiveInfinity;

    /// <summary>Times that differ by no more than this share are one instant to every engine.</summary>
    private const double Rounding = 1e-15;

    private readonly QueueModel model;
    private readonly Traffic traffic;
    private readonly int index;
    private readonly Station station;
    private readonly bool changesClass;
    private readonly bool canBeBlocked;
    private readonly bool allStartAtOnce;
    private readonly double longestWork;
    private readonly double longestDelay;

    /// <summary>The most who would be inside at once if the station turned nobody away.</summary>
    private readonly double crowd;

    public StationBounds(QueueModel model, int index)
    {
        (this.model, this.index, station, traffic) = (model, index, model.Stations[index], Traffic.Of(model));
        changesClass = ModelFeatures.Of(model).HasAny(Features.ClassChanges);
        int[] visitors = [.. traffic.Visitors(index)];
        double customers = MostCustomers(index);
        canBeBlocked = traffic.Routes.SelectMany(routing => routing.From(index)).Any(move => CanBlock(move.To.Station));
        longestWork = canBeBlocked
            ? Unbounded
            : visitors.Select(cls => station.ByClass[cls].Service.Distribution.Maximum).Append(0).Max()
                + (station.WrapUp?.Distribution.Maximum ?? 0);

        // Someone who comes again may find its own earlier visit still being wrapped up.
        bool returns = Sources(index)
            .Any(cls => traffic.Routes[cls].HasLoop || model.Classes[cls].Arrivals is PopulationArrivals);
        double holders = Math.Min(
            returns && station.WrapUp is not null ? Unbounded : customers,
            MostArrivalsWithin(longestWork, visitors)
        );
        double admitted = station.WrapUp is null ? station.Places() : Unbounded;
        allStartAtOnce = station.UsesPools() ? PoolsAreEndless() : EachFindsAServer(holders);
        crowd = allStartAtOnce ? Math.Min(holders, customers) : customers;
        longestDelay =
            allStartAtOnce || (station.HasOneLine() && HasNoLine(admitted)) ? 0
            : station.UsesPools() ? Unbounded
            : LongestDelay(Math.Min(station.Places(), customers), returns ? Unbounded : customers);
    }

    /// <summary>A bound on the wait in one visit.</summary>
    public double LongestWait(int cls)
    {
        double patience = model.NeverPauses(station)
            ? station.ByClass[cls].Patience?.Distribution.Maximum ?? Unbounded
            : Unbounded;
        return canBeBlocked ? Unbounded : Math.Min(longestDelay, patience);
    }

    public double LongestService(int cls) =>
        station.ByClass[cls].Service.Distribution.Maximum
        / (station.HasOwnServers() ? 1 : station.ServedBy.Min(model.SpeedOf));

    public bool CanAbandon(int cls) => station.ByClass[cls].Patience?.Distribution.Minimum < longestDelay;

    public bool CanLose(int cls)
    {
        bool balks = station.Balking.Where((chance, inside) => chance > 0 && inside < crowd).Any();
        bool fills = crowd > (allStartAtOnce ? station.Capacity : SurePlaces(station));
        return balks
            || (
                fills
                && (
                    !station.BlocksWhenFull
                    || Sources(index)
                        .Any(first => (first == cls || changesClass) && traffic.Routes[first].ComesUnblocked(index))
                )
            );
    }

    /// <summary>How many surely fit, whatever the servers are doing.</summary>
    private static double SurePlaces(Station station) =>
        station switch
        {
            { Capacity: { } capacity } => capacity,
            { WaitingRoom: { } room } when station.UsesPools() => room,
            { WaitingRoom: { } room, Servers.IsInfinite: false } => room
                + (station.WrapUp is null && station.HasOneLine() ? station.Servers.Fewest : 0.0),
            _ => Unbounded,
        };

    private static int MostWithin(IReadOnlyList<double> times, double length)
    {
        int most = 0;
        for (int first = 0, last = 0; last < times.Count; last++)
        {
            while (first < last && times[first] < times[last] && times[first] + length <= times[last] * (1 + Rounding))
            {
                first++;
            }

            most = Math.Max(most, last - first + 1);
        }

        return most;
    }

    /// <summary>The most events that fit in a half-open stretch of time, if they are at least a gap apart.</summary>
    private static double MostWithin(double gap, double length) =>
        gap > 0 ? Math.Max(1, Math.Ceiling(length / gap * (1 - Rounding))) : Unbounded;

    private bool CanBlock(int target) =>
        model.Stations[target].BlocksWhenFull && MostCustomers(target) > SurePlaces(model.Stations[target]);

    /// <summary>Whether everyone starts at once, when no more than so many want a server at the same time.</summary>
    private bool EachFindsAServer(double holders)
    {
        bool findsIdleServers =
            station.HasOneLine()
            || station is { Dispatch: "leastWork", Discipline: "fifo" }
            || (station.Dispatch == "shortestQueue" && station.WrapUp is null);
        return station.Servers.IsInfinite
            || holders <= Math.Min(station.Servers.Fewest, findsIdleServers ? int.MaxValue : 1);
    }

    private bool PoolsAreEndless() =>
        station.Needs.Concat(station.Takes).All(need => model.Pools[need.Pool].Servers.IsInfinite)
        && (
            station.HasOwnServers()
                ? station.Servers.IsInfinite
                : station.ServedBy.Any(skill => skill.After == 0 && model.Pools[skill.Pool].Servers.IsInfinite)
        );

    private bool HasNoLine(double admitted) =>
        (admitted <= station.Servers.Fewest && !station.UsesPools())
        || (station.WaitingRoom == 0 && model.NeverPauses(station));

    /// <summary>The classes whose arrivals can reach a station.</summary>
    private IEnumerable<int> Sources(int target) =>
        Enumerable.Range(0, model.Classes.Count).Where(cls => traffic.Routes[cls].Reaches(target));

    /// <summary>The servers clear those ahead in rounds, each no longer than the longest service.</summary>
    private double LongestDelay(double inside, double visits)
    {
        if (!station.Servers.IsFixed || !station.HasKnownRules() || station.Servers.Counts[0] == 0)
        {
            return Unbounded;
        }

        int servers = station.HasOneLine() ? station.Servers.Counts[0] : 1;
        double places = station.WrapUp is null && station.HasOneLine() ? inside - servers : inside;
        double rounds =
            station.Discipline == "fifo" || (places == 1 && station.NeverPreempts()) ? Math.Ceiling(places / servers)
            : station.SharesServers() ? inside / servers - 1
            : Unbounded;
        rounds = Math.Min(rounds, station.NeverPreempts() ? Math.Floor((visits - 1) / servers) : visits - 1);
        double delay = double.IsFinite(rounds) && rounds > 0 ? rounds * longestWork : Unbounded;

        // In order, each round of paced arrivals adds no more than a service less the time that the round took to come.
        return
            model
                is {
                    Initial: 0,
                    Stations: [{ Discipline: "fifo" }],
                    Classes: [{ Arrivals: RenewalArrivals { Batch: null } paced }]
                }
            && double.IsFinite(visits)
            && visits > servers
            ? Math.Min(
                delay,
                Math.Floor((visits - 1) / servers) * Math.Max(0, longestWork - servers * paced.Gap.Distribution.Minimum)
            )
            : delay;
    }

    /// <summary>The most different customers who can come to a station in one replication.</summary>
    private double MostCustomers(int target)
    {
        double close = model.Horizon is UntilClose { AtClose: not CloseRule.Continue } until ? until.Time : Unbounded;
        double most = Sources(target)
            .Sum(cls =>
                (cls == 0 ? model.Initial : 0)
                + model.Classes[cls].Arrivals switch
                {
                    null => 0,
                    PopulationArrivals members => Math.Max(0, members.Size - (cls == 0 ? model.Initial : 0)),
                    TraceArrivals trace => trace.Times.Count * trace.Copies * trace.LargestBatch(),
                    RenewalArrivals renewal => MostWithin(renewal.Gap.Distribution.Minimum, close)
                        * renewal.LargestBatch(),
                    _ => Unbounded,
                }
            );
        return model.StartsStationary
            ? Unbounded
            : Math.Min(most, model.Horizon is FirstCustomers first ? first.Count : Unbounded);
    }

    /// <summary>The most who can come, from outside and from other stations, in a stretch of time.</summary>
    private double MostArrivalsWithin(double length, int[] visitors)
    {
        if (
            double.IsInfinity(length)
            || model.StartsStationary
            || !ModelFeatures.Of(model).IsWithin(ModelFeatures.Classic)
        )
        {
            return Unbounded;
        }

        double entering = visitors
            .Where(cls => model.Classes[cls].Entry == index)
            .Sum(cls => MostEnteringWithin(length, model.Classes[cls].Arrivals, cls == 0 ? model.Initial : 0));
        var feeders = Enumerable
            .Range(0, model.Stations.Count)
            .Where(from => traffic.Routes.Any(routing => routing.From(from).Any(move => move.To.Station == index)));
        return entering
            + feeders.Sum(from =>
                model.Stations[from] is { Servers.IsInfinite: false } feeder
                && feeder.NeverPauses()
                && feeder.Servers.Most is > 0 and var servers
                    ? servers
                        * MostWithin(
                            traffic.Visitors(from).Min(cls => feeder.ByClass[cls].Service.Distribution.Minimum),
                            length
                        )
                    : Unbounded
            );
    }

    private static double MostEnteringWithin(double length, Arrivals? arrivals, int initial) =>
        arrivals switch
        {
            null => initial,
            TraceArrivals { Copies: 1 } trace => initial + MostWithin(trace.Times, length) * trace.LargestBatch(),

            // The first gap starts at time 0, so the initial customers are one more batch in the same series.
            RenewalArrivals renewal => MostWithin(renewal.Gap.Distribution.Minimum, length) * renewal.LargestBatch()
                + Math.Max(0, initial - renewal.LargestBatch()),
            _ => Unbounded,
        };
}
