namespace QueueSim.Simulation.Observing;

/// <summary>
/// Some visits, or whole stays, column by column. Entry i belongs to path i modulo the number of paths.
/// Entries whose outcome is <see cref="Outcome.None"/> must be skipped.
/// </summary>
public sealed class VisitBlock
{
    internal const int MostEntries = 256;

    internal VisitBlock(int capacity, bool delayIsWait = false)
    {
        double[] Column() => new double[capacity];
        (Arrivals, Waits, Sojourns, Services, Outcomes, Classes, Numbers) = (
            Column(),
            Column(),
            Column(),
            Column(),
            Column(),
            Column(),
            Column()
        );
        Delays = delayIsWait ? Waits : Column();
    }

    /// <summary>The number of entries.</summary>
    public int Count { get; internal set; }

    /// <summary>When each came.</summary>
    public ReadOnlySpan<double> Arrival => Arrivals.AsSpan(0, Count);

    /// <summary>Its time inside and not being served.</summary>
    public ReadOnlySpan<double> Wait => Waits.AsSpan(0, Count);

    /// <summary>Its time inside.</summary>
    public ReadOnlySpan<double> Sojourn => Sojourns.AsSpan(0, Count);

    /// <summary>Its time until service first started; infinite if it never did.</summary>
    public ReadOnlySpan<double> Delay => Delays.AsSpan(0, Count);

    /// <summary>The service that it asked for.</summary>
    public ReadOnlySpan<double> Service => Services.AsSpan(0, Count);

    // Every column holds doubles, so that one vector loop can mask one by another.
    internal double[] Arrivals { get; }

    internal double[] Waits { get; }

    internal double[] Sojourns { get; }

    internal double[] Delays { get; }

    internal double[] Services { get; }

    internal double[] Outcomes { get; }

    internal double[] Classes { get; }

    internal double[] Numbers { get; }

    /// <summary>
    /// For one who reads each visit as it ends: the pool that served it, if it started at a station with pools.
    /// </summary>
    internal int LastPool { get; set; }

    /// <summary>Likewise: how often it had retried before, and for a copy its branches, as in "2" or "2.1".</summary>
    internal (int Retries, string? Branch) LastLabel { get; set; }

    /// <summary>For whole stays: each one's retries.</summary>
    internal double[] Retries { get; } = new double[MostEntries];

    /// <summary>From a recursion: the work that each arrival found.</summary>
    internal double[] Work { get; set; } = [];

    /// <summary>From a recursion, with the work: how long one who came just after each would wait.</summary>
    internal double[] NextOffered { get; set; } = [];

    /// <summary>From a recursion: the draw behind the gap after each arrival, or NaN.</summary>
    internal double[] NextGaps { get; set; } = [];

    /// <summary>From a recursion: the size of the batch after that gap, or NaN.</summary>
    internal double[] NextBatches { get; set; } = [];

    /// <summary>From a recursion: the draws behind the gaps before the first row, or NaN.</summary>
    internal double[] FirstGaps { get; } = new double[Observer.Lanes];

    /// <summary>From a recursion with agents: when the customer before each came.</summary>
    internal double[] Previous { get; init; } = [];

    /// <summary>From a recursion with agents: the wait that each would have had with no end to its patience.</summary>
    internal double[] Offered { get; init; } = [];

    /// <summary>From a recursion with agents.</summary>
    internal double[] Patience { get; init; } = [];

    /// <summary>From a recursion with agents.</summary>
    internal double[] WrapUps { get; init; } = [];

    /// <summary>How an entry ended.</summary>
    public Outcome OutcomeOf(int entry) => (Outcome)(int)Outcomes[entry];

    /// <summary>The index of an entry's class.</summary>
    public int ClassOf(int entry) => (int)Classes[entry];

    /// <summary>How many customers of its path arrived before an entry's.</summary>
    public long NumberOf(int entry) => (long)Numbers[entry];
}
