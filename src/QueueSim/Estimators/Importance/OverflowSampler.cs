using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// The loss probability of GI/GI/c/K with a load below 1. A plain path counts the arrivals. Each time it rises to a floor, a copy
/// runs tilted until it overflows, and then plainly until it is back under the floor; its weighted losses stand for that stay above.
/// </summary>
internal sealed class OverflowSampler : ChanceSampler
{
    private const int ShortestUnit = 1000;

    private readonly QueueLaws laws;
    private readonly int servers;
    private readonly long capacity;
    private readonly bool isMemoryless;
    private readonly QueueTilt plain;
    private readonly Lazy<QueueTilt[]> tilts;

    /// <summary>A unit runs from one arrival that finds so many inside to another. If that is none, or service is exponential, the queue starts afresh there.</summary>
    private readonly long mark;

    /// <summary>Otherwise the ages of the services are forgotten within this many customers.</summary>
    private readonly long warmUp;

    public OverflowSampler(QueueLaws laws, int servers, long capacity, bool isMemoryless, StreamKey pilot)
        : base(1)
    {
        (this.laws, this.servers, this.capacity, this.isMemoryless, plain) = (laws, servers, capacity, isMemoryless, new(laws, 0, servers));

        // Tilting while some servers idle needs a tilt for each level, which keeps the weights even only if service has no memory.
        double work = laws.OfferedWork, spread = Math.Sqrt(work * (1 + Math.Min(laws.Gap.Variance / (laws.Gap.Mean * laws.Gap.Mean), 1e6)) / 2);
        Floor = isMemoryless && laws.Batch is null ? (int)Math.Min(servers, Math.Floor(work + 2 * spread) + 1) : servers;
        tilts = new(TiltsByLevel);

        long relaxation = (long)(30 * (work + laws.MeanBatch) * laws.Service.Moment(2) / (laws.Service.Mean * laws.Service.Mean));
        Survey = new Path(this, pilot).Survey(Math.Min(relaxation, 1_000_000));
        bool empties = Survey.Found[0] >= 20;
        mark = empties ? 0 : Array.IndexOf(Survey.Found, Survey.Found.Max());
        warmUp = empties || isMemoryless ? 0 : relaxation;
    }

    public override double CustomersPerUnit => (ShortestUnit + 11.0 * warmUp) * (1 + 4.0 * (capacity - Floor) * Survey.Rises / Survey.Customers);

    /// <summary>The number inside from which paths are tilted.</summary>
    public int Floor { get; }

    /// <summary>What a short plain path saw.</summary>
    public Glimpse Survey { get; }

    /// <summary>The tilt while all servers are busy.</summary>
    public QueueTilt FullTilt => tilts.Value[^1];

    /// <summary>Roughly, the logarithm of the chance of rising from the floor to all busy.</summary>
    public double LogChanceOfClimb => -tilts.Value.SkipLast(1).Sum(tilt => tilt.LogServiceMgf);

    public override long Sample(StreamKey key, Tally tally, CancellationToken cancellation) => new Path(this, key).Run(tally, cancellation);

    /// <summary>Each level's departures undo the likelihood ratio of the arrivals at the level below, so a path's detours cancel.</summary>
    private QueueTilt[] TiltsByLevel()
    {
        List<QueueTilt> byLevel = [QueueTilt.Balanced(laws, Floor)];
        for (int busy = Floor + 1; busy <= servers; busy++)
        {
            byLevel.Add(busy == servers ? QueueTilt.Balanced(laws, servers) : new(laws, Math.Min(1 - Math.Exp(byLevel[^1].LogGapMgf), 1 - 1e-6) / laws.Service.Mean, busy));
        }

        return [.. byLevel];
    }

    /// <param name="Customers">How many came.</param>
    /// <param name="Lost">How many of them were lost.</param>
    /// <param name="Rises">How often the path rose to the floor.</param>
    /// <param name="Found">How many arrivals found 0, 1, ... inside, below the number of servers.</param>
    internal sealed record Glimpse(long Customers, long Lost, long Rises, long[] Found);

    private sealed class Path
    {
        private readonly OverflowSampler queue;
        private readonly RandomStream stream;
        private readonly ServerBank bank, copy;
        private readonly Variates gaps, batches;
        private readonly (Variates Gaps, Variates Batches)?[] tiltedDraws;
        private long customers;

