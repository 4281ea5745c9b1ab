namespace QueueSim.Numerics.MonteCarlo;

/// <summary>How runs are shared among strata.</summary>
public enum Allocation
{
    /// <summary>In proportion to each stratum's probability.</summary>
    Proportional,

    /// <summary>In proportion to its probability times its standard deviation, which a pilot estimates.</summary>
    Neyman,
}
