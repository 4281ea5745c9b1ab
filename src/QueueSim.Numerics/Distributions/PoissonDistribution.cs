using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>Poisson's law on 0, 1, 2, ...</summary>
public sealed class PoissonDistribution(double mean) : Distribution
{
    /// <inheritdoc/>
    public override double Mean { get; } =
        Require.Check(mean is >= 0 and <= 1e15, mean, nameof(mean), "from 0 to 1e15");

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => Mean == 0 ? 0 : double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Mean;

    /// <inheritdoc/>
    public override double TiltLimit => double.PositiveInfinity;

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <summary>
    /// "product" and "splitting" are offered up to a mean of a million, and "atkinson" from one of 20.
    /// </summary>
    public override IReadOnlyList<string> Methods =>
        Offered(
            ("product", Mean <= MostSteps),
            ("rejection", true),
            ("atkinson", Mean >= CountingMethods.LeastAtkinsonMean),
            ("splitting", Mean <= MostSteps)
        );

    /// <inheritdoc/>
    public override double Moment(int order) => WholeNumbers.Moment(order, k => Math.Pow(Mean, k));

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x < 0 ? 0
        : double.IsInfinity(x) ? 1
        : Special.IncompleteGamma(Math.Floor(x) + 1, Mean).Upper;

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x < 0 ? 1
        : double.IsInfinity(x) ? 0
        : Special.IncompleteGamma(Math.Floor(x) + 1, Mean).Lower;

    /// <inheritdoc/>
    public override double Density(double x) => WholeNumbers.CanBe(this, x) ? Special.PoissonTerm(x, Mean) : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        double.IsPositiveInfinity(x) ? 0 : (Mean - x) * Survival(x) + Mean * Density(Math.Floor(x));

    /// <inheritdoc/>
    public override double LogMgf(double theta) => Mean * Special.ExpM1(theta);

    internal override IEnumerable<double> Breaks(double from, double to) => WholeNumbers.Within(this, from, to);

    private protected override double InnerQuantile(double p, double q) => WholeNumbers.Quantile(this, p, q);

    private protected override Distribution Tilted(double theta) => new PoissonDistribution(Mean * Math.Exp(theta));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method switch
        {
            "product" => source => ClassicMethods.PoissonByProduct(Mean, source),
            "atkinson" => source => CountingMethods.Atkinson(Mean, source),
            "splitting" => source => CountingMethods.PoissonBySplitting(Mean, source),
            _ => source => ClassicMethods.PoissonByRejection(Mean, source),
        };
}
