using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// The gamma autoregressive process: each value is ρ times the last, plus what keeps its law gamma. With a shape of 1
/// it is the <see cref="EarProcess"/>.
/// </summary>
public sealed class GarProcess : TimeSeries
{
    private readonly GammaDistribution marginal;
    private readonly double correlation;

    /// <summary>The process with this law, in which values k apart have the correlation ρ^k.</summary>
    public GarProcess(GammaDistribution marginal, double correlation)
    {
        ArgumentNullException.ThrowIfNull(marginal);
        this.marginal = marginal;
        this.correlation = Require.Check(
            correlation is >= 0 and < 1,
            correlation,
            nameof(correlation),
            "0 or more, and less than 1"
        );
    }

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        for (double value = marginal.Sample(source); ; value = correlation * value + Innovation(source))
        {
            yield return value;
        }
    }

    // Gamma values are the steady state of shot noise: exponential jumps at the rate of the shape, which decay at rate
    // 1. One step lasts −ln ρ, and the innovation is what is left of its jumps.
    private double Innovation(IUniformSource source)
    {
        if (correlation == 0)
        {
            return marginal.Sample(source);
        }

        double sum = 0,
            step = -Math.Log(correlation);
        for (double age = 0; (age += ClassicMethods.Exponential(source) / marginal.Shape) < step; )
        {
            sum += Math.Exp(-age) * ClassicMethods.Exponential(source);
        }

        return marginal.Scale * sum;
    }
}
