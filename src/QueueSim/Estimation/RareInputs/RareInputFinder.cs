using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory;

namespace QueueSim.Estimation.RareInputs;

/// <summary>
/// Lists a model's rare inputs: the far tails of its laws, and the classes, routes and states that seldom come.
/// </summary>
internal sealed class RareInputFinder(QueueModel model, ChainLayout? layout)
{
    // A customer's later visits have streams of their own. Those that fewer than this share reach are left alone.
    private const double NegligibleVisits = 0.002;
    private const int MostVisits = 64;

    // The class or route that leads to a law may itself be oversampled, and then about this many paths draw from it.
    private const double LeastDraws = 0.25;

    // Even a law with one usual value meets the noise of the arrivals. Controls leave about this share of its cost.
    private const double LeastNoise = 0.1;

    // A busy day costs a high power of its excess, since a queue that is pushed past its capacity builds up all day.
    private const int FactorPower = 4;

    private readonly Traffic traffic = Traffic.Of(model);
    private readonly PathExtent extent = new(model, layout);
    private readonly List<RareInput> found = [];

    public static List<RareInput> Of(QueueModel model, ChainLayout? layout) =>
        new RareInputFinder(model, layout).Find();

    /// <summary>A long service holds up a line that grows all the while, and so costs its square.</summary>
    public static int PowerAt(Station station) => station.Servers.IsInfinite || station.SharesServers() ? 1 : 2;

    private List<RareInput> Find()
    {
        var events = new RareEventFinder(model, extent, found);
        for (int cls = 0; cls < model.Classes.Count; cls++)
        {
            string whose = model.Classes.Count > 1 ? $" of \"{model.Classes[cls].Name}\"" : "";
            AddArrivals(cls, whose);
            events.AddArrivals(cls, whose);
            foreach (int index in traffic.Routes[cls].Stations)
            {
                var (station, treatment) = (model.Stations[index], model.Stations[index].ByClass[cls]);
                string where = whose + (model.Stations.Count > 1 ? $" at \"{station.Name}\"" : "");
                double draws = extent.CustomersOf(cls) * traffic.Visits(cls, index);
                int visitor = cls;
                Source[] Streams(Purpose purpose) => StreamsOf(purpose, visitor, index);
                void Add(string what, Purpose purpose, Law? law, int power)
                {
                    foreach (var (part, share) in law?.Parts ?? [])
                    {
                        AddTail(
                            what + where,
                            part,
                            () => Streams(purpose),
                            draws * share,
                            extent.PositionsOf(visitor),
                            power
                        );
                        events.AddStretch(what + where, part, law!, () => Streams(purpose), draws * share);
                    }
                }

                Add("long service times", Purpose.Service, treatment.Service, PowerAt(station));
                Add("long wrap-ups", Purpose.WrapUp, station.WrapUp, PowerAt(station));
                Add("long patience", Purpose.Patience, treatment.Patience, power: 1);
                events.AddRoutes(cls, index, whose, () => Streams(Purpose.Routing));
            }
        }

        return found;
    }

    private void AddArrivals(int cls, string whose)
    {
        var (name, arrivals) = (model.Classes[cls].Name, model.Classes[cls].Arrivals);
        void Add(string what, Purpose purpose, Law? law, int power) =>
            AddTail(
                what + whose,
                law,
                () => [new(purpose, name)],
                extent.CustomersOf(cls) / (arrivals?.MeanBatch() is > 0 and var batch ? batch : 1),
                extent.PositionsOf(cls, ofBatches: true),
                power
            );

        Add("large batches", Purpose.Batch, arrivals?.Batch, power: 2);
        Add("long gaps", Purpose.Gap, (arrivals as RenewalArrivals)?.Gap, power: 1);
        Add("long think times", Purpose.Think, (arrivals as PopulationArrivals)?.Think, power: 1);
        if (
            arrivals is PoissonArrivals { RateFactor: { IsRandom: true } factor }
            && LawTail.Of(factor.Distribution) is { FirstUnusual: < LawTail.Slices } tail
        )
        {
            double Cost(double value) => Math.Pow(value - tail.Median, FactorPower);
            var slices = Cut(tail, tail.FirstUnusual, draws: 1, factor.IsIndependent ? 1 : null, Cost);
            found.Add(
                new($"high rate factors{whose}", [new(Purpose.RateFactor, name)], [.. slices], Cost(1.25 * tail.Median))
            );
        }
    }

    private void AddTail(string name, Law? law, Func<Source[]> streamsOf, double draws, long positions, int power)
    {
        if (
            law is not { IsRandom: true, Distribution: not ExponentialDistribution }
            || LawTail.Of(law.Distribution) is not { FirstOutlying: < LawTail.Slices } tail
            || !(draws > 0 && double.IsFinite(draws))
        )
        {
            return;
        }

        draws = Math.Max(draws * extent.CountedShare, LeastDraws);
        var streams = streamsOf();
        double usual = Math.Pow(tail.Median, power);

        // A correlated value depends on many uniforms, so no one of them can bring it about.
        bool canBeForced = law is { IsIndependent: true, GapCorrelation: 0 } && streams.Length < MostVisits;
        var slices = Cut(tail, tail.FirstOutlying, draws, canBeForced ? positions : null, value =>
            Math.Pow(value, power) - usual
        );
        double usualCost = draws * usual + slices.Sum(slice => slice.IsRare ? 0 : slice.Count * slice.Cost);
        found.Add(new(name, streams, [new(draws, LeastNoise * usual, IsRare: false), .. slices], usualCost));
    }

    /// <summary>What a path meets once or more by itself gains nothing from one more.</summary>
    private static List<Slice> Cut(
        LawTail tail,
        int firstRare,
        double draws,
        long? positions,
        Func<double, double> cost
    )
    {
        List<Slice> slices = [];
        for (int slice = 0; slice < LawTail.Slices; slice++)
        {
            double chance = LawTail.ChanceOf(slice);
            var range =
                slice >= firstRare && draws * chance <= 1 && positions is { } count
                    ? new UniformRange(1 - 2 * chance, 1 - chance, count)
                    : null;
            slices.Add(new(draws * chance, cost(tail[slice]), slice >= firstRare, range));
        }

        return slices;
    }

    private Source[] StreamsOf(Purpose purpose, int cls, int station)
    {
        var routes = traffic.Routes[cls];
        double Once() =>
            routes
                .Visits(stop => stop.Station == station ? 0 : 1)
                .Where((_, at) => routes.Stops[at].Station == station)
                .Sum();
        double returns = routes.HasLoop ? 1 - Once() / traffic.Visits(cls, station) : 0;
        double visits = returns > 0 ? Math.Ceiling(Math.Log(NegligibleVisits) / Math.Log(returns)) : 1;
        var streams = new Source[visits is >= 1 and < MostVisits ? (int)visits : MostVisits];
        for (int visit = 0; visit < streams.Length; visit++)
        {
            streams[visit] = new(purpose, model.Classes[cls].Name, model.Stations[station].Name, visit);
        }

        return streams;
    }
}
