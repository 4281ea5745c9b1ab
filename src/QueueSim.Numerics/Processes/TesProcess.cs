using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// "Transform, expand, sample": any law for each value, drawn by inversion from a random walk round a circle of length
/// 1.
/// </summary>
/// <param name="marginal">The law of each value.</param>
/// <param name="step">
/// The law of the walk's steps. Small ones give a high correlation, and a drift gives cycles.
/// </param>
/// <param name="stitching">
/// Where on the circle the values peak. Between 0 and 1 the path has no jump where the circle closes.
/// </param>
/// <param name="alternating">
/// Whether every other uniform is mirrored, which makes successive values negatively correlated.
/// </param>
public sealed class TesProcess(
    Distribution marginal,
    Distribution step,
    double stitching = 0.5,
    bool alternating = false
) : TimeSeries
{
    private readonly double stitching = Require.Probability(stitching, nameof(stitching));

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        double position = source.NextUniform();
        for (bool mirrored = false; ; mirrored = alternating && !mirrored)
        {
            double u = OpenInterval.Clamp(
                position < stitching || stitching == 1 ? position / stitching : (1 - position) / (1 - stitching)
            );
            yield return marginal.Transform(mirrored ? 1 - u : u);
            position += step.Sample(source);
            position -= Math.Floor(position);
        }
    }
}
