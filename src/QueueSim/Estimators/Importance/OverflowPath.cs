using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.Importance;

/// <summary>One plain path of a finite queue, and the tilted excursions that branch off it.</summary>
internal sealed class OverflowPath
{
    public const int ShortestUnit = 1000;

    private readonly FiniteQueue queue;
    private readonly RandomStream stream;
    private readonly ServerBank bank,
        copy;
    private readonly Variates gaps,
        batches;
    private readonly (Variates Gaps, Variates Batches)?[] tiltedDraws;
    private QueueTilt[] tilts = [];
    private long customers;

    public OverflowPath(FiniteQueue queue, StreamKey key)
    {
        (this.queue, stream) = (queue, new(key));
        (bank, copy) = (NewBank(), NewBank());
        (gaps, batches) = (new(queue.Laws.Gap, stream), new(queue.Laws.Batch, stream));
        tiltedDraws = new (Variates, Variates)?[queue.Servers - queue.Floor + 1];

        ServerBank NewBank() =>
            queue.IsMemoryless
                ? new MemorylessBank(queue.Plain, queue.Servers, stream)
                : new TimedBank(queue.Plain, queue.Servers, stream);
    }

    public Glimpse Survey(long warmUp)
    {
        long[] found = new long[queue.Servers];
        long lost = 0,
            rises = 0;
        while (customers < warmUp)
        {
            Step(bank, 0);
        }

        // It looks longer while it has seen few rises, since those decide whether the method can work.
        for (
            long start = customers;
            customers < start + 10 * ShortestUnit || (rises < 50 && customers < start + 400 * ShortestUnit);

        )
        {
            long before = bank.Inside;
            found[Math.Min(before, queue.Servers - 1)] += before < queue.Servers ? 1 : 0;
            var (size, turnedAway) = Step(bank, 0);
            (lost, rises) = (lost + turnedAway, rises + (before < queue.Floor && before + size >= queue.Floor ? 1 : 0));
        }

        return new(customers, lost, rises, found);
    }

    /// <summary>Runs from one arrival that finds the mark inside to another. Gives the customers simulated.</summary>
    public long Run(
        QueueTilt[] byLevel,
        long mark,
        long warmUp,
        int repeats,
        Tally tally,
        CancellationToken cancellation
    )
    {
        tilts = byLevel;
        for (bank.Inside = mark; customers < warmUp || bank.Inside != mark; )
        {
            cancellation.ThrowIfCancellationRequested();
            Step(bank, 0);
        }

        long arrived = 0;
        while (arrived < ShortestUnit + 10 * warmUp || bank.Inside != mark)
        {
            cancellation.ThrowIfCancellationRequested();
            if (bank.Inside < queue.Floor && (bank.Inside + 1 == queue.Floor || queue.Laws.Batch is not null))
            {
                double losses = 0;
                for (int repeat = 0; repeat < repeats; repeat++)
                {
                    losses += Excursion(cancellation);
                }

                tally.Add(0, losses / repeats);
            }

            arrived += Step(bank, 0).Size;
        }

        tally.CountTrials(arrived);
        return customers;
    }

    /// <summary>One arrival and the gap after it, under the original laws.</summary>
    private (long Size, long Lost) Step(ServerBank servers, long floor, long? batch = null)
    {
        long size = batch ?? (long)batches.Next(),
            lost = Math.Max(0, servers.Inside + size - queue.Capacity);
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
        while (copy.Inside + size <= queue.Capacity)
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

        logRatio += copy.SwitchTo(queue.Plain);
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
        int level = (int)Math.Min(inside, queue.Servers) - queue.Floor;
        var tilt = tilts[level];
        var (tiltedGaps, tiltedBatches) = tiltedDraws[level] ??= (
            new(tilt.Tilted.Gap, stream),
            new(tilt.Tilted.Batch, stream)
        );
        return (tilt, tiltedGaps, tiltedBatches);
    }
}

/// <summary>What a short plain path saw.</summary>
/// <param name="Customers">How many came.</param>
/// <param name="Lost">How many of them were lost.</param>
/// <param name="Rises">How often the path rose to the floor.</param>
/// <param name="Found">How many arrivals found 0, 1, ... inside, below the number of servers.</param>
internal sealed record Glimpse(long Customers, long Lost, long Rises, long[] Found);
