using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>
/// Estimates the chances of some events as weighted counts over a number of trials, one independent unit at a time.
/// Safe to share between threads.
/// </summary>
internal abstract class ChanceSampler(int events)
{
    public int Events => events;

    /// <summary>A rough figure, to size the work.</summary>
    public abstract double CustomersPerUnit { get; }

    /// <summary>
    /// Adds one unit, about a millisecond of work, to a tally. Gives the number of customers that it simulated.
    /// </summary>
    public abstract long Sample(StreamKey key, Tally tally, CancellationToken cancellation);

    /// <summary>The sum of some units, for a pilot.</summary>
    public Tally Sample(StreamKey key, int units, ref long customers, CancellationToken cancellation)
    {
        var tally = new Tally(new double[Tally.ColumnsFor(events)]);
        for (int unit = 0; unit < units; unit++)
        {
            customers += Sample(key.Child(unit), tally, cancellation);
        }

        return tally;
    }
}
