using QueueSim.Model;
using static QueueSim.Model.Features;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// M/M/c/K, Erlang's loss system, Erlang A, balking and machine repair. The law of the think time does not matter,
/// nor does that of service where nobody waits or under ps.
/// </summary>
internal static class BirthDeathQueue
{
    private const Features ValidFor =
        Solution.Harmless
        | Renewal
        | Batches
        | Population
        | SeveralServers
        | InfiniteServers
        | Capacity
        | Blocking
        | BlindOrder
        | Priorities
        | Sharing
        | Patience
        | Balking;

    public static Solution? Solve(QueueModel model)
    {
        if (!ModelFeatures.Of(model).IsWithin(ValidFor))
        {
            return null;
        }

        var (station, chain) = (model.Stations[0], new BirthDeath(model));
        var (service, patience) = (station.ByClass[0].Service, station.ByClass[0].Patience);
        bool nobodyWaits = chain.Places <= chain.Servers || station.Servers.IsInfinite;
        bool fits =
            (Markov.IsExponential(service) || nobodyWaits || station.SharesServers())
            && (patience is null || nobodyWaits || Markov.IsExponential(patience))
            && (
                model.Classes[0].Arrivals is PopulationArrivals { Think.Distribution: var think }
                    // Members with times on a lattice can keep in step for ever.
                    ? !service.Distribution.IsDiscrete || (!think.IsDiscrete && think.Cdf(think.Minimum) == 0)
                    : Markov.IsPoisson(model.Classes[0].Arrivals)
            );
        if (!fits || chain.Probabilities() is not { } chances)
        {
            return null;
        }

        double arriving = Mean(chain.ArrivalRate),
            entering = Mean(chain.BirthRate),
            waiting = Mean(inside => Math.Max(0, inside - chain.Servers));
        double lost = Mean(inside => chain.ArrivalRate(inside) * chain.ChanceOfLoss(inside));
        var solution = new Solution(_ => arriving, _ => waiting / entering) { Loss = lost / arriving };
        if (nobodyWaits || station.SharesServers())
        {
            return nobodyWaits ? solution.WithoutWaiting(service.Distribution) : solution;
        }

        double[] ahead =
        [
            .. chances.Select((chance, inside) => chance * chain.BirthRate(inside) / entering).Skip(chain.Servers),
        ];
        solution = solution with
        {
            Abandonment = waiting * chain.PatienceRate / arriving,
            ChanceOfWaiting = ahead.Sum(),
        };
        if (station.Discipline is "lifo" or "random")
        {
            return solution;
        }

        var line = new FifoLine(ahead, chain.Servers, chain.ServiceRate, chain.PatienceRate);
        return solution with
        {
            WaitTail = line.WaitTail,
            SojournTail = patience is null ? line.SojournTail : null,
            MeanServedWait = line.ServedWaitSum() * (1 - solution.Loss) / solution.Served,
            StartedWithin = time => line.StartedWithin(time) * (1 - solution.Loss),
        };

        double Mean(Func<int, double> value) => chances.Select((chance, inside) => chance * value(inside)).Sum();
    }
}
