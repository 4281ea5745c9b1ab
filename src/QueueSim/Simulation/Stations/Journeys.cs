using QueueSim.Model;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// What a network must remember of each customer: where it has been, its times so far, and where it goes next.
/// </summary>
internal sealed class Journeys(Floor floor, QueueModel model, PathInputs inputs)
{
    private readonly CustomerDraws[][] chances =
    [
        .. model.Stations.Select(
            (_, station) => CustomerDraws.UniformsByClass(inputs, Purpose.Routing, model, station)
        ),
    ];
    private readonly Route[][][] routes =
    [
        .. model.Stations.Select(station => station.ByClass.Select(treatment => treatment.Next.ToArray()).ToArray()),
    ];

    // Where every route leads to a later station, nobody comes twice.
    private readonly bool hasLoops = model
        .Stations.Where((station, index) => station.ByClass.Any(t => t.Next.Any(route => route.Station <= index)))
        .Any();
    private Journey[] journeys = [];

    public void Begin(int id)
    {
        if (id >= journeys.Length)
        {
            Array.Resize(ref journeys, floor.Customers.Length);
        }

        ref var journey = ref journeys[id];
        (journey.Entered, journey.Served, journey.Delay, journey.Service, journey.Visit) = (floor.Now, 0, 0, 0, 0);
        journey.Visited?.Clear();
    }

    /// <summary>Counts a new visit, and gives how many the customer has paid to this station before.</summary>
    public int Enter(int id, int station)
    {
        if (!hasLoops)
        {
            return 0;
        }

        ref var journey = ref journeys[id];
        var visited = journey.Visited ??= [];
        for (int i = 0; i < visited.Count; i++)
        {
            if (visited[i].Station == station)
            {
                visited[i] = (station, journey.Visit = visited[i].Visit + 1);
                return journey.Visit;
            }
        }

        visited.Add((station, 0));
        return journey.Visit = 0;
    }

    public int VisitOf(int id) => journeys[id].Visit;

    /// <summary>Adds a visit that has ended.</summary>
    public void Add(in Customer customer, int id)
    {
        ref var journey = ref journeys[id];
        journey.Served += customer.Served;
        journey.Delay += customer.FirstStart - customer.Arrival;
        journey.Service += customer.Service;
    }

    /// <summary>A customer's whole stay, as if it were one visit.</summary>
    public Customer StayOf(in Customer customer, int id)
    {
        ref var journey = ref journeys[id];
        return customer with
        {
            Arrival = journey.Entered,
            Served = journey.Served,
            FirstStart = journey.Entered + journey.Delay,
            Service = journey.Service,
        };
    }

    /// <summary>The next station of a customer who has been served, or -1 for the way out.</summary>
    public int NextStation(int id)
    {
        ref var customer = ref floor.Customers[id];
        var options = routes[customer.Station][customer.Class];
        double chance =
            options.Length == 0 || options[0].Probability >= 1
                ? 0
                : chances[customer.Station][customer.Class].For(customer, VisitOf(id));
        foreach (var route in options)
        {
            if ((chance -= route.Probability) < 0)
            {
                return route.Station;
            }
        }

        return -1;
    }

    private struct Journey
    {
        public double Entered,
            Served,
            Delay,
            Service;
        public int Visit;
        public List<(int Station, int Visit)>? Visited;
    }
}
