using QueueSim.Model;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimators.RareEvents;

/// <summary>The laws of a queue with one class, one station and independent draws.</summary>
internal sealed record QueueLaws(Distribution Gap, Distribution Service, Distribution? Batch)
{
    public double MeanBatch => Batch?.Mean ?? 1;

    /// <summary>The work that comes per unit of time.</summary>
    public double OfferedWork => MeanBatch * Service.Mean / Gap.Mean;

    /// <summary>Times that differ by less than this differ only by rounding.</summary>
    public double Tolerance => 1e-9 * Math.Min(Gap.Mean, Service.Mean);

    /// <summary>Of a model with renewal arrivals, or Poisson arrivals at a constant rate.</summary>
    public static QueueLaws Of(QueueModel model)
    {
        var arrivals = model.Classes[0].Arrivals!;
        var gap = arrivals is RenewalArrivals renewal
            ? renewal.Gap.Distribution
            : new ExponentialDistribution(1 / ((PoissonArrivals)arrivals).Rate.LongRunRate);
        return new(gap, model.Stations[0].ByClass[0].Service.Distribution, arrivals.Batch?.Distribution);
    }
}
