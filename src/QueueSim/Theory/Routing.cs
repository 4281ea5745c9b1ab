using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>The paths that the arrivals of one class can take, as a chain of stops.</summary>
internal sealed class Routing
{
    /// <summary>Routing probabilities that miss 1 by less than this leave nothing over.</summary>
    private const double Rounding = 1e-9;

    private readonly Dictionary<Stop, int> places = [];
    private readonly List<Move>[] moves;
    private readonly List<int>?[] stopsAt;

    public Routing(QueueModel model, int cls)
    {
        bool comes = model.Classes[cls].Arrivals is not null || (cls == 0 && model.Initial > 0);
        List<Stop> stops = comes ? Moves.Reach(model, cls) : [];
        (Stops, Entries) = (stops, comes ? Moves.In(model, cls) : []);
        (moves, stopsAt) = ([.. stops.Select(stop => Moves.From(model, stop))], new List<int>?[model.Stations.Count]);
        List<int> all = [],
            stations = [];
        for (int place = 0; place < stops.Count; place++)
        {
            places[stops[place]] = place;
            all.Add(place);
            if (stopsAt[stops[place].Station] is null)
            {
                stations.Add(stops[place].Station);
            }

            (stopsAt[stops[place].Station] ??= []).Add(place);
        }

        bool[] escapes = Escapes(all);
        Stations = stations;
        TrappedStops = stops.FindAll(stop => !escapes[places[stop]]);
        Traps = stations.FindAll(station => stopsAt[station]!.Exists(place => !escapes[place]));
        HasLoop = !IsOrdered(stations, station => From(station).Select(move => move.To.Station));
    }

    /// <summary>The stops that they can reach, by station.</summary>
    public IReadOnlyList<Stop> Stops { get; }

    /// <summary>The ways in.</summary>
    public IReadOnlyList<Move> Entries { get; }

    /// <summary>The stations that they can reach.</summary>
    public IReadOnlyList<int> Stations { get; }

    /// <summary>The stops from which no path of the served leads out.</summary>
    public IReadOnlyList<Stop> TrappedStops { get; }

    /// <summary>The stations of those.</summary>
    public IReadOnlyList<int> Traps { get; }

    /// <summary>Whether a customer can come to a station twice.</summary>
    public bool HasLoop { get; }

    /// <summary>Whether the stations can be put in an order in which every step goes forward.</summary>
    public static bool IsOrdered(IReadOnlyList<int> stations, Func<int, IEnumerable<int>> steps)
    {
        Dictionary<int, int> incoming = [];
        foreach (int station in stations)
        {
            foreach (int to in steps(station))
            {
                incoming[to] = incoming.GetValueOrDefault(to) + 1;
            }
        }

        var free = new List<int>(stations).FindAll(station => !incoming.ContainsKey(station));
        for (int i = 0; i < free.Count; i++)
        {
            foreach (int to in steps(free[i]))
            {
                if (--incoming[to] == 0)
                {
                    free.Add(to);
                }
            }
        }

        return free.Count == stations.Count;
    }

    public bool Reaches(int station) => stopsAt[station] is not null;

    public IEnumerable<Move> From(int station) => stopsAt[station]?.SelectMany(place => moves[place]) ?? [];

    public IReadOnlyList<Move> From(Stop stop) => moves[places[stop]];

    /// <summary>Whether anyone can come to a station without a server to hold while it is full.</summary>
    public bool ComesUnblocked(int station) =>
        Entries.Any(move => move.To.Station == station)
        || Array.Exists(moves, from => from.Exists(move => move.HoldsNoServer && move.To.Station == station));

    /// <summary>
    /// A customer's expected visits to each of the <see cref="Stops"/>, if each passes on only a share of those who
    /// come. Stops are eliminated one by one without subtractions (Grassmann, Taksar and Heyman), so rare exits cost no
    /// accuracy.
    /// </summary>
    /// <param name="passedOn">That share.</param>
    /// <param name="onlySure">Whether to leave out the moves that depend on the state of the system.</param>
    /// <param name="start">Where the customer is; by default it arrives.</param>
    public double[] Visits(Func<Stop, double> passedOn, bool onlySure = false, Stop? start = null)
    {
        // Each generation of copies enters afresh. A fork within itself, which would have no last, is refused.
        double[] visits = new double[Stops.Count];
        IReadOnlyList<Move> ways = start is null ? Entries : [new(start, 1)];
        for (int depth = 0; ways.Count > 0 && depth <= Moves.MostForkDepth; depth++)
        {
            double[] more = VisitsFrom(ways, passedOn, onlySure);
            List<Move> copies = [];
            for (int place = 0; place < more.Length; place++)
            {
                visits[place] += more[place];
                foreach (var move in moves[place])
                {
                    if (move.IsCopy && more[place] * passedOn(Stops[place]) is > 0 and var passed)
                    {
                        copies.Add(move with { Chance = passed * move.Chance });
                    }
                }
            }

            ways = copies;
        }

        return visits;
    }

    private double[] VisitsFrom(IReadOnlyList<Move> ways, Func<Stop, double> passedOn, bool onlySure)
    {
        // One more column holds the way out, and one more row the way in.
        int count = Stops.Count;
        double[][] flow = new double[count + 1][];
        for (int from = 0; from <= count; from++)
        {
            double share = from < count ? passedOn(Stops[from]) : 1;
            flow[from] = new double[count + 1];
            flow[from][count] = from < count ? 1 - share + share * ExitChance(from) : 0;
            foreach (var move in from < count ? moves[from].Where(move => !move.IsCopy) : ways)
            {
                flow[from][onlySure && !move.IsSure ? count : places[move.To]] += share * move.Chance;
            }
        }

        double[] away = new double[count];
        for (int k = 0; k < count; k++)
        {
            away[k] = flow[k][(k + 1)..].Sum();
            for (int from = k + 1; from <= count && away[k] > 0; from++)
            {
                double through = flow[from][k] / away[k];
                for (int to = k + 1; to <= count && through > 0; to++)
                {
                    flow[from][to] += through * flow[k][to];
                }
            }
        }

        double[] visits = new double[count];
        for (int k = count - 1; k >= 0; k--)
        {
            double passed = 0;
            for (int from = k + 1; from < count; from++)
            {
                passed += flow[from][k] > 0 ? visits[from] * flow[from][k] : 0;
            }

            double inflow = flow[count][k] + passed;
            visits[k] = inflow > 0 ? inflow / away[k] : 0;
        }

        return visits;
    }

    private double ExitChance(int place) =>
        1 - moves[place].Sum(move => move.IsCopy ? 0 : move.Chance) is > Rounding and var chance ? chance : 0;

    private bool[] Escapes(List<int> all)
    {
        var sources = Array.ConvertAll(moves, _ => new List<int>());
        all.ForEach(place =>
            moves[place]
                .FindAll(move => !move.IsOverflow && !move.IsCopy)
                .ForEach(move => sources[places[move.To]].Add(place))
        );
        bool[] seen = new bool[moves.Length];
        var open = new Stack<int>(all.FindAll(place => ExitChance(place) > 0));
        while (open.TryPop(out int place))
        {
            if (!seen[place])
            {
                seen[place] = true;
                sources[place].ForEach(open.Push);
            }
        }

        return seen;
    }
}
