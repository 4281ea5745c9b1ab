using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;
using QueueSim.Numerics.Vectors;

namespace QueueSim.Numerics.Distributions;

/// <summary>The number of trials up to and including the first success: 1, 2, ...</summary>
public sealed class GeometricDistribution(double p) : Distribution
{
    /// <summary>The chance of success at each trial.</summary>
    public double P { get; } = Require.Check(p is > 0 and <= 1, p, nameof(p), "greater than 0 and at most 1");

    /// <inheritdoc/>
    public override double Minimum => 1;

    /// <inheritdoc/>
    public override double Maximum => P == 1 ? 1 : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Mean => 1 / P;

    /// <inheritdoc/>
    public override double Variance => (1 - P) / (P * P);

    /// <inheritdoc/>
    public override double TiltLimit { get; } = -Special.Log1P(-p);

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => Offered(("bernoulli", Mean <= MostSteps));

    /// <inheritdoc/>
    public override double Moment(int order) =>
        WholeNumbers.Moment(order, k => k == 0 ? 1 : Special.Factorial(Mean, Mean, k) * Math.Pow(1 - P, k - 1));

    /// <inheritdoc/>
    public override double Cdf(double x) => x < 1 ? 0 : -Special.ExpM1(-Math.Floor(x) * TiltLimit);

    /// <inheritdoc/>
    public override double Survival(double x) => x < 1 ? 1 : Math.Exp(-Math.Floor(x) * TiltLimit);

    /// <inheritdoc/>
    public override double Density(double x) => WholeNumbers.CanBe(this, x) ? P * Survival(x - 1) : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x < 1 ? Mean - x
        : double.IsInfinity(x) ? 0
        : Survival(x) * (Mean - (x - Math.Floor(x)));

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        P == 1 ? theta
        : theta < TiltLimit ? theta - Special.Log1P(-(1 - P) / P * Special.ExpM1(theta))
        : double.PositiveInfinity;

    /// <inheritdoc/>
    public override void Transform(Span<double> uniforms)
    {
        Logarithm.OfComplements(uniforms, -1 / TiltLimit);
        foreach (ref double x in uniforms)
        {
            x = double.MaxNative(1, Math.Ceiling(x));
        }
    }

    internal override IEnumerable<double> Breaks(double from, double to) => WholeNumbers.Within(this, from, to);

    private protected override double InnerQuantile(double p, double q) =>
        Math.Max(1, Math.Ceiling(ExponentialDistribution.StandardQuantile(p, q) / TiltLimit * (1 - 1e-15)));

    private protected override Distribution Tilted(double theta) =>
        new GeometricDistribution(-Special.ExpM1(theta - TiltLimit));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => CountingMethods.TrialsToSuccess(P, source);
}
