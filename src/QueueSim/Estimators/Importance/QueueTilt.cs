using QueueSim.Estimators.RareEvents;
using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Distributions;

namespace QueueSim.Estimators.Importance;

/// <summary>
/// An exponential tilt of a queue with c busy servers: service by θ, gaps by −cθ, and batches by ln E exp(θS).
/// Each draw's likelihood ratio is given as a logarithm.
/// </summary>
internal sealed class QueueTilt
{
    private readonly double gapTilt,
        logBatchMgf;
    private readonly Lazy<QueueLaws> tilted;

    public QueueTilt(QueueLaws laws, double theta, int servers)
    {
        (Original, Theta, gapTilt) = (laws, theta, -servers * theta);
        (LogServiceMgf, LogGapMgf) = (laws.Service.LogMgf(theta), laws.Gap.LogMgf(gapTilt));
        logBatchMgf = double.IsFinite(LogServiceMgf)
            ? laws.Batch?.LogMgf(LogServiceMgf) ?? LogServiceMgf
            : double.PositiveInfinity;
        tilted = new(() => new(laws.Gap.Tilt(gapTilt), laws.Service.Tilt(theta), laws.Batch?.Tilt(LogServiceMgf)));
    }

    public QueueLaws Original { get; }

    /// <exception cref="ArgumentException">The tilt is too far into a law's tail to compute.</exception>
    public QueueLaws Tilted => tilted.Value;

    public double Theta { get; }

    public double LogServiceMgf { get; }

    public double LogGapMgf { get; }

    /// <summary>ψ(θ), the logarithm of E exp(θ(a batch's work − c gaps)).</summary>
    public double Psi => logBatchMgf + LogGapMgf;

    /// <summary>
    /// The tilt at the positive root of ψ, under which a path's likelihood ratio depends only on where it ends. None at
    /// all if the load is 1 or more.
    /// </summary>
    public static QueueTilt Balanced(QueueLaws laws, int servers) =>
        new(
            laws,
            laws.OfferedWork >= servers ? 0 : Solve(laws, 0, theta => new QueueTilt(laws, theta, servers).Psi / theta),
            servers
        );

    /// <summary>
    /// The balanced tilt, or if the walk then rises by less than a slope at each step, the tilt with ψ′(θ) equal to
    /// that slope.
    /// </summary>
    public static QueueTilt Rising(QueueLaws laws, double slope)
    {
        var balanced = Balanced(laws, 1);
        return new(laws, Solve(laws, balanced.Theta, theta => Slope(laws, theta) - slope), 1);
    }

    /// <summary>
    /// The tilt for a walk's first step. If this one would carry it far past a low threshold, the weights would be very
    /// uneven; the weaker tilt that just reaches the threshold bounds them more tightly, and is used where it does so a
    /// hundredfold.
    /// </summary>
    public QueueTilt ForFirstStep(double threshold)
    {
        if (Theta == 0 || !(Slope(Original, Theta) > threshold))
        {
            return this;
        }

        var weaker = new QueueTilt(
            Original,
            Roots.Least(theta => Slope(Original, theta) - threshold, 1e-6 * Theta, Theta),
            1
        );
        return weaker.Psi + (Theta - weaker.Theta) * threshold < Math.Log(0.01) ? weaker : this;
    }

    public double GapRatio(double gap) => LogGapMgf - gapTilt * gap;

    public double ServiceRatio(double service) => LogServiceMgf - Theta * service;

    public double BatchRatio(double size) => logBatchMgf - LogServiceMgf * size;

    /// <summary>
    /// For a service of which it is known only that it lasts longer than a time. NaN where that is too unlikely to
    /// compute.
    /// </summary>
    public double LongerServiceRatio(double time) =>
        Theta == 0 ? 0
        : (Original.Service.Survival(time), Tilted.Service.Survival(time))
            is
                (> 1e-290, > 1e-290)
                and var (original, changed)
            ? Math.Log(original / changed)
        : double.NaN;

    private static double Slope(QueueLaws laws, double theta) =>
        (new QueueTilt(laws, theta, 1).Psi - new QueueTilt(laws, theta * (1 - 1e-4), 1).Psi) / (1e-4 * theta);

    /// <summary>
    /// The root of an increasing function of θ. Where there is none that can be computed, it gives the strongest tilt
    /// that can.
    /// </summary>
    private static double Solve(QueueLaws laws, double from, Func<double, double> function)
    {
        double limit = Math.Min(Limit(laws.Service), 1e6 / laws.Service.Mean),
            low = Math.Min(limit, Math.Max(from, 1e-9 / laws.Service.Mean)),
            high = low;
        while (high < limit && function(high) < 0)
        {
            (low, high) = (high, Math.Min(limit, Math.Max(2 * high, 0.01 / laws.Service.Mean)));
        }

        // One step back from the root keeps clear of a pole that the root may touch.
        return low < high ? Math.BitDecrement(Roots.Least(function, low, high)) : low;

        static double Limit(Distribution service) => service.TiltLimit * (1 - 1e-6);
    }
}
