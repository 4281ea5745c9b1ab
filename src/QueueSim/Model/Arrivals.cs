using QueueSim.Numerics.Processes;

namespace QueueSim.Model;

/// <summary>How the customers of a class come.</summary>
public abstract record Arrivals
{
    private protected Arrivals() { }

    /// <summary>How many come at each arrival: a law on whole numbers. Not for a population.</summary>
    public Law? Batch { get; init; }
}

/// <summary>A Poisson process, whose rate may vary with time.</summary>
public sealed record PoissonArrivals(RateFunction Rate) : Arrivals
{
    /// <summary>How the times are drawn.</summary>
    public PoissonMethod Method { get; init; }

    /// <summary>Drawn once for each replication, and multiplies the rate.</summary>
    public Law? RateFactor { get; init; }
}

/// <summary>Arrivals with gaps from one law. The first comes after one gap.</summary>
public sealed record RenewalArrivals(Law Gap) : Arrivals;

/// <summary>Arrivals at given times, which are in order and not negative.</summary>
public sealed record TraceArrivals(IReadOnlyList<double> Times) : Arrivals;

/// <summary>Poisson arrivals whose rate follows a Markov chain, which starts in its steady state.</summary>
/// <param name="Rates">The rate of arrivals in each state.</param>
/// <param name="Switching">The rates from each state to each other. The diagonal is ignored.</param>
public sealed record MarkovModulatedArrivals(
    IReadOnlyList<double> Rates,
    IReadOnlyList<IReadOnlyList<double>> Switching
) : Arrivals;

/// <summary>A closed population: each member thinks, arrives, and thinks again once it has left or is lost.</summary>
public sealed record PopulationArrivals(int Size, Law Think) : Arrivals;

/// <summary>Ways to draw a Poisson process. They give the same law.</summary>
public enum PoissonMethod
{
    /// <summary>Unit exponential gaps, mapped through the inverse of the rate's integral.</summary>
    Inversion,

    /// <summary>Candidates at a bounding rate, each kept with the chance of rate over bound.</summary>
    Thinning,

    /// <summary>A Poisson count first, then that many sorted times.</summary>
    OrderStatistics,
}
