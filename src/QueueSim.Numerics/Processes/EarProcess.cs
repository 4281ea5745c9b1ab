using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// The exponential autoregressive process: each value is ρ times the last, plus a fresh exponential with chance 1 − ρ.
/// </summary>
/// <param name="mean">The mean of each value, which is exponential.</param>
/// <param name="correlation">ρ. Values k apart have the correlation ρ^k.</param>
public sealed class EarProcess(double mean, double correlation) : TimeSeries
{
    private readonly ExponentialDistribution law = new(mean);
    private readonly double correlation = Require.Check(
        correlation is >= 0 and < 1,
        correlation,
        nameof(correlation),
        "0 or more, and less than 1"
    );

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        for (double value = law.Sample(source); ; )
        {
            yield return value;
            bool renewed = source.NextUniform() > correlation;
            double fresh = law.Sample(source);
            value = correlation * value + (renewed ? fresh : 0);
        }
    }
}
