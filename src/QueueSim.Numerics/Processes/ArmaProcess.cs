using MathNet.Numerics.LinearAlgebra;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// The Gaussian process Y(n) = Σ φ(i) Y(n − i) + ε(n) + Σ θ(j) ε(n − j), plus a mean. With no θ it is AR, and with no φ
/// it is MA.
/// </summary>
public sealed class ArmaProcess : TimeSeries
{
    private readonly double[] carried,
        shocks;
    private readonly double mean;
    private readonly RandomVector start;

    /// <summary>The process with the coefficients φ(1), φ(2), ... and θ(1), θ(2), ..., and normal noise ε.</summary>
    /// <exception cref="ArgumentException">The process has no steady state.</exception>
    public ArmaProcess(
        IReadOnlyList<double> autoregressive,
        IReadOnlyList<double> movingAverage,
        double mean = 0,
        double noiseSd = 1
    )
    {
        ArgumentNullException.ThrowIfNull(autoregressive);
        ArgumentNullException.ThrowIfNull(movingAverage);
        this.mean = Require.Finite(mean, nameof(mean));
        Require.Positive(noiseSd, nameof(noiseSd));

        // In state-space form: element k of the state is what the past has already contributed to the value k steps
        // ahead.
        int size = Math.Max(autoregressive.Count, movingAverage.Count + 1);
        double[] Padded(IEnumerable<double> terms) =>
            [.. terms.Select(term => Require.Finite(term, "each coefficient")).Concat(new double[size]).Take(size)];
        (carried, shocks) = (Padded(autoregressive), Padded(movingAverage.Prepend(1).Select(theta => theta * noiseSd)));
        var step = Matrix<double>.Build.Dense(size, size, (i, j) => (j == 0 ? carried[i] : 0) + (j == i + 1 ? 1 : 0));
        var covariance = Matrix<double>.Build.Dense(size, size, (i, j) => shocks[i] * shocks[j]);
        for (int doubling = 0; doubling < 36; doubling++)
        {
            (covariance, step) = (covariance + step * covariance * step.Transpose(), step * step);
        }

        Require.That(
            step.Enumerate().All(x => Math.Abs(x) < 1e-20),
            "The autoregressive coefficients give no steady state: the process would wander or explode."
        );
        start = RandomVector.Normal(new double[size], covariance.ToRowArrays());
    }

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        for (double[] state = start.Sample(source); ; )
        {
            yield return mean + state[0];
            double last = state[0],
                noise = NormalDistribution.Standard.Sample(source);
            for (int k = 0; k < state.Length; k++)
            {
                state[k] = carried[k] * last + shocks[k] * noise + (k + 1 < state.Length ? state[k + 1] : 0);
            }
        }
    }
}
