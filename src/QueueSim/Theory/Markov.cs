using QueueSim.Model;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Theory;

/// <summary>Recognises the parts of a model that have no memory.</summary>
internal static class Markov
{
    /// <summary>Whether the values are independent and exponential, under whichever name.</summary>
    public static bool IsExponential(Law law) =>
        law.IsIndependent
        && law.Distribution switch
        {
            ExponentialDistribution => true,
            GammaDistribution gamma => gamma.Shape == 1,
            WeibullDistribution weibull => weibull.Shape == 1,
            _ => false,
        };

    /// <summary>Whether customers come one by one, as a Poisson process with a constant rate.</summary>
    public static bool IsPoisson(Arrivals? arrivals) =>
        IsCompoundPoisson(arrivals) && arrivals!.Batch is null or { Distribution: { Minimum: 1, Maximum: 1 } };

    /// <summary>Whether independent batches, perhaps of one, come as a Poisson process with a constant rate.</summary>
    public static bool IsCompoundPoisson(Arrivals? arrivals) =>
        arrivals?.Batch is not { IsIndependent: false }
        && arrivals switch
        {
            PoissonArrivals poisson => poisson is { Rate.SettlesAt: 0, RateFactor: null },
            RenewalArrivals renewal => IsExponential(renewal.Gap),
            _ => false,
        };

    /// <summary>
    /// Whether, with one class, the order of service tells nothing about the service times of those inside.
    /// </summary>
    public static bool IgnoresSize(Station station) =>
        station.IsBlind() || station.Discipline is "priority" or "preemptivePriority" or "ps";
}
