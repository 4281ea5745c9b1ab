using QueueSim.Model;
using QueueSim.Numerics.Calculus;
using static QueueSim.Model.Features;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// G/M/1: an arrival finds a geometric number inside, whose ratio σ solves σ = E exp(−μ(1 − σ)A).
/// Under round robin each of c servers is such a queue, with gaps that are sums of c.
/// </summary>
internal static class ExponentialServerQueue
{
    private const Features ValidFor = Solution.Harmless | Renewal | SeveralServers | BlindOrder | Dispatch;

    public static Solution? Solve(QueueModel model)
    {
        var (station, traffic) = (model.Stations[0], Traffic.Of(model));
        int servers = station.Servers.Counts[0];
        if (
            !ModelFeatures.Of(model).IsWithin(ValidFor)
            || !Markov.IsExponential(station.ByClass[0].Service)
            || (servers > 1 && station.Dispatch != "roundRobin")
            || !(traffic.Load(0) is > 0 and < 1)
        )
        {
            return null;
        }

        double rate = 1 / station.MeanWork(0);
        double LogTransform(double idle) =>
            servers
            * (
                model.Classes[0].Arrivals is RenewalArrivals renewal
                    ? renewal.Gap.Distribution.LogMgf(-rate * idle)
                    : -Special.Log1P(rate * idle / traffic.ArrivalRate)
            );

        // In terms of 1 − σ, and divided by it to be rid of the root at σ = 1.
        double root = Roots.Least(
            idle => 1 + Special.ExpM1(LogTransform(idle)) / idle,
            1e-6 * (1 - traffic.Load(0)),
            1
        );
        double busy = Math.Exp(LogTransform(root)),
            decay = rate * root;
        if (root <= 1e-6 * (1 - traffic.Load(0)))
        {
            return null;
        }

        bool isInOrder = station.Discipline == "fifo";
        return new Solution(traffic.ClassRate, _ => busy / decay)
        {
            ChanceOfWaiting = busy,
            WaitTail = isInOrder ? time => busy * Math.Exp(-decay * time) : null,
            SojournTail = isInOrder ? time => Math.Exp(-decay * time) : null,
        };
    }
}
