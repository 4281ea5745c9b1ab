using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// Lindley's and Kiefer and Wolfowitz's recursions, with an independent path in each lane of a vector.
/// </summary>
internal sealed class LindleyEngine : IEngine
{
    /// <summary>The models in which no customer's wait depends on a later one.</summary>
    public const Features ValidFor =
        Features.FiniteHorizon
        | Features.Renewal
        | Features.VaryingRate
        | Features.RateFactor
        | Features.Trace
        | Features.MarkovModulated
        | Features.Batches
        | Features.Initial
        | Features.SeveralServers
        | Features.InfiniteServers
        | Features.Sequence
        | Features.Autocorrelation
        | Features.OtherMethods;

    // A customer costs the recursion a step for each server, and the calendar about as much as this many.
    private const int MostServersWorthwhile = 400;

    public int Width => Observer.Lanes;

    public static bool IsFasterFor(QueueModel model) =>
        ModelFeatures.Of(model).IsWithin(ValidFor)
        && model.Stations[0].Servers is { IsInfinite: true } or { Counts: [<= MostServersWorthwhile] };

    public IPathRunner CreateRunner(QueueModel model, Audience audience) => new LindleyRunner(model, audience);
}
