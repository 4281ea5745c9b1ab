using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The number of successes in independent trials.</summary>
public sealed class BinomialDistribution(int trials, double p) : Distribution
{
    /// <summary>The number of trials.</summary>
    public int Trials { get; } = Require.AtLeast(trials, 0, nameof(trials));

    /// <summary>The chance of success at each trial.</summary>
    public double P { get; } = Require.Probability(p, nameof(p));

    /// <inheritdoc/>
    public override double Minimum => P == 1 ? Trials : 0;

    /// <inheritdoc/>
    public override double Maximum => P == 0 ? 0 : Trials;

    /// <inheritdoc/>
    public override double Mean => Trials * P;

    /// <inheritdoc/>
    public override double Variance => Mean * (1 - P);

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods =>
        Offered(("bernoulli", Trials <= MostSteps), ("recycling", Trials <= MostSteps));

    /// <inheritdoc/>
    public override double Moment(int order) => WholeNumbers.Moment(order, k => Special.Factorial(Mean, -P, k));

    /// <inheritdoc/>
    public override double Cdf(double x) => Tails(Math.Floor(x)).Upper;

    /// <inheritdoc/>
    public override double Survival(double x) => Tails(Math.Floor(x)).Lower;

    /// <inheritdoc/>
    public override double Density(double x) =>
        WholeNumbers.CanBe(this, x) ? Special.BinomialTerm(x, Trials - x, P, 1 - P) : 0;

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        Variance == 0
            ? theta * Mean
            : Trials
                * (
                    theta < 1
                        ? Special.Log1P(P * Special.ExpM1(theta))
                        : theta + Math.Log(P + (1 - P) * Math.Exp(-theta))
                );

    internal override IEnumerable<double> Breaks(double from, double to) => WholeNumbers.Within(this, from, to);

    private protected override double InnerQuantile(double p, double q) => WholeNumbers.Quantile(this, p, q);

    private protected override Distribution Tilted(double theta) =>
        new BinomialDistribution(Trials, Special.Logistic(theta + Math.Log(P / (1 - P))));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method == "bernoulli"
            ? source => CountingMethods.Successes(Trials, P, source)
            : source => CountingMethods.SuccessesByRecycling(Trials, P, source);

    private (double Lower, double Upper) Tails(double k) =>
        k < 0 ? (1, 0)
        : k >= Trials ? (0, 1)
        : Special.IncompleteBeta(k + 1, Trials - k, P, 1 - P);
}
