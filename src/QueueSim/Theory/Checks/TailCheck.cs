using QueueSim.Model;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Theory.Checks;

/// <summary>
/// Heavy tails: refuses a mean that is surely infinite, and warns where an estimate's variance may be.
/// </summary>
internal static class TailCheck
{
    /// <summary>The features under which a mean can be shown to be infinite. Warnings are given under any.</summary>
    public const Features ValidFor = ModelFeatures.Classic | ModelFeatures.AnyWhatIf | Features.FixedRoutes;

    public static void Check(QueueModel model, IReadOnlyList<Measure> measures, Findings findings)
    {
        foreach (var measure in measures)
        {
            if (Objection(model, measure) is { } objection)
            {
                findings.Refuse(
                    "measures",
                    $"{measure.Name} is infinite: {objection}. "
                        + "Ask for a quantile or a share instead, such as waitQuantile(0.95), or make the law "
                        + "truncated."
                );
            }
        }

        var traffic = Traffic.Of(model);
        bool isSteady = model.Horizon is SteadyState;
        foreach (var (index, station) in model.Stations.Index())
        {
            double tail = double.PositiveInfinity;
            foreach (int cls in traffic.Visitors(index))
            {
                tail = Math.Min(tail, Math.Min(WorkTail(station, cls), DelayTail(model, station)));
            }

            // The wait in an open line has one moment fewer than the service, and its average over time loses another.
            bool isOpen =
                isSteady && !station.HasBoundedLine() && traffic.Visitors(index).Any(cls => Stays(model, cls, index));
            var doubtful = measures
                .Where(measure =>
                    IsUnboundedMean(measure.Kind) || measure.Kind is OwnMean or OwnTotal
                        ? tail <= (measure.Kind.IsDeviation() ? 2 : 0) + (isOpen ? 4 : 2) && !Stops(model)
                        : isSteady && tail <= 2
                )
                .Where(measure => Certainty.Of(model, measure) is null)
                .Select(measure => measure.Name)
                .ToList();
            if (doubtful.Count > 0)
            {
                findings.Warn(
                    "heavy-tail",
                    $"{(DelayTail(model, station) == tail ? "Set-ups, repairs or other delays" : "Service times")} "
                        + $"at {findings.Station(index)} have a heavy tail: "
                        + $"their moments of order {Findings.Number(tail)} and above are infinite. "
                        + $"A few huge services decide {string.Join(", ", doubtful)}, so the interval may be "
                        + "too narrow and the estimate too low. Quantiles are safer, and so is a truncated law."
                );
            }
        }

        CheckBackoff(model, measures, findings);
        if (
            isSteady
            && model.Classes.Any(customers =>
                customers.Arrivals
                    is RenewalArrivals { Gap.Distribution.TailIndex: <= 2 }
                        or PopulationArrivals { Think.Distribution.TailIndex: <= 2 }
            )
        )
        {
            findings.Warn(
                "heavy-tail",
                "The times between arrivals have no finite variance, so the intervals of averages over time "
                    + "may be too narrow."
            );
        }
    }

    /// <summary>Why the measure is surely infinite, or null.</summary>
    public static string? Objection(QueueModel model, Measure measure)
    {
        if (!IsUnboundedMean(measure.Kind) || Stops(model) || !ModelFeatures.Of(model).IsWithin(ValidFor))
        {
            return null;
        }

        var scope = Scope.Of(model, measure);
        if (model.Horizon is SteadyState)
        {
            return scope.Exists(visit => WaitsForResidual(model, visit.Class, visit.Station, moments: 2))
                ? "one server works through an unlimited line without preemption, and service has no second moment"
                : null;
        }

        bool hasEndlessService = scope.Exists(visit =>
            model.Stations[visit.Station].ByClass[visit.Class].Service.Distribution.TailIndex <= 1
        );
        return measure.Kind switch
        {
            MeanSojourn or TotalSojourn or Makespan or Overtime when hasEndlessService => "service has no mean",
            Makespan
                when model.Horizon is FirstCustomers
                    && model.Classes is [{ Arrivals: RenewalArrivals { Gap.Distribution.TailIndex: <= 1 } }] =>
                "the gaps have no mean",
            MeanWait
            or MeanServedWait
            or TotalWait
            or LastWait
                when Certainty.Of(model, measure) is null
                    && scope.Exists(visit => WaitsForResidual(model, visit.Class, visit.Station, moments: 1)) =>
                "one server works without preemption, and service has no mean",
            _ => null,
        };
    }

    private static bool IsUnboundedMean(MeasureKind kind) =>
        (kind.DimensionOf() == Dimension.Time && !kind.IsQuantile()) || kind is MeanQueueLength or MeanInSystem;

    private static bool Stops(QueueModel model) => model.Horizon is UntilClose { AtClose: CloseRule.Stop };

    private static double WorkTail(Station station, int cls) =>
        Math.Min(
            station.ByClass[cls].Service.Distribution.TailIndex,
            station.WrapUp?.Distribution.TailIndex ?? double.PositiveInfinity
        );

    /// <summary>The heaviest tail among the other times for which a customer may have to wait at a station.</summary>
    private static double DelayTail(QueueModel model, Station station) =>
        station
            .PoolsUsed()
            .Select(pool => model.Pools[pool])
            .SelectMany(pool => new[] { pool.Breakdowns?.Repair, pool.Servers.Scaling?.StartUp })
            .Concat([station.Setup, station.Retry?.Delay, station.Breakdowns?.Repair, station.Servers.Scaling?.StartUp])
            .Min(law => law?.Distribution.TailIndex)
        ?? double.PositiveInfinity;

    /// <summary>
    /// If a try fails with chance p, the total delay has a variance only while p × backoff² is below 1.
    /// </summary>
    private static void CheckBackoff(QueueModel model, IReadOnlyList<Measure> measures, Findings findings)
    {
        var means = measures
            .Where(measure => measure.Station is null && IsUnboundedMean(measure.Kind))
            .Select(measure => measure.Name)
            .ToList();
        foreach (var (index, station) in model.Stations.Index())
        {
            if (
                station.Retry is { Attempts: null, Backoff: > 1 } retry
                && retry.Probability * retry.Backoff * retry.Backoff >= 1
                && means.Count > 0
                && model.Horizon is not UntilClose { AtClose: not CloseRule.Continue }
            )
            {
                findings.Warn(
                    "heavy-tail",
                    $"Retries at {findings.Station(index)} back off without limit, so a few endless delays may decide "
                        + $"{string.Join(", ", means)}, and the interval may be too narrow. "
                        + "Limit the attempts, or ask for a quantile."
                );
            }
        }
    }

    private static bool Stays(QueueModel model, int cls, int station) =>
        model.Stations[station].ByClass[cls].Patience is null
        && (
            model.Classes[cls].Arrivals is not (null or PopulationArrivals)
            || ModelFeatures.Of(model).HasAny(Features.ClassChanges)
        );

    /// <summary>
    /// Whether a class must sit out whatever is left of a service that lacks a moment, with no other server to turn to.
    /// </summary>
    private static bool WaitsForResidual(QueueModel model, int cls, int index, int moments)
    {
        var station = model.Stations[index];
        bool isAlone = station.Servers.Most == 1 || station.Dispatch is "random" or "roundRobin";
        return isAlone
            && station.NeverPreempts()
            && !station.HasBoundedLine()
            && Stays(model, cls, index)
            && Traffic
                .Of(model)
                .Visitors(index)
                .Any(other =>
                    WorkTail(station, other) <= moments && (moments == 1 || model.Classes[other].Arrivals.IsEndless())
                );
    }
}
