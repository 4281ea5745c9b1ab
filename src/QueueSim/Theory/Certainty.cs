using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Theory;

/// <summary>
/// What holds on every path. A run that has seen no events may stop on these, so each rule must be a proof;
/// where one is missing, the run merely goes on to its time limit.
/// </summary>
internal static class Certainty
{
    /// <summary>The features for which these proofs and those of <see cref="StationBounds"/> hold.</summary>
    public const Features ValidFor =
        ModelFeatures.Classic
        | ModelFeatures.AnyWhatIf
        | ModelFeatures.AnyPools
        | ModelFeatures.AnyRouting
        | Features.Displacement;

    /// <summary>Those of which it is known what they draw, and that they turn nobody away by themselves.</summary>
    private const Features Described = ValidFor | ModelFeatures.AnyFlows | ModelFeatures.AnyServerRules;

    private static readonly ConditionalWeakTable<QueueModel, StationBounds[]> Bounds = [];

    /// <summary>The measure's value if the model's structure makes it 0 or 1.</summary>
    public static double? Of(QueueModel model, Measure measure)
    {
        var features = ModelFeatures.Of(model);
        if (!features.IsWithin(ValidFor))
        {
            return features.IsWithin(Described) ? ForLackOfCause(model, measure) : null;
        }

        var bounds = Bounds.GetValue(model, key =>
            [.. key.Stations.Select((_, station) => new StationBounds(key, station))]
        );
        var scope = Scope.Of(model, measure);
        if (scope.Count == 0)
        {
            return measure.Kind.IsTotal() || measure.Kind.IsTimeAverage() || measure.Kind is InSystemAtClose ? 0 : null;
        }

        double stop = model.Horizon is UntilClose { AtClose: CloseRule.Stop } close
            ? close.Time
            : double.PositiveInfinity;
        double wait = Longest((cls, station) => bounds[station].LongestWait(cls));
        double sojourn = Longest(
            (cls, station) => bounds[station].LongestWait(cls) + bounds[station].LongestService(cls)
        );
        bool waitIsWithin = Math.Min(wait, stop) <= measure.Argument;
        bool loses = scope.Exists(visit => bounds[visit.Station].CanLose(visit.Class));
        bool abandons = scope.Exists(visit => bounds[visit.Station].CanAbandon(visit.Class));
        bool allStart = !abandons && (wait == 0 || double.IsInfinity(stop));
        return measure.Kind switch
        {
            MeanWait
            or MeanServedWait
            or WaitSd
            or MaxWait
            or WaitQuantile
            or TotalWait
            or LastWait
            or MeanQueueLength when wait == 0 => 0,
            WaitExceeds or LastWaitExceeds when waitIsWithin => 0,
            ServedWithin when waitIsWithin => 1,
            ServiceLevel when waitIsWithin && allStart && !loses => 1,
            MeanSojourn
            or SojournSd
            or SojournQuantile
            or TotalSojourn
            or MeanInSystem
            or InSystemAtClose
            or Overtime when sojourn == 0 => 0,
            SojournExceeds when Math.Min(sojourn, stop) <= measure.Argument => 0,
            SojournExceeds
                when !abandons
                    && features.IsWithin(ModelFeatures.Classic)
                    && double.IsInfinity(stop)
                    && scope.Where(IsFirstVisit).All(visit => IsSurelyLonger(visit.Class, visit.Station)) => 1,
            LossProbability or Lost when !loses => 0,
            AbandonProbability or Abandoned when !abandons => 0,
            Overtime when double.IsFinite(stop) => 0,
            InSystemAtClose
            or Overtime
                when model.Horizon is UntilClose { AtClose: not CloseRule.Continue } until
                    && !model.StartsStationary
                    && LastArrival(model) + sojourn < until.Time
                    && measure.Station is null
                    && model.Stations.All(station => station.WrapUp is null) => 0,
            _ => null,
        };

        Distribution Service(int cls, int station) => model.Stations[station].ByClass[cls].Service.Distribution;

        bool IsFirstVisit(Scope.Visit visit) =>
            measure.Station is not null || model.Classes[visit.Class].Entry == visit.Station;

        bool IsSurelyLonger(int cls, int station) =>
            Service(cls, station).Minimum > measure.Argument * (1 + 1e-9)
            || (measure.Argument == 0 && Service(cls, station).Cdf(0) == 0);

        // A station's measure is per visit. A whole stay adds up its visits, which a loop can repeat without end.
        double Longest(Func<int, int, double> ofVisit) =>
            measure.Station is not null
                ? scope.Max(visit => ofVisit(visit.Class, visit.Station))
                : Traffic
                    .Of(model)
                    .Routes.Where((_, cls) => (measure.Class ?? model.Classes[cls].Name) == model.Classes[cls].Name)
                    .Max(path =>
                        path.Stops.Sum(stop => ofVisit(stop.Class, stop.Station)) is > 0 and var sum
                            ? path.HasLoop
                                ? double.PositiveInfinity
                                : sum
                            : 0
                    );
    }

