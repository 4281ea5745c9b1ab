using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law of exp(N), where N is normal.</summary>
public sealed class LognormalDistribution(double mu, double sigma) : Distribution
{
    /// <summary>The mean of the logarithm.</summary>
    public double Mu { get; } = Require.Finite(mu, nameof(mu));

    /// <summary>The standard deviation of the logarithm.</summary>
    public double Sigma { get; } = Require.Positive(sigma, nameof(sigma));

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Mean * Mean * Special.ExpM1(Sigma * Sigma);

    /// <summary>The law with a mean and a standard deviation.</summary>
    public static LognormalDistribution FromMoments(double mean, double sd)
    {
        double logVariance = Special.Log1P(
            Math.Pow(Require.Positive(sd, nameof(sd)) / Require.Positive(mean, nameof(mean)), 2)
        );
        return new(Math.Log(mean) - logVariance / 2, Math.Sqrt(logVariance));
    }

    /// <inheritdoc/>
    public override double Moment(int order) => Math.Exp(order * (Mu + order * Sigma * Sigma / 2));

    /// <inheritdoc/>
    public override double Cdf(double x) => x <= 0 ? 0 : NormalScore.Cdf(Score(x));

    /// <inheritdoc/>
    public override double Survival(double x) => x <= 0 ? 1 : NormalScore.Cdf(-Score(x));

    /// <inheritdoc/>
    public override double Density(double x) => x <= 0 ? 0 : NormalScore.Density(Score(x)) / (Sigma * x);

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x <= 0 ? Mean - x
        : double.IsInfinity(x) ? 0
        : Mean * NormalScore.Cdf(Sigma - Score(x)) - x * Survival(x);

    private protected override double InnerQuantile(double p, double q) =>
        Math.Exp(Mu + Sigma * NormalScore.Quantile(p, q));

    private double Score(double x) => (Math.Log(x) - Mu) / Sigma;
}
