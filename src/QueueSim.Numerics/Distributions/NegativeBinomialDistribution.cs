using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>The number of trials that it takes to reach a number of successes.</summary>
public sealed class NegativeBinomialDistribution(int successes, double p) : Distribution
{
    private readonly GeometricDistribution one = new(p);

    /// <summary>The number of successes to reach.</summary>
    public int Successes { get; } = Require.AtLeast(successes, 1, nameof(successes));

    /// <summary>The chance of success at each trial.</summary>
    public double P => one.P;

    /// <inheritdoc/>
    public override double Minimum => Successes;

    /// <inheritdoc/>
    public override double Maximum => Successes * one.Maximum;

    /// <inheritdoc/>
    public override double Mean => Successes / P;

    /// <inheritdoc/>
    public override double Variance => Successes * one.Variance;

    /// <inheritdoc/>
    public override double TiltLimit => one.TiltLimit;

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => Offered(("convolution", Successes <= MostSteps));

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Successes, k),
            k => WholeNumbers.Moment(k, j => Special.Factorial(Successes, 1, j) * Math.Pow((1 - P) / P, j)),
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => Tails(Math.Floor(x)).Lower;

    /// <inheritdoc/>
    public override double Survival(double x) => Tails(Math.Floor(x)).Upper;

    /// <inheritdoc/>
    public override double Density(double x) =>
        WholeNumbers.CanBe(this, x) ? Successes / x * Special.BinomialTerm(Successes, x - Successes, P, 1 - P) : 0;

    /// <inheritdoc/>
    public override double LogMgf(double theta) => Successes * one.LogMgf(theta);

    internal override IEnumerable<double> Breaks(double from, double to) => WholeNumbers.Within(this, from, to);

    private protected override double InnerQuantile(double p, double q) => WholeNumbers.Quantile(this, p, q);

    private protected override Distribution Tilted(double theta) =>
        new NegativeBinomialDistribution(Successes, -Special.ExpM1(theta - TiltLimit));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => Enumerable.Range(0, Successes).Sum(_ => one.Sample(source));

    private (double Lower, double Upper) Tails(double k) =>
        k < Successes ? (0, 1)
        : double.IsInfinity(k) ? (1, 0)
        : Special.IncompleteBeta(Successes, k - Successes + 1, P, 1 - P);
}
