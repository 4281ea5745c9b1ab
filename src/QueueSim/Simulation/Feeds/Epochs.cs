using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Simulation.Feeds;

/// <summary>The times at which a class's arrivals happen, each of which may bring a batch.</summary>
internal abstract class Epochs
{
    /// <summary>The gaps of a Poisson process, on the clock of its rate's integral.</summary>
    protected static readonly Law UnitExponential = new(new ExponentialDistribution(1));

    /// <summary>The factor on this path's Poisson rate.</summary>
    public virtual double RateFactor => 1;

    /// <summary>Makes the epochs of some arrivals. None at or after <paramref name="end"/> will be used.</summary>
    public static Epochs For(Arrivals? arrivals, string name, double end, PathInputs inputs) =>
        arrivals switch
        {
            PoissonArrivals { Method: PoissonMethod.Thinning } poisson => new ThinnedEpochs(poisson, name, end, inputs),
            PoissonArrivals { Method: PoissonMethod.OrderStatistics } poisson => new CountedEpochs(
                poisson,
                name,
                end,
                inputs
            ),
            PoissonArrivals poisson => new InvertedEpochs(poisson, name, inputs),
            RenewalArrivals renewal => new RenewalEpochs(inputs.Open(new(Purpose.Gap, name), renewal.Gap)),
            MarkovModulatedArrivals modulated => new ModulatedEpochs(modulated, name, end, inputs),
            TraceArrivals { Volume: not 1 } trace => new OverlaidEpochs(trace, name, inputs),
            TraceArrivals trace => new TraceEpochs(trace.Times),
            _ => new TraceEpochs([]),
        };

    /// <summary>The law of the independent draws behind the gaps, where each gap has one.</summary>
    public static Law? GapLaw(Arrivals? arrivals) =>
        arrivals switch
        {
            PoissonArrivals { Method: PoissonMethod.Inversion } => UnitExponential,
            RenewalArrivals renewal => renewal.Gap,
            _ => null,
        };

    public abstract void Begin();

    /// <summary>
    /// Writes the next times, infinite once there are no more, and the draw that led to each, or NaN.
    /// </summary>
    public abstract void Fill(Span<double> times, Span<double> draws);
}
