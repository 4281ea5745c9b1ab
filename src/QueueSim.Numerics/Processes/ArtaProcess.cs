using System.Runtime.CompilerServices;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// "Autoregressive to anything": any law for each value, drawn by inversion from normal scores that follow an AR(1)
/// process.
/// </summary>
public sealed class ArtaProcess : TimeSeries
{
    private readonly double scoreCorrelation;

    /// <summary>The process with this law and this Pearson correlation between successive values.</summary>
    /// <exception cref="ArgumentException">
    /// The law cannot reach the correlation. The message gives the range that it can.
    /// </exception>
    public ArtaProcess(Distribution marginal, double lagOneCorrelation)
    {
        ArgumentNullException.ThrowIfNull(marginal);
        (Marginal, LagOneCorrelation) = (marginal, lagOneCorrelation);
        scoreCorrelation = NormalCopula.ScoreCorrelation(marginal, marginal, lagOneCorrelation, "autocorrelation");
    }

    /// <summary>The law of each value.</summary>
    public Distribution Marginal { get; }

    /// <summary>The correlation between successive values.</summary>
    public double LagOneCorrelation { get; }

    /// <summary>Turns independent uniforms, in place, into successive values.</summary>
    /// <param name="uniforms">One uniform for each value.</param>
    /// <param name="state">NaN at the start of a path; pass on what is left in it to continue the path.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correlate(Span<double> uniforms, ref double state)
    {
        NormalScore.Quantile(uniforms);
        double last = state,
            fresh = Math.Sqrt(1 - scoreCorrelation * scoreCorrelation);
        foreach (ref double score in uniforms)
        {
            score = last = double.IsNaN(last) ? score : scoreCorrelation * last + fresh * score;
        }

        state = last;
        NormalScore.Cdf(uniforms);
        Marginal.Transform(uniforms);
    }

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        for (double state = double.NaN; ; )
        {
            double value = source.NextUniform();
            Correlate(new Span<double>(ref value), ref state);
            yield return value;
        }
    }
}
