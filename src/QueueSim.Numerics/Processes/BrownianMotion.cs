using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// Brownian motion from 0 at time 0. Its change over a time t is normal, with mean drift · t and variance volatility² ·
/// t.
/// </summary>
public sealed class BrownianMotion(double drift = 0, double volatility = 1)
{
    /// <summary>The mean change in a unit of time.</summary>
    public double Drift { get; } = Require.Finite(drift, nameof(drift));

    /// <summary>The standard deviation of the change in a unit of time.</summary>
    public double Volatility { get; } = Require.NotNegative(volatility, nameof(volatility));

    /// <summary>A path's values at increasing times. They are exact, however far apart the times are.</summary>
    public IEnumerable<double> Path(IEnumerable<double> times, IUniformSource source)
    {
        double last = 0,
            value = 0;
        foreach (double time in times)
        {
            double gap =
                Require.Check(time >= last, time, "each of the times", "no less than 0 and the one before") - last;
            (last, value) = (
                time,
                value + Drift * gap + Volatility * Math.Sqrt(gap) * NormalDistribution.Standard.Sample(source)
            );
            yield return value;
        }
    }

    /// <summary>
    /// Geometric Brownian motion: <paramref name="start"/> times the exponential of a path. The drift is that of the
    /// logarithm.
    /// </summary>
    public IEnumerable<double> GeometricPath(double start, IEnumerable<double> times, IUniformSource source) =>
        Path(times, source).Select(value => start * Math.Exp(value));
}
