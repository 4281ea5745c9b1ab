using QueueSim.Model;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.RareEvents;

/// <summary>One measure of a model with one class and one station, and what a pilot for it needs.</summary>
internal sealed record Question(
    QueueModel Model,
    Measure Measure,
    double Precision,
    StreamKey Pilot,
    CancellationToken Cancellation
)
{
    public QueueLaws Laws => field ??= QueueLaws.Of(Model);

    public bool IncludesService => Measure.Kind is MeasureKind.SojournExceeds or MeasureKind.SojournQuantile;

    public static bool IsTail(Measure measure) =>
        measure.Kind is MeasureKind.WaitExceeds or MeasureKind.SojournExceeds || measure.Kind.IsQuantile();

    /// <summary>
    /// A sampler of a tail or a quantile, from a way to sample the tail at any increasing thresholds.
    /// </summary>
    public RareSampler SamplerFrom(Func<double[], ChanceSampler> tailAt) =>
        Measure.Kind.IsQuantile() ? QuantileSampler.Around(this, tailAt) : new RareSampler(tailAt([Measure.Argument]));
}
