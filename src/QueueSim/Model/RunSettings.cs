namespace QueueSim.Model;

/// <summary>How long to simulate, and with which random numbers.</summary>
public sealed record RunSettings
{
    /// <summary>The interval's half-width over the estimate, which every measure must reach.</summary>
    public double Precision { get; init; } = 0.01;

    /// <summary>A fixed number of replications of a finite horizon, in place of a precision.</summary>
    public long? Replications { get; init; }

    /// <summary>A fixed number of customers counted in the steady state, in place of a precision.</summary>
    public long? Customers { get; init; }

    /// <summary>The customers to discard at the start of each chain, in place of the automatic warm-up.</summary>
    public long? WarmUp { get; init; }

    /// <summary>The chance that an interval covers the truth.</summary>
    public double Confidence { get; init; } = 0.95;

    /// <summary>The same seed gives the same results.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>The time limit. A run of a fixed size has none unless this is set; any other has 60 seconds.</summary>
    public double? MaxSeconds { get; init; }

    internal bool HasFixedSize => Replications is not null || Customers is not null;
}
