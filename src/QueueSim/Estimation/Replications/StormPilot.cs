using System.Collections;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// Where failed tries waste work, retries can keep up an overload that has lost its cause, and chains that start empty
/// may never meet it. These chains begin with a surge of arrivals, and must come back to the calm.
/// </summary>
internal sealed class StormPilot(QueueModel model, IEngine engine, StreamKey key, RunControl control)
{
    private const int Chains = 8;

    // One chain that stays may be bad luck, in a model that has short storms of its own accord.
    private const int MostStaying = 1;

    // The surge offers this load, for long enough to fill the lines and the delays of the retries.
    private const double SurgeLoad = 4;
    private const int MostSurge = 64;
    private const double FewestSurging = 32;
    private const double MostSurging = 1 << 14;

    // A share is read over at least this many customers.
    private const long ShortestStretch = 256;

    // A chain gets first the shorter and then the longer of these many times the surge's customers to come back.
    private static readonly int[] Allowances = [4, 64];

    // It is back once its share of failed visits has fallen by all but this much of its rise.
    private const double LeftOfRise = 0.125;

    private const long MostVisits = 1 << 23;

    private readonly Traffic traffic = Traffic.Of(model);

    /// <summary>Whether a failure can lead to more work, and can waste some.</summary>
    public static bool Applies(QueueModel model)
    {
        var features = ModelFeatures.Of(model);
        bool redoesWork = model.Stations.Index().Any(each => (each.Item.Retry?.At ?? each.Index) != each.Index);
        return features.HasAny(Features.Retries)
            ? redoesWork
                || features.HasAny(
                    Features.Timeouts
                        | Features.Displacement
                        | Features.Forks
                        | Features.Overflow
                        | Features.Blocking
                        | Features.HeldUnits
                )
            : features.HasAny(Features.Timeouts) && features.HasAny(Features.Overflow);
    }

    /// <summary>Null if the chains came back.</summary>
    public Storm? Find()
    {
        double load = Enumerable.Range(0, model.Stations.Count).Max(traffic.Load);
        int surge = (int)Math.Clamp(Math.Ceiling(SurgeLoad / load), SurgeLoad, MostSurge);
        long filling = (long)Math.Clamp(model.Stations.Sum(CustomersToFill), FewestSurging, MostSurging),
            stretch = Math.Max(filling, ShortestStretch);
        int surgeStretches = (int)Math.Ceiling((double)filling * surge / stretch);
        double calm = Enumerable
            .Range(0, Chains)
            .Average(chain =>
                Shares(model, chain, stretch, Allowances[0] * surgeStretches)
                    .Skip(surgeStretches)
                    .DefaultIfEmpty()
                    .Average()
            );
        var surging = Surging(filling, surge);
        List<int> staying = [.. Enumerable.Range(0, Chains)];
        double stormy = 0;
        foreach (int allowance in Allowances)
        {
            staying.RemoveAll(chain =>
            {
                var shares = Shares(surging, chain, stretch, (1 + allowance) * surgeStretches);
                int peak = shares.IndexOf(shares.DefaultIfEmpty().Max());
                bool isBack = shares
                    .Skip(Math.Max(peak, surgeStretches))
                    .Any(share => share <= calm + LeftOfRise * Math.Max(shares[peak] - calm, 0));
                stormy = isBack ? stormy : shares.LastOrDefault(1);

                // A share that never left the calm's own noise was no storm.
                return isBack || stormy <= calm + LeftOfRise * (1 - calm);
            });
            if (staying.Count <= MostStaying)
            {
                return null;
            }
        }

        return new(staying.Count, Chains, calm, stormy);
    }

    private static double Usual(Law? law) => law?.Distribution.Quantile(0.5) ?? 0;

    private double CustomersToFill(Station station)
    {
        double time =
            Usual(station.Timeout)
            + station.ByClass.Max(each => Usual(each.Patience) + Usual(each.Service))
            + Usual(station.Retry?.Delay) * (station.Retry?.Backoff ?? 0);
        return 2 * traffic.ArrivalRate * time;
    }

    /// <summary>The model with each of its first arrivals multiplied, or with a population all there at once.</summary>
    private QueueModel Surging(long customersAtFirst, int surge) =>
        model with
        {
            Initial = (model.Classes[0].Arrivals as PopulationArrivals)?.Size ?? 0,
            Classes =
            [
                .. model.Classes.Select(
                    (customers, cls) =>
                        customers.Arrivals is null or PopulationArrivals
                            ? customers
                            : customers with
                            {
                                Arrivals = customers.Arrivals with
                                {
                                    Batch = new(
                                        customers.Arrivals.Batch?.Distribution ?? new DeterministicDistribution(1)
                                    )
                                    {
                                        Sequence = new SurgingBatches(
                                            customers.Arrivals.Batch,
                                            customersAtFirst
                                                * traffic.ClassRate(cls)
                                                / traffic.ArrivalRate
                                                / customers.Arrivals.MeanBatch(),
                                            surge,
                                            key.Child(cls)
                                        ),
                                    },
                                },
                            }
                ),
            ],
        };

    /// <summary>The share of failed visits in each stretch of a chain, as far as it could be followed.</summary>
    private List<double> Shares(QueueModel simulated, int chain, long stretch, int stretches)
    {
        var (paths, counter, shares) = (
            new PathGroup(1, model.Classes.Count, sampling: null),
            new FailureCounter(),
            new List<double>()
        );
        var runner = engine.CreateRunner(simulated, new(paths, [counter], () => shares.Add(counter.TakeShare())));
        paths[0].Inputs.Begin(key.Child("chain").Child(chain), 0);
        try
        {
            runner.Run(new(0, stretch * stretches, stretches, null), control.Cancellation);
        }
        catch (InputException)
        {
            // The storm has outgrown the memory or the pilot's budget, or has ended in a deadlock.
        }

        return shares;
    }

    private sealed class FailureCounter() : Observer(0)
    {
        private long visits,
            failures,
            total;

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public double TakeShare()
        {
            double share = (double)failures / Math.Max(Math.Max(visits, failures), 1);
            (visits, failures) = (0, 0);
            return share;
        }

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                int came =
                    (change.Kind & (ChangeKinds.Joined | ChangeKinds.Lost)) != 0
                    && (change.Kind & ChangeKinds.Left) == 0
                        ? 1
                        : 0;
                (visits, total) = (visits + came, total + came);
                failures += (change.Kind & (ChangeKinds.Lost | ChangeKinds.Abandoned)) != 0 ? 1 : 0;
            }

            if (total > MostVisits)
            {
                throw new InputException("The pilot's budget is used up.");
            }
        }
    }

    /// <summary>Batches of the usual law without end, of which the first few are multiplied.</summary>
    private sealed class SurgingBatches(Law? usual, double surging, int factor, StreamKey uniforms)
        : IReadOnlyList<double>
    {
        public int Count => int.MaxValue;

        public double this[int index] =>
            (usual?.Distribution.Quantile(uniforms[index]) ?? 1) * (index < surging ? factor : 1);

        public IEnumerator<double> GetEnumerator() =>
            Enumerable.Range(0, Count).Select(index => this[index]).GetEnumerator();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}

/// <summary>A second regime, from which chains did not come back.</summary>
/// <param name="Staying">The chains that stayed in it.</param>
/// <param name="Chains">All that were put into it.</param>
/// <param name="CalmShare">The share of visits that fail in chains that start empty.</param>
/// <param name="StormShare">The share that fail in it.</param>
internal sealed record Storm(int Staying, int Chains, double CalmShare, double StormShare);
