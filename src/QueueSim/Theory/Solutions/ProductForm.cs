using QueueSim.Model;
using static QueueSim.Model.Features;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// Open networks with Poisson arrivals in which each station behaves as an M/M/c queue on its own (Jackson; Baskett,
/// Chandy, Muntz and Palacios). Service is exponential with one mean for all classes, or of any law under ps or with
/// infinite servers.
/// </summary>
internal static class ProductForm
{
    private const Features ValidFor =
        Solution.Harmless
        | Renewal
        | Batches
        | SeveralServers
        | InfiniteServers
        | BlindOrder
        | Priorities
        | Preemption
        | Sharing
        | Dispatch
        | Classes
        | Network;

    public static Solution[]? Solve(QueueModel model)
    {
        if (
            !ModelFeatures.Of(model).IsWithin(ValidFor)
            || !model.Classes.All(customers => Markov.IsPoisson(customers.Arrivals))
        )
        {
            return null;
        }

        Solution[] solutions = [.. model.Stations.Select((_, station) => At(model, station)).OfType<Solution>()];
        return solutions.Length == model.Stations.Count ? solutions : null;
    }

    private static Solution? At(QueueModel model, int index)
    {
        var (station, traffic) = (model.Stations[index], Traffic.Of(model));
        var flow = FlowBalance.At(model, index);
        if (station.Servers.IsInfinite || traffic.VisitRate(index) == 0)
        {
            return flow;
        }

        int[] visitors = [.. traffic.Visitors(index)];
        double mean = traffic.OfferedWork(index) / traffic.VisitRate(index);
        bool isAlike = Array.TrueForAll(visitors, cls =>
            Markov.IsExponential(station.ByClass[cls].Service) && station.MeanWork(cls) == station.MeanWork(visitors[0])
        );
        if (
            Lines(station) is not { } lines
            || !(traffic.Load(index) is > 0 and < 1)
            || !(isAlike || station.SharesServers())
        )
        {
            return null;
        }

        var (rate, servers) = (traffic.VisitRate(index) / lines, station.Servers.Counts[0] / lines);
        var queue = new ErlangC(rate, mean, servers);
        if (station.SharesServers())
        {
            // Everyone is slowed down by the same factor.
            return flow with { MeanWait = cls => queue.MeanWait * station.MeanWork(cls) / mean };
        }

        bool hasRanks = !station.IsBlind() && visitors.DistinctBy(cls => model.Classes[cls].Priority).Count() > 1;
        if (hasRanks)
        {
            return ModelFeatures.Of(model).HasAny(Network)
                ? null
                : flow with
                {
                    MeanWait = cls =>
                        PriorityWait(
                            station,
                            mean,
                            servers,
                            queue,
                            RateOf(other => other < model.Classes[cls].Priority),
                            RateOf(other => other <= model.Classes[cls].Priority)
                        ),
                    ChanceOfWaiting = station.NeverPreempts() ? queue.ChanceOfWaiting : null,
                };
        }

        bool isInOrder = station.Discipline is not ("lifo" or "random");
        return flow with
        {
            MeanWait = _ => queue.MeanWait,
            ChanceOfWaiting = queue.ChanceOfWaiting,
            WaitTail = isInOrder ? queue.WaitTail : null,
            SojournTail = isInOrder ? queue.SojournTail : null,
        };

        double RateOf(Func<double, bool> ranks) =>
            visitors.Where(cls => ranks(model.Classes[cls].Priority)).Sum(traffic.ClassRate) / lines;
    }

    /// <summary>
    /// The number of independent queues that a station's servers form, if they do. Joining the least work is one line
    /// in disguise.
    /// </summary>
    public static int? Lines(Station station) =>
        station.HasOneLine() || station is { Dispatch: "leastWork", Discipline: "fifo" } ? 1
        : station.Dispatch == "random" ? station.Servers.Counts[0]
        : null;

    /// <summary>
    /// Cobham's formula. Under preemption the classes down to any rank form an M/M/c queue of their own.
    /// </summary>
    private static double PriorityWait(
        Station station,
        double mean,
        int servers,
        ErlangC all,
        double rateAbove,
        double rateDownTo
    )
    {
        double Waiting(double rate) => rate > 0 ? rate * new ErlangC(rate, mean, servers).MeanWait : 0;
        return station.NeverPreempts()
            ? all.ChanceOfWaiting
                * mean
                / servers
                / ((1 - rateAbove * mean / servers) * (1 - rateDownTo * mean / servers))
            : (Waiting(rateDownTo) - Waiting(rateAbove)) / (rateDownTo - rateAbove);
    }
}