    /// <summary>Whether every replication takes the same path.</summary>
    public static bool NothingIsRandom(QueueModel model) =>
        !model.StartsStationary
        && ModelFeatures.Of(model).IsWithin(Described & ~Features.CustomRule)
        && model.Groups().All(IsFixed)
        && model.Classes.All(customers =>
            IsFixed(customers.Arrivals?.Batch)
            && customers.Arrivals switch
            {
                null or TraceArrivals { Volume: 1 } => true,
                RenewalArrivals renewal => IsFixed(renewal.Gap),
                PopulationArrivals members => IsFixed(members.Think),
                PoissonArrivals poisson => poisson.Rate.Peak == 0,
                _ => false,
            }
        )
        && Scope
            .Of(model, new Measure(MeanWait))
            .TrueForAll(visit => IsFixed(model.Stations[visit.Station], visit.Class));

    /// <summary>Zero, for a measure of something that no station in its scope has a rule for.</summary>
    private static double? ForLackOfCause(QueueModel model, Measure measure)
    {
        var scope = Scope.Of(model, measure);
        bool Any(Func<Station, int, bool> hasCause) =>
            scope.Exists(visit => hasCause(model.Stations[visit.Station], visit.Class));
        bool mayHappen = measure.Kind switch
        {
            LossProbability or Lost => Any((station, _) => station.HasFiniteRoom() || station.Balking.Count > 0),
            AbandonProbability or Abandoned => Any(
                (station, cls) => (station.Timeout ?? station.ByClass[cls].Patience) is not null
            ),
            MeanWait
            or MeanServedWait
            or WaitSd
            or MaxWait
            or WaitQuantile
            or WaitExceeds
            or TotalWait
            or MeanQueueLength => Any((station, _) => !station.ServesAllAtOnce() || model.HasStages(station))
                || ModelFeatures.Of(model).HasAny(Features.Blocking)
                || (measure.Station is null && ModelFeatures.Of(model).HasAny(Features.Retries | Features.Forks)),
            _ => true,
        };
        return mayHappen || scope.Count == 0 ? null : 0;
    }

    private static bool IsFixed(ServerGroup group) =>
        IsFixed(group.Breakdowns?.Uptime)
        && IsFixed(group.Breakdowns?.Repair)
        && IsFixed(group.Servers.Scaling?.StartUp)
        && IsFixed((group.Servers.Scaling as ScalingOnDemand)?.IdleFor);

    private static bool IsFixed(Law? law) => law is not { IsRandom: true };

    private static bool IsFixed(Station station, int cls) =>
        (station.HasKnownRules() || station is { Quantum: not null, Dispatch: "shared" })
        && IsFixed(station.Timeout)
        && IsFixed(station.Setup)
        && IsFixed(station.Retry?.Delay)
        && station.Retry?.Probability is null or 0 or 1
        && station.Discipline != "random"
        && (station.HasOneLine() || station.Dispatch is "roundRobin" or "shortestQueue" or "leastWork")
        && IsFixed(station.WrapUp)
        && station.Balking.All(chance => chance is 0 or 1)
        && IsFixed(station.ByClass[cls].Service)
        && IsFixed(station.ByClass[cls].Patience)
        && station.ByClass[cls].Becomes.All(change => change.Probability is 0 or 1)
        && station.ByClass[cls].Next.All(route => route.Probability is 0 or 1);

    private static double LastArrival(QueueModel model) =>
        model.Classes.Max(customers =>
            customers.Arrivals is null or TraceArrivals or PoissonArrivals { Rate.LongRunRate: 0 }
                ? customers.Arrivals.EndsAt()
                : double.PositiveInfinity
        );
}
