using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>The paths that one class can take through the stations.</summary>
internal sealed class Routing
{
    /// <summary>Routing probabilities that miss 1 by less than this leave nothing over.</summary>
    private const double Rounding = 1e-9;

    private readonly Route[][] next;
    private readonly int entry;
    private readonly bool[] reached;

    public Routing(QueueModel model, int cls)
    {
        next =
        [
            .. model.Stations.Select(station =>
                station.ByClass[cls].Next.Where(route => route.Probability > 0).ToArray()
            ),
        ];
        entry = model.Classes[cls].Entry;
        bool comes = model.Classes[cls].Arrivals is not null || (cls == 0 && model.Initial > 0);
        int[][] steps = Array.ConvertAll(next, routes => Array.ConvertAll(routes, route => route.Station));
        reached = Spread(comes ? [entry] : [], station => steps[station]);
        List<int> stations = [];
        var sources = Array.ConvertAll(next, _ => new List<int>());
        for (int station = 0; station < next.Length; station++)
        {
            if (reached[station])
            {
                stations.Add(station);
                Array.ForEach(steps[station], to => sources[to].Add(station));
            }
        }

        bool[] escapes = Spread(stations.FindAll(station => ExitChance(station) > 0), station => sources[station]);
        Stations = stations;
        Traps = stations.FindAll(station => !escapes[station]);
        HasLoop = !IsOrdered(stations, station => steps[station]);
    }

    /// <summary>The stations that the class can reach.</summary>
    public IReadOnlyList<int> Stations { get; }

    /// <summary>Those among them from which no path leads out.</summary>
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

    public bool Reaches(int station) => reached[station];

    public IReadOnlyList<Route> From(int station) => reached[station] ? next[station] : [];

    public double ExitChance(int station) =>
        1 - next[station].Sum(route => route.Probability) is > Rounding and var chance ? chance : 0;

    /// <summary>
    /// A customer's expected visits to each station, if each station passes on only a share of those who come.
    /// Stations are eliminated one by one without subtractions (Grassmann, Taksar and Heyman), so rare exits cost no
    /// accuracy.
    /// </summary>
    public double[] Visits(Func<int, double> passedOn)
    {
        int count = Stations.Count;
        int[] place = new int[next.Length];

        // One more column holds the way out, and one more row the way in.
        double[][] flow = new double[count + 1][];
        flow[count] = new double[count + 1];
        for (int k = 0; k < count; k++)
        {
            (place[Stations[k]], flow[k]) = (k, new double[count + 1]);
        }

        flow[count][place[entry]] = 1;
        for (int from = 0; from < count; from++)
        {
            int station = Stations[from];
            double share = passedOn(station);
            flow[from][count] = 1 - share + share * ExitChance(station);
            foreach (var route in next[station])
            {
                flow[from][place[route.Station]] += share * route.Probability;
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

        double[] visits = new double[next.Length];
        for (int k = count - 1; k >= 0; k--)
        {
            double passed = 0;
            for (int from = k + 1; from < count; from++)
            {
                passed += flow[from][k] > 0 ? visits[Stations[from]] * flow[from][k] : 0;
            }

            double inflow = flow[count][k] + passed;
            visits[Stations[k]] = inflow > 0 ? inflow / away[k] : 0;
        }

        return visits;
    }

    private bool[] Spread(IEnumerable<int> seeds, Func<int, IEnumerable<int>> neighbours)
    {
        bool[] seen = new bool[next.Length];
        var open = new Stack<int>(seeds);
        while (open.TryPop(out int station))
        {
            foreach (int neighbour in seen[station] ? [] : neighbours(station))
            {
                open.Push(neighbour);
            }

            seen[station] = true;
        }

        return seen;
    }
}
