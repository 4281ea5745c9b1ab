using QueueSim.Model;
using static QueueSim.Model.Features;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// Mean waits in M/G/1: Pollaczek and Khinchine's formula with batches and wrap-up, Cobham's for priorities, and the
/// orders by size.
/// </summary>
internal sealed class PoissonInputQueue(QueueModel model, int lines)
{
    private const Features ValidFor =
        Solution.Harmless
        | Renewal
        | Batches
        | SeveralServers
        | BlindOrder
        | OrderBySize
        | Priorities
        | Preemption
        | Dispatch
        | WrapUp
        | Classes;

    private readonly Station station = model.Stations[0];
    private readonly Traffic traffic = Traffic.Of(model);

    public static Solution? Solve(QueueModel model)
    {
        var (station, features) = (model.Stations[0], ModelFeatures.Of(model));
        if (
            !features.IsWithin(ValidFor)
            || ProductForm.Lines(station) != station.Servers.Counts[0]
            || !(Traffic.Of(model).Load(0) < 1)
            || !model.Classes.All(customers => Markov.IsCompoundPoisson(customers.Arrivals))
        )
        {
            return null;
        }

        var queue = new PoissonInputQueue(model, station.Servers.Counts[0]);
        bool comeSingly = model.Classes.All(customers => Markov.IsPoisson(customers.Arrivals));
        Func<int, double?>? wait = features switch
        {
            _ when !comeSingly => !features.HasAny(SeveralServers)
            && (station.Discipline == "fifo" || (station.IsBlind() && !features.HasAny(Classes)))
                ? queue.BatchWait
                : null,
            _ when station.IsBlind() => queue.BatchWait,
            _ when features.HasAny(Preemption) && features.HasAny(WrapUp) => null,
            _ when features.HasAny(Priorities) => queue.PriorityWait,
            _ => features.HasAny(Classes | WrapUp) ? null : queue.SizeWait(),
        };
        return wait is null
            ? null
            : new Solution(queue.traffic.ClassRate, wait)
            {
                ChanceOfWaiting = comeSingly && station.NeverPreempts() ? queue.Load(_ => true) : null,
            };
    }

    /// <summary>The work found on arrival, and that of those ahead in the same batch.</summary>
    private double? BatchWait(int cls) =>
        Residual(_ => true) / (1 - Load(_ => true)) + AheadInBatch(cls) * station.MeanWork(cls);

    private double? PriorityWait(int cls)
    {
        double rank = model.Classes[cls].Priority;
        double above = Load(other => other < rank),
            downTo = Load(other => other <= rank);
        return station.NeverPreempts()
            ? Residual(_ => true) / ((1 - above) * (1 - downTo))
            : (Residual(other => other <= rank) / (1 - downTo) + station.MeanWork(cls) * above) / (1 - above);
    }

    private Func<int, double?> SizeWait()
    {
        var wait = new Lazy<double?>(() =>
            new SizeOrder(station.ByClass[0].Service.Distribution, traffic.ArrivalRate / lines).MeanWait(
                station.Discipline
            )
        );
        return _ => wait.Value;
    }

    private double Load(Func<double, bool> ranks) => Sum(ranks, station.MeanWork);

    /// <summary>The mean work left of the batch in service.</summary>
    private double Residual(Func<double, bool> ranks) => Sum(ranks, cls =>
        {
            double mean = station.MeanWork(cls);
            double variance =
                station.ByClass[cls].Service.Distribution.Variance + (station.WrapUp?.Distribution.Variance ?? 0);
            return (variance + mean * mean) / 2 + AheadInBatch(cls) * mean * mean;
        });

    private double AheadInBatch(int cls) =>
        model.Classes[cls].Arrivals!.Batch?.Distribution is { Mean: > 0 } size
            ? (size.Moment(2) / size.Mean - 1) / 2
            : 0;

    private double Sum(Func<double, bool> ranks, Func<int, double> perCustomer) =>
        Enumerable
            .Range(0, model.Classes.Count)
            .Where(cls => ranks(model.Classes[cls].Priority))
            .Sum(cls => traffic.ClassRate(cls) / lines * perCustomer(cls));
}
