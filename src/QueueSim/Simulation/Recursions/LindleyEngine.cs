using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Recursions;

/// <summary>
/// Lindley's and Kiefer and Wolfowitz's recursions, with an independent path in each lane of a vector.
/// </summary>
internal sealed class LindleyEngine : IEngine
{
    /// <summary>What only the slower of its two kernels can do.</summary>
    public const Features NeedsAgents = Features.Shifts | Features.Patience | Features.WrapUp;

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
        | Features.OtherMethods
        | NeedsAgents;

    // A customer costs the recursion a step for each server, and the calendar about as much as this many.
    private const int MostServersWorthwhile = 400;

    public int Width => Observer.Lanes;

    public static bool IsFasterFor(QueueModel model) =>
        ModelFeatures.Of(model).IsWithin(ValidFor)
        && WhyNot(model) is null
        && model.Stations[0].Servers is { IsInfinite: true } or { Most: <= MostServersWorthwhile };

    /// <summary>What else rules out a model whose features are within <see cref="ValidFor"/>.</summary>
    public static string? WhyNot(QueueModel model) =>
        model.Stations[0] switch
        {
            { Servers: { IsFixed: false, Interrupts: true } } => "the end of a shift interrupts services",
            { Servers.Most: 0 } => "there are no servers",
            { WrapUp.Autocorrelation: not 0 } or { ByClass: [{ Patience.Autocorrelation: not 0 }] } =>
                "the patience or the wrap-up is autocorrelated",

            // On the calendar, those whose patience ends at an instant leave before a service that starts then can end.
            { ByClass: [{ Patience.Distribution: { IsDiscrete: true } or MixtureDistribution } own] }
                when own.Service.Distribution.Cdf(0) > 0 => "a service of no length may tie with the end of a patience",
            _ => null,
        };

    public IPathRunner CreateRunner(QueueModel model, Audience audience) => new LindleyRunner(model, audience);
}
