using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>
/// "Autoregressive to anything" of order p: any law for each value, with given correlations at the lags 1 to p. The
/// values are drawn by inversion from normal scores that follow an AR(p) process.
/// </summary>
public sealed class HigherOrderArtaProcess : TimeSeries
{
    // Less fresh variance than this is rounding: the score would be fixed by those before it.
    private const double LeastVariance = 1e-12;

    private readonly Distribution marginal;

    // Entry k predicts a score from the k before it, the latest first, and gives the error's standard deviation.
    private readonly List<(double[] Weights, double Sd)> predictors = [([], 1)];

    /// <summary>The process with this law, and these Pearson correlations at the lags 1, 2, ...</summary>
    /// <exception cref="ArgumentException">
    /// The law cannot reach a correlation (the message gives the range that it can), or cannot reach all at once.
    /// </exception>
    public HigherOrderArtaProcess(Distribution marginal, IReadOnlyList<double> correlations)
    {
        ArgumentNullException.ThrowIfNull(marginal);
        ArgumentNullException.ThrowIfNull(correlations);
        this.marginal = marginal;
        double[] scores =
        [
            .. correlations.Select(
                (wanted, i) =>
                    NormalCopula.ScoreCorrelation(marginal, marginal, wanted, $"The correlation at lag {i + 1}")
            ),
        ];

        // Durbin and Levinson's recursion.
        double variance = 1;
        for (int k = 0; k < scores.Length; k++)
        {
            double[] last = predictors[k].Weights;
            double partial = (scores[k] - last.Select((weight, j) => weight * scores[k - 1 - j]).Sum()) / variance;
            variance *= 1 - partial * partial;
            Require.That(
                variance > LeastVariance,
                $"The correlation at lag {k + 1} cannot be reached together with those before it; weaken some of them."
            );
            predictors.Add(
                ([.. last.Select((weight, j) => weight - partial * last[k - 1 - j]), partial], Math.Sqrt(variance))
            );
        }
    }

    /// <inheritdoc/>
    public override IEnumerable<double> Path(IUniformSource source)
    {
        double[] recent = new double[predictors.Count];
        for (int known = 0; ; known = Math.Min(known + 1, predictors.Count - 1))
        {
            var (weights, sd) = predictors[known];
            double score = sd * NormalDistribution.Standard.Sample(source);
            for (int j = 0; j < known; j++)
            {
                score += weights[j] * recent[j];
            }

            Array.Copy(recent, 0, recent, 1, recent.Length - 1);
            recent[0] = score;
            yield return marginal.Transform(OpenInterval.Clamp(NormalScore.Cdf(score)));
        }
    }
}
