using QueueSim.Numerics;
using QueueSim.Numerics.Processes;

namespace QueueSim.Model;

/// <summary>How the customers of a class come.</summary>
public abstract record Arrivals
{
    private protected Arrivals() { }

    /// <summary>How many come at each arrival: a law on whole numbers. Not for a population.</summary>
    public Law? Batch { get; init; }

    /// <summary>How many arrivals they were fitted to. Results then allow for the fit's error.</summary>
    public long? FittedTo { get; init; }

    /// <summary>
    /// So many times the arrivals: rates are multiplied, gaps divided, and a population's size rounded.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The volume is not above 0, or leaves a population with no members or too many.
    /// </exception>
    public Arrivals WithVolume(double volume) =>
        this switch
        {
            _ when Require.Positive(volume, nameof(volume)) == 1 => this,
            PoissonArrivals poisson => poisson with { Rate = ScaledRate.Of(poisson.Rate, volume) },
            RenewalArrivals renewal => renewal with { Gap = renewal.Gap.Scaled(1 / volume) },
            TraceArrivals trace => trace with { Volume = trace.Volume * volume },
            MarkovModulatedArrivals modulated => modulated with
            {
                Rates = [.. modulated.Rates.Select(rate => rate * volume)],
            },
            PopulationArrivals members
                when Math.Round(members.Size * volume, MidpointRounding.AwayFromZero)
                    is >= 1
                        and <= PopulationArrivals.MostMembers
                        and var size => members with
            {
                Size = (int)size,
            },
            _ => throw new ArgumentException(
                "at this volume the population has no members, or more than the limit of "
                    + FormattableString.Invariant(
                        $"{PopulationArrivals.MostMembers:N0}; change its size or the volume."
                    )
            ),
        };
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
public sealed record TraceArrivals(IReadOnlyList<double> Times) : Arrivals
{
    /// <summary>
    /// So many times the arrivals, on the same clock. Each replication thins the trace, or overlays it with copies of
    /// itself that are shifted at random and wrap round its end.
    /// </summary>
    public double Volume { get; init; } = 1;

    /// <summary>
    /// The length of a day. With it, the copies of a trace of several days are shifted by whole ones.
    /// </summary>
    public double? Day { get; init; }

    /// <summary>The trace and its copies, of which the last may be thinned.</summary>
    internal int Copies => (int)Math.Ceiling(Volume);

    /// <summary>The same arrivals, replayed so many times as fast.</summary>
    /// <exception cref="ArgumentException">The factor is not above 0.</exception>
    public TraceArrivals SpedUp(double factor) =>
        Require.Positive(factor, nameof(factor)) == 1
            ? this
            : this with
            {
                Times = Spool<double>.Of(Times.Select(time => time / factor)).Settled(),
                Day = Day / factor,
            };
}

/// <summary>Poisson arrivals whose rate follows a Markov chain, which starts in its steady state.</summary>
/// <param name="Rates">The rate of arrivals in each state.</param>
/// <param name="Switching">The rates from each state to each other. The diagonal is ignored.</param>
public sealed record MarkovModulatedArrivals(
    IReadOnlyList<double> Rates,
    IReadOnlyList<IReadOnlyList<double>> Switching
) : Arrivals;

/// <summary>A closed population: each member thinks, arrives, and thinks again once it has left or is lost.</summary>
public sealed record PopulationArrivals(int Size, Law Think) : Arrivals
{
    internal const int MostMembers = 10_000_000;
}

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
