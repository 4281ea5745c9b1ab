using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// Siegmund's estimator. A wait in GI/GI/1 is the highest point of a walk that looks back over the earlier customers,
/// rising by each service and falling by each gap. The tilted walk drifts up and passes every threshold, and its
/// likelihood ratio is the estimate.
/// </summary>
internal sealed class TiltedWalk : ChanceSampler
{
    private const double CustomersInUnit = 10_000;
    private const int MostPathsInUnit = 64;

    private readonly QueueTilt tilt,
        firstTilt;
    private readonly double[] thresholds;
    private readonly bool includesService;
    private readonly long steps;
    private readonly int paths;

    /// <param name="tilt">The change of law.</param>
    /// <param name="thresholds">In increasing order.</param>
    /// <param name="includesService">Whether the event is about the sojourn.</param>
    /// <param name="steps">How many earlier arrivals there are.</param>
    public TiltedWalk(QueueTilt tilt, double[] thresholds, bool includesService, long steps = long.MaxValue)
        : base(thresholds.Length)
    {
        (this.tilt, this.includesService, this.steps) = (tilt, includesService, steps);
        this.thresholds = Array.ConvertAll(thresholds, threshold => threshold + tilt.Original.Tolerance);
        firstTilt =
            thresholds.Length == 1 && !includesService && tilt.Original.Batch is null
                ? tilt.ForFirstStep(thresholds[0])
                : tilt;
        double length = Math.Min(steps, thresholds[^1] / Math.Max(Drift(tilt), 1e-300)) * tilt.Tilted.MeanBatch;
        paths = (int)Math.Clamp(CustomersInUnit / (1 + length), 1, MostPathsInUnit);
        CustomersPerUnit = paths * (1 + length);
    }

    public override double CustomersPerUnit { get; }

    /// <summary>The mean rise of the tilted walk in one step.</summary>
    public static double Drift(QueueTilt tilt) =>
        tilt.Tilted.MeanBatch * tilt.Tilted.Service.Mean - tilt.Tilted.Gap.Mean;

    public override long Sample(StreamKey key, Tally tally, CancellationToken cancellation)
    {
        var stream = new RandomStream(key);
        Variates gaps = new(tilt.Tilted.Gap, stream),
            services = new(tilt.Tilted.Service, stream),
            batches = new(tilt.Tilted.Batch, stream);
        var (firstGaps, firstServices) =
            firstTilt == tilt
                ? (gaps, services)
                : (new(firstTilt.Tilted.Gap, stream), new(firstTilt.Tilted.Service, stream));
        long customers = 0;
        for (int path = 0; path < paths; path++)
        {
            var (toServe, logRatio) = tilt.Original.Batch is null
                ? (0, 0)
                : AheadInBatch(batches.Next(), stream.NextUniform());
            toServe += includesService ? 1 : 0;
            double height = 0;
            int passed = 0;
            var (now, nowServices) = (tilt, services);
            for (long step = 0; ; step++)
            {
                for (; toServe > 0 && passed < thresholds.Length; toServe--, customers++)
                {
                    double service = nowServices.Next();
                    for (; passed < thresholds.Length && height + service > thresholds[passed]; passed++)
                    {
                        // Only that the last service passes the threshold matters, not by how much. Averaging over that
                        // removes the overshoot's noise.
                        double last = now.LongerServiceRatio(thresholds[passed] - height);
                        tally.Add(passed, Math.Exp(logRatio + (double.IsNaN(last) ? now.ServiceRatio(service) : last)));
                    }

                    (height, logRatio) = (height + service, logRatio + now.ServiceRatio(service));
                }

                if (passed == thresholds.Length || step == steps)
                {
                    break;
                }

                cancellation.ThrowIfCancellationRequested();
                (now, nowServices) = step == 0 ? (firstTilt, firstServices) : (tilt, services);
                double gap = (step == 0 ? firstGaps : gaps).Next();
                toServe = batches.Next();
                (height, logRatio) = (height - gap, logRatio + now.GapRatio(gap) + now.BatchRatio(toServe));
            }
        }

        tally.CountTrials(paths);
        return customers;
    }

    /// <summary>
    /// Picks a place in the customer's own batch, each later place likelier by the factor that a service earns, and
    /// weights it to stand for all.
    /// </summary>
    private (double Ahead, double LogRatio) AheadInBatch(double size, double uniform)
    {
        double eta = Math.Max(tilt.LogServiceMgf, 1e-12),
            within = -Special.ExpM1(-eta * size);
        double behind = Math.Min(size - 1, Math.Floor(-Special.Log1P(-uniform * within) / eta));
        double logChance = -eta * behind + Math.Log(-Special.ExpM1(-eta) / within);
        return size < 1
            ? (0, double.NegativeInfinity)
            : (size - 1 - behind, tilt.BatchRatio(size) - logChance - Math.Log(tilt.Original.MeanBatch));
    }
}
