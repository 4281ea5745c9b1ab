using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory;

namespace QueueSim.Estimation.RareInputs;

/// <summary>
/// Lists a model's rare inputs: the far tails of its laws, and the classes, routes, states, retries and breakdowns that
/// seldom come.
/// </summary>
internal sealed partial class RareInputFinder(QueueModel model, ChainLayout? layout, FlowSurvey? survey)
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

    private const double LightLoad = 0.25;

    private readonly Traffic traffic = Traffic.Of(model);
    private readonly PathExtent extent = new(model, layout);
    private readonly List<RareInput> found = [];

    public static List<RareInput> Of(QueueModel model, ChainLayout? layout, FlowSurvey? survey = null) =>
        new RareInputFinder(model, layout, survey).Find();

    public static bool NeedsSurvey(QueueModel model) =>
        ModelFeatures.Of(model).HasAny(FlowSurvey.Needed) && !Certainty.NothingIsRandom(model);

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
            foreach (
                var stops in traffic
                    .Routes[cls]
                    .Stops.Zip(traffic.StopVisits(cls))
                    .GroupBy(each => (each.First.Class, each.First.Station))
            )
            {
                var (visitor, index) = stops.Key;
                double visits = survey is null
                    ? extent.CustomersOf(cls) * stops.Sum(each => each.Second)
                    : extent.Customers * survey.Visits(cls, visitor, index);
                AddVisits(
                    events,
                    cls,
                    visitor,
                    index,
                    visits,
                    visitor == cls ? whose : $"{whose} as \"{model.Classes[visitor].Name}\""
                );
            }
        }

        for (int index = 0; survey is not null && index < model.Stations.Count; index++)
        {
            events.AddDetours(index, extent.Customers * survey.Failures(index));
        }

        foreach (var (index, group) in model.Groups().Index())
        {
            AddServers(events, index, group);
        }

        return found;
    }

    /// <summary>The draws at a station of those who arrived as one class, and there have the same or another.</summary>
    private void AddVisits(RareEventFinder events, int cls, int visitor, int index, double draws, string whose)
    {
        var (station, treatment) = (model.Stations[index], model.Stations[index].ByClass[visitor]);
        string where = whose + (model.Stations.Count > 1 ? $" at \"{station.Name}\"" : "");
        long positions = extent.PositionsOf(cls);
        double failing = survey?.FailingShare(index) ?? 0;
        Source[] Streams(Purpose purpose) => StreamsOf(purpose, cls, visitor, index);
        void Add(string what, Purpose purpose, Law? law, int power, double drawing = 1)
        {
            foreach (var (part, share) in law?.Parts ?? [])
            {
                AddTail(what + where, part, () => Streams(purpose), drawing * draws * share, positions, power);
                events.AddStretch(what + where, part, law!, () => Streams(purpose), drawing * draws * share);
            }
        }

        Add("long service times", Purpose.Service, treatment.Service, PowerAt(station));
        Add("long wrap-ups", Purpose.WrapUp, station.WrapUp, PowerAt(station));
        Add("long patience", Purpose.Patience, treatment.Patience, power: 1);
        Add("long timeouts", Purpose.Timeout, station.Timeout, power: 1);
        Add(
            "long set-ups",
            Purpose.Setup,
            station.Setup,
            power: 2,
            1 - traffic.VisitRate(visitor, index) / Math.Max(traffic.VisitRate(index), double.Epsilon)
        );
        Add(
            "long delays of retries",
            Purpose.RetryDelay,
            station.Retry?.Delay,
            power: 1,
            failing * station.Retry?.Probability ?? 0
        );
        events.AddChoices(
            treatment.Next.Select(route =>
                ($"moves{whose} from \"{station.Name}\" to \"{model.Stations[route.Station].Name}\"", route.Probability)
            ),
            draws,
            positions,
            () => Streams(Purpose.Routing)
        );
        events.AddChoices(
            treatment.Becomes.Select(change =>
                ($"changes{where} to \"{model.Classes[change.Class].Name}\"", change.Probability)
            ),
            draws,
            positions,
            () => Streams(Purpose.ClassChange)
        );
        if (station.Retry is { } retry)
        {
            events.AddChoices([($"retries{where}", retry.Probability)], failing * draws, positions, () =>
                Streams(Purpose.RetryChance)
            );
        }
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

        // A whole replication hangs on its factor, so a rare quiet day matters too, in proportion to what it lacks.
        if (
            arrivals is PoissonArrivals { RateFactor: { IsRandom: true, IsIndependent: true } own }
            && LawTail.Mirrored(own.Distribution) is { FirstOutlying: < LawTail.Slices } low
        )
        {
            var slices = Cut(low, low.FirstOutlying, draws: 1, positions: 1, value => value - low.Median)
                .Select(slice =>
                    slice with
                    {
                        Range = slice.Range is { } high ? new(1 - high.To, 1 - high.From, 1) : null,
                    }
                );
            found.Add(new($"low rate factors{whose}", [new(Purpose.RateFactor, name)], [.. slices], low.Median));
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

    private Source[] StreamsOf(Purpose purpose, int cls, int visitor, int station)
    {
        var routes = traffic.Routes[cls];
        double Once() =>
            routes
                .Visits(stop => stop.Station == station ? 0 : 1)
                .Where((_, at) => routes.Stops[at].Station == station)
                .Sum();
        double returns =
            routes.HasLoop && traffic.Visits(cls, station) > 0 ? 1 - Once() / traffic.Visits(cls, station) : 0;
        returns = Math.Max(returns, survey is null || !routes.HasLoop ? 0 : routes.Stations.Max(survey.FailingShare));
        double visits = Math.Max(returns > 0 ? Math.Ceiling(Math.Log(NegligibleVisits) / Math.Log(returns)) : 1, 1);

        // Copies that meet at a station draw from far ranges of one stream, which cannot be forced.
        visits =
            ModelFeatures.Of(model).HasAny(Features.Forks)
            && routes
                .Entries.Concat(routes.Stops.SelectMany(routes.From))
                .Count(move => move.To.Station == station && !move.IsOverflow) > 1
                ? MostVisits
                : visits;
        var streams = new Source[visits is >= 1 and < MostVisits ? (int)visits : MostVisits];
        for (int visit = 0; visit < streams.Length; visit++)
        {
            var source = new Source(purpose, model.Classes[visitor].Name, model.Stations[station].Name, visit);
            streams[visit] = visitor == cls ? source : new(source, model.Classes[cls].Name);
        }

        return streams;
    }
}
