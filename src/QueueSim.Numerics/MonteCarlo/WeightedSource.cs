using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.MonteCarlo;

/// <summary>
/// A run's uniforms under importance sampling. It draws from laws of your choice, and keeps the likelihood ratio that
/// makes up for it.
/// </summary>
public sealed class WeightedSource : IUniformSource
{
    private const int MostTilts = 1000;

    private readonly Dictionary<(Distribution Law, double Theta), (Distribution Tilted, double LogMgf)> tilts = [];
    private IUniformSource uniforms = null!;

    internal WeightedSource() { }

    internal double LogRatio { get; private set; }

    /// <inheritdoc/>
    public double NextUniform() => uniforms.NextUniform();

    /// <summary>
    /// Stands for a value of <paramref name="law"/>, but comes from <paramref name="proposal"/>, which must reach every
    /// value whose output is not 0.
    /// </summary>
    /// <remarks>Both laws must be discrete, or both continuous with no atoms.</remarks>
    public double Draw(Distribution law, Distribution proposal)
    {
        ArgumentNullException.ThrowIfNull(law);
        ArgumentNullException.ThrowIfNull(proposal);
        Require.That(
            law.IsDiscrete == proposal.IsDiscrete,
            "A law and its proposal must both be discrete or both continuous."
        );
        double x = proposal.Sample(uniforms);
        LogRatio += Math.Log(law.Density(x)) - Math.Log(proposal.Density(x));
        return x;
    }

    /// <summary>
    /// Stands for a value of <paramref name="law"/>, but comes from its tilt by <paramref name="theta"/>. Make the law
    /// once, outside the function.
    /// </summary>
    public double DrawTilted(Distribution law, double theta)
    {
        ArgumentNullException.ThrowIfNull(law);
        if (!tilts.TryGetValue((law, theta), out var tilt))
        {
            if (tilts.Count == MostTilts)
            {
                tilts.Clear();
            }

            tilts[(law, theta)] = tilt = (law.Tilt(theta), law.LogMgf(theta));
        }

        double x = tilt.Tilted.Sample(uniforms);
        LogRatio += tilt.LogMgf - theta * x;
        return x;
    }

    /// <summary>For a change of law of your own: adds ln(true density / density used) of what was drawn.</summary>
    public void AddLogRatio(double logRatio) => LogRatio += logRatio;

    internal WeightedSource Start(IUniformSource source)
    {
        (uniforms, LogRatio) = (source, 0);
        return this;
    }
}
