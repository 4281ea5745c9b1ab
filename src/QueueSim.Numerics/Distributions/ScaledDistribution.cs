using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law of max(floor, factor · X + shift), for a factor above 0.</summary>
internal sealed class ScaledDistribution : Distribution
{
    private readonly Distribution of;
    private readonly double factor,
        shift;
    private readonly bool isFloored;

    private ScaledDistribution(Distribution of, double factor, double shift, double floor)
    {
        (this.of, this.factor, this.shift) = (of, factor, shift);
        isFloored = factor * of.Minimum + shift < floor;
        (Minimum, Maximum) = (Math.Max(floor, factor * of.Minimum + shift), factor * of.Maximum + shift);
    }

    public (Distribution Of, double Factor, double Shift) Parts => (of, factor, shift);

    public override double Minimum { get; }

    public override double Maximum { get; }

    public override double Mean =>
        isFloored ? Minimum + factor * of.ExpectedExcess(Original(Minimum)) : factor * of.Mean + shift;

    public override double Variance => isFloored ? base.Variance : factor * factor * of.Variance;

    public override double TailIndex => double.IsFinite(Maximum - Minimum) ? double.PositiveInfinity : of.TailIndex;

    public override double TiltLimit => of.TiltLimit / factor;

    public override bool IsDiscrete => of.IsDiscrete;

    public override IReadOnlyList<string> Methods => of.Methods;

    /// <summary>The same family where it holds the result, so that formulas and estimators still know it.</summary>
    public static Distribution Of(Distribution law, double factor, double shift, double floor)
    {
        Require.NotNegative(factor, nameof(factor));
        Require.Finite(shift, nameof(shift));
        double Map(double x) => Math.Max(floor, factor * x + shift);
        return law switch
        {
            _ when factor == 1 && shift == 0 && law.Minimum >= floor => law,
            _ when factor == 0 => new DeterministicDistribution(Map(0)),
            _ when Map(law.Minimum) == Map(law.Maximum) => new DeterministicDistribution(Map(law.Maximum)),
            ExponentialDistribution when shift == 0 && floor <= 0 => new ExponentialDistribution(factor * law.Mean),
            GammaDistribution gamma when shift == 0 && floor <= 0 => new GammaDistribution(
                gamma.Shape,
                factor * gamma.Scale
            ),
            { Numeric.Points: { } list } => DiscreteDistribution.Weighted(
                [.. list.Values.Select(Map)],
                [.. list.Probabilities]
            ),
            _ => new ScaledDistribution(law, factor, shift, floor),
        };
    }

    public override double Moment(int order) =>
        shift == 0 && !isFloored ? Math.Pow(factor, order) * of.Moment(order) : base.Moment(order);

    public override double Cdf(double x) =>
        x < Minimum ? 0
        : x >= Maximum ? 1
        : of.Cdf(Original(x));

    public override double Survival(double x) =>
        x < Minimum ? 1
        : x >= Maximum ? 0
        : of.Survival(Original(x));

    public override double Density(double x) =>
        IsDiscrete ? base.Density(x)
        : x < Minimum ? 0
        : of.Density(Original(x)) / factor;

    public override double ExpectedExcess(double x) => x < Minimum ? Mean - x : factor * of.ExpectedExcess(Original(x));

    public override double LogMgf(double theta) =>
        isFloored ? base.LogMgf(theta) : theta * shift + of.LogMgf(theta * factor);

    public override void Transform(Span<double> uniforms)
    {
        of.Transform(uniforms);
        foreach (ref double value in uniforms)
        {
            value = Map(value);
        }
    }

    internal override IEnumerable<double> Breaks(double from, double to) =>
        of.Breaks(Original(Math.Max(from, Minimum)), Original(to)).Select(Map);

    private protected override double InnerQuantile(double p, double q) =>
        Map(p <= q ? of.Quantile(p) : of.SurvivalQuantile(q));

    private protected override Distribution Tilted(double theta) =>
        isFloored ? base.Tilted(theta) : Of(of.Tilt(theta * factor), factor, shift, double.NegativeInfinity);

    private protected override Func<IUniformSource, double> OtherSampler(string method)
    {
        var sampler = of.Sampler(method);
        return source => Map(sampler(source));
    }

    private double Map(double x) => Math.Max(Minimum, factor * x + shift);

    private double Original(double x) => (x - shift) / factor;
}
