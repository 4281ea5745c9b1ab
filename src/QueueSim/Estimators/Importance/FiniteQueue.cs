using QueueSim.Estimators.RareEvents;
using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Theory;

namespace QueueSim.Estimators.Importance;

/// <summary>GI/GI/c/K with a load below 1, and the tilts that make it overflow.</summary>
internal sealed class FiniteQueue
{
    public FiniteQueue(QueueModel model)
    {
        var station = model.Stations[0];
        (Laws, Servers, Capacity, IsMemoryless) = (
            QueueLaws.Of(model),
            ServersOf(model),
            (long)station.Places(),
            Markov.IsExponential(station.ByClass[0].Service)
        );
        Plain = new(Laws, 0, Servers);

        // Tilting while some servers idle needs a tilt for each level, which keeps the weights even only if service has
        // no memory.
        double work = Laws.OfferedWork,
            spread = Math.Sqrt(work * (1 + Math.Min(Laws.Gap.Variance / (Laws.Gap.Mean * Laws.Gap.Mean), 1e6)) / 2);
        Floor =
            IsMemoryless && Laws.Batch is null ? (int)Math.Min(Servers, Math.Floor(work + 2 * spread) + 1) : Servers;
        Relaxation = (long)(
            30 * (work + Laws.MeanBatch) * Laws.Service.Moment(2) / (Laws.Service.Mean * Laws.Service.Mean)
        );
    }

    public QueueLaws Laws { get; }

    public int Servers { get; }

    public long Capacity { get; }

    public bool IsMemoryless { get; }

    /// <summary>The tilt that changes nothing.</summary>
    public QueueTilt Plain { get; }

    /// <summary>The number inside from which paths are tilted.</summary>
    public int Floor { get; }

    /// <summary>The customers within which the ages of the services under way are forgotten.</summary>
    public long Relaxation { get; }

    public static int ServersOf(QueueModel model) =>
        (int)Math.Min(model.Stations[0].Servers.Counts[0], model.Stations[0].Places());

    public Glimpse Survey(StreamKey key) => new OverflowPath(this, key).Survey(Math.Min(Relaxation, 1_000_000));

    /// <summary>
    /// From the floor up to all busy. Each level's departures undo the likelihood ratio of the arrivals at the level
    /// below, so a path's detours cancel.
    /// </summary>
    public QueueTilt[] TiltsByLevel()
    {
        List<QueueTilt> byLevel = [QueueTilt.Balanced(Laws, Floor)];
        for (int busy = Floor + 1; busy <= Servers; busy++)
        {
            byLevel.Add(
                busy == Servers
                    ? QueueTilt.Balanced(Laws, Servers)
                    : new(Laws, Math.Min(1 - Math.Exp(byLevel[^1].LogGapMgf), 1 - 1e-6) / Laws.Service.Mean, busy)
            );
        }

        return [.. byLevel];
    }
}
