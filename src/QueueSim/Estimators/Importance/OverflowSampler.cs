using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// The loss probability of a finite queue. A plain path counts the arrivals. Each time it rises to a floor, a copy runs
/// tilted until it overflows, and then plainly until it is back under the floor; its weighted losses stand for that
/// stay above.
/// </summary>
internal sealed class OverflowSampler : ChanceSampler
{
    private const int PilotRises = 200;
    private const double MostPilotCustomers = 1e6;

    private readonly FiniteQueue queue;
    private readonly QueueTilt[] tilts;

    /// <summary>
    /// Units begin and end at arrivals who find so many inside. If that is none, or service is exponential, the queue
    /// starts afresh there.
    /// </summary>
    private readonly long mark;

    private readonly long warmUp;

    /// <summary>Where rises are far apart, each is worth several excursions.</summary>
    private readonly int repeats;

    private OverflowSampler(FiniteQueue queue, Glimpse seen, QueueTilt[] tilts)
        : base(1)
    {
        (this.queue, this.tilts) = (queue, tilts);
        bool empties = seen.Found[0] >= 20;
        mark = empties ? 0 : Array.IndexOf(seen.Found, seen.Found.Max());
        warmUp = empties || queue.IsMemoryless ? 0 : queue.Relaxation;

        double excursionsCost = 4.0 * (queue.Capacity - queue.Floor + queue.Servers) * seen.Rises / seen.Customers;
        repeats = queue.Laws.Batch is null ? (int)Math.Clamp(1 / excursionsCost, 1, 32) : 1;
        CustomersPerUnit = (OverflowPath.ShortestUnit + 11.0 * warmUp) * (1 + repeats * excursionsCost);
    }

    public override double CustomersPerUnit { get; }

    /// <summary>
    /// The balanced tilt suits a long climb. A short one is over before the services under way end, and unless they
    /// have no memory that tilt can overdo it. Then a pilot tries weaker ones, down to none, and keeps that with the
    /// most even weights.
    /// </summary>
    public static RareSampler Tuned(FiniteQueue queue, Glimpse seen, QueueTilt[] balanced, Question question)
    {
        var best = new OverflowSampler(queue, seen, balanced);
        long customers = seen.Customers;
        int units = (int)
            Math.Ceiling(
                Math.Min(PilotRises * (double)seen.Customers / seen.Rises, MostPilotCustomers)
                    / (OverflowPath.ShortestUnit + 11.0 * best.warmUp)
            );

        // Off the balance the weights grow with a path's length, which only a climb of about one service time keeps in
        // check.
        var full = balanced[^1].Tilted;
        bool isShort =
            !queue.IsMemoryless
            && queue.Capacity - queue.Servers <= full.MeanBatch / full.Gap.Mean * queue.Laws.Service.Mean;
        double bestSize = isShort ? EffectiveSize(best) : 0;
        foreach (double strength in isShort ? (double[])[0.75, 0.5, 0.25, 0] : [])
        {
            var weaker = new OverflowSampler(
                queue,
                seen,
                [new(queue.Laws, strength * balanced[0].Theta, queue.Servers)]
            );
            if (EffectiveSize(weaker) is var size && size > bestSize)
            {
                (best, bestSize) = (weaker, size);
            }
        }

        return new(best) { PilotCustomers = customers };

        double EffectiveSize(OverflowSampler sampler) =>
            sampler.Sample(question.Pilot, units, ref customers, question.Cancellation).EffectiveSampleSize(0);
    }

    public override long Sample(StreamKey key, Tally tally, CancellationToken cancellation) =>
        new OverflowPath(queue, key).Run(tilts, mark, warmUp, repeats, tally, cancellation);
}
