using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimation.Analysis;

/// <summary>
/// Part of a mean may be owed to draws so large and so rare that a run may well have met none, and its own spread
/// cannot show that. The model's laws do, so the interval is widened by that part: upwards for more work, and downwards
/// for longer pauses.
/// </summary>
internal sealed class UnseenTail(Plan plan, double customers, double paths)
{
    private const Features Relief = Features.Capacity | Features.Patience | Features.Balking | Features.Population;

    private readonly QueueModel model = plan.Model;
    private readonly Traffic traffic = Traffic.Of(plan.Model);
    private readonly Features features = ModelFeatures.Of(plan.Model);

    /// <summary>By how much the truth may lie above what was seen, as a share of that.</summary>
    public double Above()
    {
        double share = 0;
        bool feelsLongServices =
            plan.Measure.Kind == Utilization
                ? model.Horizon is not UntilClose
                : IsDelay
                    && plan.Measure.Kind != InSystemAtClose
                    && model.Horizon is not UntilClose { AtClose: CloseRule.Stop };
        for (int station = 0; feelsLongServices && station < model.Stations.Count; station++)
        {
            bool counts = model.Stations[station].Name == (plan.Measure.Station ?? model.Stations[station].Name);
            share = counts ? Math.Max(share, OfLongServices(station)) : share;
        }

        for (int index = 0; index < model.Classes.Count; index++)
        {
            share = Math.Max(share, Math.Max(OfLargeBatches(index), OfBusyDays(index)));
        }

        return share;
    }

    /// <summary>
    /// By how much it may lie below. Long gaps dilute whatever is averaged over time; long think times lighten the load
    /// as well.
    /// </summary>
    public double Below()
    {
        bool isPerTime = plan.Measure.Kind.IsTimeAverage() || plan.Measure.Kind == Throughput;
        double share = 0;
        for (int index = 0; index < model.Classes.Count && model.Horizon is SteadyState; index++)
        {
            var arrivals = model.Classes[index].Arrivals;
            var pause = arrivals switch
            {
                RenewalArrivals renewal when isPerTime => renewal.Gap,
                PopulationArrivals population when isPerTime || IsDelay => population.Think,
                _ => null,
            };
            share = Math.Max(
                share,
                TailSplit
                    .Of(pause, CustomersOf(index) / (arrivals?.MeanBatch() ?? 1), 1)
                    .Share(isCorrected: plan.CorrectsMoments)
            );
        }

        return share / (1 + share);
    }

    private bool IsDelay =>
        plan.Measure.Kind
            is MeanWait
                or MeanSojourn
                or MeanServedWait
                or MeanQueueLength
                or MeanInSystem
                or TotalWait
                or TotalSojourn
                or LastWait
                or Makespan
                or Overtime
                or InSystemAtClose;

    /// <summary>Whether the measure grows in step with the number who come.</summary>
    private bool IsVolume => plan.Measure.Kind is Utilization or Throughput or MeasureKind.Arrivals;

    private double CustomersOf(int index) =>
        customers
        * (model.Horizon is SteadyState ? traffic.ClassRate(index) / traffic.ArrivalRate : 1.0 / model.Classes.Count);

    private double OfLongServices(int index)
    {
        // If one server cannot be spared, a long service holds up a line that grows all the while, and costs its
        // square.
        var station = model.Stations[index];
        bool buildsLine =
            IsDelay
            && model.Horizon is SteadyState
            && traffic.OfferedWork(index) > station.Servers.Counts[0] - 1
            && !features.HasAny(Relief | Features.Preemption | Features.Sharing);
        int power = buildsLine ? 2 : 1;
        var (services, visits) = (TailSplit.None, 0.0);
        foreach (int visitor in traffic.Visitors(index))
        {
            double own = CustomersOf(visitor) * traffic.Visits(visitor, index);
            (services, visits) = (
                services.With(TailSplit.Of(station.ByClass[visitor].Service, own, power)),
                visits + own
            );
        }

        // No control holds the moments of a wrap-up, which matters only as a part of the server's time.
        var wrapUps = TailSplit.Of(station.WrapUp, visits, power);
        return services.Share(plan.CorrectsMoments) + wrapUps.Beside(services).Share(isCorrected: false);
    }

    /// <summary>
    /// A batch waits for itself, by the square of its size. The lighter the load, the less other waiting there is
    /// beside that.
    /// </summary>
    private double OfLargeBatches(int index)
    {
        var (arrivals, entry) = (model.Classes[index].Arrivals, model.Classes[index].Entry);
        if (arrivals?.Batch is null || !(IsDelay || IsVolume) || features.HasAny(Features.Capacity))
        {
            return 0;
        }

        bool buildsLine = IsDelay && !features.HasAny(Relief | Features.InfiniteServers);
        double load =
            buildsLine && model.Horizon is SteadyState && traffic.Load(entry) is > 0 and < 1 and var steady
                ? steady
                : 1;
        return TailSplit
                .Of(arrivals.Batch, CustomersOf(index) / arrivals.MeanBatch(), buildsLine ? 2 : 1)
                .Share(plan.CorrectsMoments) / load;
    }

    /// <summary>
    /// A busy day has more customers, and their waits rise faster than their number: by its square, as a rough bound.
    /// </summary>
    private double OfBusyDays(int index) =>
        model.Classes[index].Arrivals is PoissonArrivals { RateFactor: { } factor } && (IsDelay || IsVolume)
            ? TailSplit
                .Of(factor, paths, IsVolume || features.HasAny(Relief | Features.InfiniteServers) ? 1 : 3)
                .Share(isCorrected: false)
            : 0;
}
