using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The F law: a ratio of two chi-squared values, each over its degrees of freedom.</summary>
public sealed class FisherFDistribution(double df1, double df2) : Distribution
{
    /// <summary>The numerator's degrees of freedom.</summary>
    public double Df1 { get; } = Require.Positive(df1, nameof(df1));

    /// <summary>The denominator's degrees of freedom.</summary>
    public double Df2 { get; } = Require.Positive(df2, nameof(df2));

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double TailIndex => Df2 / 2;

    /// <inheritdoc/>
    public override double Variance =>
        Df2 > 4 ? 2 * Mean * Mean * (Df1 + Df2 - 2) / (Df1 * (Df2 - 4)) : double.PositiveInfinity;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "ratio"];

    /// <inheritdoc/>
    public override double Moment(int order) =>
        order < TailIndex
            ? Math.Pow(Df2 / Df1, order) * Special.Factorial(Df1, 2, order) / Special.Factorial(Df2 - 2, -2, order)
            : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x <= 0 ? 0 : Special.IncompleteBeta(Df1 / 2, Df2 / 2, Share(x), Rest(x)).Lower;

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x <= 0 ? 1 : Special.IncompleteBeta(Df1 / 2, Df2 / 2, Share(x), Rest(x)).Upper;

    /// <inheritdoc/>
    public override double Density(double x) =>
        x < 0 ? 0
        : x == 0 ? Math.Pow(0, Df1 / 2 - 1)
        : Special.BinomialTerm(Df1 / 2, Df2 / 2, Share(x), Rest(x)) * Df1 * Df2 / (2 * (Df1 + Df2) * x);

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => Math.Exp(GammaMethods.LogMeanSquare(Df1, source) - GammaMethods.LogMeanSquare(Df2, source));

    private double Share(double x) => 1 / (1 + Df2 / (Df1 * x));

    private double Rest(double x) => 1 / (1 + Df1 * x / Df2);
}
