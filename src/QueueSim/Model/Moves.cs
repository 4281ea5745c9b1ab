namespace QueueSim.Model;

/// <summary>A place that a customer can be in.</summary>
/// <param name="Station">The station's index.</param>
/// <param name="Class">The index of the class that it has there.</param>
/// <param name="Leg">How many stations of that class's route it has been sent to.</param>
internal sealed record Stop(int Station, int Class, int Leg);

/// <summary>One way on.</summary>
/// <param name="To">Where it leads.</param>
/// <param name="Chance">The share of the served, or of the arrivals, who take it. Picks count as even.</param>
/// <param name="IsSure">False if that share depends on the state of the system.</param>
internal sealed record Move(Stop To, double Chance, bool IsSure = true)
{
    /// <summary>Whether it is taken only by those who are lost or abandon.</summary>
    public bool IsOverflow => Chance == 0;

    /// <summary>Whether a copy takes it, besides whatever the customer itself does.</summary>
    public bool IsCopy { get; init; }

    /// <summary>Whether whoever takes it has no server to hold while the next station is full.</summary>
    public bool HoldsNoServer
    {
        get => field || IsOverflow || IsCopy;
        init;
    }
}

/// <summary>Describes every way in which a customer can move. A new kind of step must be described here.</summary>
internal static class Moves
{
    /// <summary>The traffic equations take memory as the square of this.</summary>
    public const int MostStops = 3_000;

    /// <summary>Forks within forks.</summary>
    public const int MostForkDepth = 8;

    public static List<Move> In(QueueModel model, int cls) =>
        model.Classes[cls] switch
        {
            { Route: [var first, ..] } => [new(new(first, cls, 1), 1)],
            { EntryFork: { } fork } => Forked(model, fork, cls, 1),
            { EntryPick: { } pick } => Picked(model, pick, cls, 1),
            var customers => [new(new(customers.Entry, cls, 0), 1)],
        };

    public static List<Move> From(QueueModel model, Stop stop)
    {
        var station = model.Stations[stop.Station];
        List<Move> moves = [];
        double unchanged = 1;
        foreach (var (cls, chance) in station.ByClass[stop.Class].Becomes)
        {
            moves.AddRange(Served(model, stop with { Class = cls, Leg = 0 }, chance));
            unchanged -= chance;
        }

        moves.AddRange(Served(model, stop, unchanged > 1e-9 ? unchanged : 0));
        foreach (int? next in (int?[])[station.IfLost, station.IfAbandoned])
        {
            if (next is { } other)
            {
                moves.Add(new(stop with { Station = other }, 0, IsSure: false));
            }
        }

        if (station.Retry is { } retry)
        {
            int at = retry.At ?? stop.Station;
            int leg = LegOnReturn(model.Classes[stop.Class].Route, stop.Leg, at);
            moves.Add(new(new(at, stop.Class, leg), 0, IsSure: false));
        }

        return moves;
    }

    /// <summary>
    /// Where a customer takes up its route when it retries at a station: at its latest visit there, or else at the
    /// next. From a station that is not on the route, it goes on to the stop after the one that failed.
    /// </summary>
    public static int LegOnReturn(IReadOnlyList<int> route, int leg, int station)
    {
        int found = 0;
        for (int stop = 1; stop <= route.Count && (stop <= leg || found == 0); stop++)
        {
            found = route[stop - 1] == station ? stop : found;
        }

        return found > 0 ? found : leg;
    }

    /// <summary>Every stop that the arrivals of a class can reach, by station.</summary>
    /// <exception cref="InputException">There are too many.</exception>
    public static List<Stop> Reach(QueueModel model, int cls) => Reach(model, In(model, cls).Select(move => move.To));

    /// <summary>Every stop that can be reached from some, those included.</summary>
    public static List<Stop> Reach(QueueModel model, IEnumerable<Stop> starts)
    {
        List<Stop> stops = [];
        HashSet<Stop> seen = [];
        for (int next = -1; next < stops.Count; next++)
        {
            stops.AddRange((next < 0 ? starts : From(model, stops[next]).Select(move => move.To)).Where(seen.Add));
            if (stops.Count > MostStops)
            {
                throw new InputException(
                    FormattableString.Invariant($"One customer can reach more than the limit of {MostStops:N0} ")
                        + "combinations of station, class and place in a route. Give fewer."
                );
            }
        }

        stops.Sort(
            (a, b) =>
                a.Station != b.Station ? a.Station - b.Station
                : a.Class != b.Class ? a.Class - b.Class
                : a.Leg - b.Leg
        );
        return stops;
    }

    private static List<Move> Served(QueueModel model, Stop stop, double share)
    {
        var (route, treatment) = (model.Classes[stop.Class].Route, model.Stations[stop.Station].ByClass[stop.Class]);
        return share <= 0 ? []
            : route.Count > 0
                ? stop.Leg < route.Count ? [new(new(route[stop.Leg], stop.Class, stop.Leg + 1), share)]
                    : []
            : treatment.NextFork is { } fork ? Forked(model, fork, stop.Class, share)
            : treatment.NextPick is { } pick ? Picked(model, pick, stop.Class, share)
            :
            [
                .. treatment
                    .Next.Where(next => next.Probability > 0)
                    .Select(next => new Move(new(next.Station, stop.Class, 0), share * next.Probability)),
            ];
    }

    // A copy that may be withdrawn, or never sent, is not sure to be served.
    private static List<Move> Forked(QueueModel model, Fork fork, int cls, double share)
    {
        bool noneFails = !model.Stations.Any(station => station.MayLeaveUnserved());
        bool isSure = noneFails && fork.Needed == fork.Branches.Count;
        List<Move> moves =
        [
            .. fork.Branches.Select(branch => new Move(new(branch.Station, cls, 0), share, isSure) { IsCopy = true }),
        ];
        return fork.Join is { } join
            ? [.. moves, new(new(join, cls, 0), share, noneFails) { HoldsNoServer = true }]
            : moves;
    }

    // Classes share their turns, so one of several may fall in step with them.
    private static List<Move> Picked(QueueModel model, Pick pick, int cls, double share)
    {
        bool isSure =
            pick.Among.Count == 1 || (pick is { Rule: PickRule.RoundRobin, Own: null } && model.Classes.Count == 1);
        return [.. pick.Among.Select(station => new Move(new(station, cls, 0), share / pick.Among.Count, isSure))];
    }
}