        public Path(OverflowSampler queue, StreamKey key)
        {
            (this.queue, stream) = (queue, new(key));
            (bank, copy) = (NewBank(), NewBank());
            (gaps, batches) = (new(queue.laws.Gap, stream), new(queue.laws.Batch, stream));
            tiltedDraws = new (Variates, Variates)?[queue.servers - queue.Floor + 1];

            ServerBank NewBank() => queue.isMemoryless ? new MemorylessBank(queue.plain, queue.servers, stream) : new TimedBank(queue.plain, queue.servers, stream);
        }

        public Glimpse Survey(long warmUp)
        {
            long[] found = new long[queue.servers];
            long lost = 0, rises = 0;
            while (customers < warmUp)
            {
                Step(bank, 0);
            }

            // It looks longer while it has seen few rises, since those decide whether the method can work.
            for (long start = customers; customers < start + 10 * ShortestUnit || (rises < 50 && customers < start + 400 * ShortestUnit);)
            {
                long before = bank.Inside;
                found[Math.Min(before, queue.servers - 1)] += before < queue.servers ? 1 : 0;
                var (size, turnedAway) = Step(bank, 0);
                (lost, rises) = (lost + turnedAway, rises + (before < queue.Floor && before + size >= queue.Floor ? 1 : 0));
            }

            return new(customers, lost, rises, found);
        }

        public long Run(Tally tally, CancellationToken cancellation)
        {
            for (bank.Inside = queue.mark; customers < queue.warmUp || bank.Inside != queue.mark;)
            {
                cancellation.ThrowIfCancellationRequested();
                Step(bank, 0);
            }

            long arrived = 0;
            while (arrived < ShortestUnit + 10 * queue.warmUp || bank.Inside != queue.mark)
            {
                cancellation.ThrowIfCancellationRequested();
                if (bank.Inside < queue.Floor && (bank.Inside + 1 == queue.Floor || queue.laws.Batch is not null))
                {
                    tally.Add(0, Excursion(cancellation));
                }

                arrived += Step(bank, 0).Size;
            }

            tally.CountTrials(arrived);
            return customers;
        }

        /// <summary>One arrival and the gap after it, under the original laws.</summary>
        private (long Size, long Lost) Step(ServerBank servers, long floor, long? batch = null)
        {
            long size = batch ?? (long)batches.Next(), lost = Math.Max(0, servers.Inside + size - queue.capacity);
            (servers.Inside, customers) = (servers.Inside + size - lost, customers + size);
            servers.Run(gaps.Next(), floor);
            return (size, lost);
        }

        /// <summary>The batch that reaches the floor is tilted too, or a huge one would bring a huge weight.</summary>
        private double Excursion(CancellationToken cancellation)
        {
            var (tilt, tiltedGaps, tiltedBatches) = AtLevel(queue.Floor);
            long size = (long)tiltedBatches.Next();
            if (bank.Inside + size < queue.Floor)
            {
                return 0;
            }

            copy.CopyFrom(bank);
            double logRatio = tilt.BatchRatio(size);
            while (copy.Inside + size <= queue.capacity)
            {
                cancellation.ThrowIfCancellationRequested();
                (copy.Inside, customers) = (copy.Inside + size, customers + size);
                (tilt, tiltedGaps, tiltedBatches) = AtLevel(copy.Inside);
                double gap = tiltedGaps.Next();
                logRatio += copy.SwitchTo(tilt) + tilt.GapRatio(gap) + copy.Run(gap, queue.Floor);
                if (copy.Inside < queue.Floor)
                {
                    return 0;
                }

                size = (long)tiltedBatches.Next();
                logRatio += tilt.BatchRatio(size);
            }

            logRatio += copy.SwitchTo(queue.plain);
            long lost = Step(copy, queue.Floor, size).Lost;
            while (copy.Inside >= queue.Floor)
            {
                cancellation.ThrowIfCancellationRequested();
                lost += Step(copy, queue.Floor).Lost;
            }

            return lost * Math.Exp(logRatio);
        }

        private (QueueTilt Tilt, Variates Gaps, Variates Batches) AtLevel(long inside)
        {
            int level = (int)Math.Min(inside, queue.servers) - queue.Floor;
            var tilt = queue.tilts.Value[level];
            var (tiltedGaps, tiltedBatches) = tiltedDraws[level] ??= (new(tilt.Tilted.Gap, stream), new(tilt.Tilted.Batch, stream));
            return (tilt, tiltedGaps, tiltedBatches);
        }
    }
}
