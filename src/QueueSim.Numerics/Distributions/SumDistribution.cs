using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>
/// The law of a sum of independent terms. Its moments are exact, and its CDF is a numerical convolution.
/// </summary>
public sealed class SumDistribution : Distribution
{
    private readonly Distribution[] terms;
    private readonly Lazy<Distribution> whole;

    /// <summary>The sum of one value from each law.</summary>
    public SumDistribution(IReadOnlyList<Distribution> terms)
    {
        ArgumentNullException.ThrowIfNull(terms);
        Require.That(terms.Count > 0, "terms must hold at least one distribution.");
        this.terms = [.. terms];
        (Minimum, Maximum) = (terms.Sum(law => law.Minimum), terms.Sum(law => law.Maximum));
        whole = new(() => SumOfTerms.Of(this.terms));
    }

    /// <summary>The laws of the terms.</summary>
    public IReadOnlyList<Distribution> Terms => Array.AsReadOnly(terms);

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override double Mean => terms.Sum(law => law.Mean);

    /// <inheritdoc/>
    public override double Variance => terms.Sum(law => law.Variance);

    /// <inheritdoc/>
    public override double TailIndex => terms.Min(law => law.TailIndex);

    /// <inheritdoc/>
    public override double TiltLimit => terms.Min(law => law.TiltLimit);

    /// <inheritdoc/>
    public override bool IsDiscrete => Array.TrueForAll(terms, law => law.IsDiscrete);

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "convolution"];

    /// <inheritdoc/>
    public override double Moment(int order)
    {
        if (order >= TailIndex)
        {
            return Numeric.DivergentMoment(order);
        }

        double[] moments = new double[order + 1];
        moments[0] = 1;
        foreach (var term in terms)
        {
            for (int k = order; k > 0; k--)
            {
                moments[k] = Special.MomentOfSum(j => moments[j], term.Moment, k);
            }
        }

        return moments[order];
    }

    /// <inheritdoc/>
    public override double Cdf(double x) =>
        x < Minimum ? 0
        : x >= Maximum ? 1
        : whole.Value.Cdf(x);

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x < Minimum ? 1
        : x >= Maximum ? 0
        : whole.Value.Survival(x);

    /// <inheritdoc/>
    public override double Density(double x) => whole.Value.Density(x);

    /// <summary>
    /// E max(X − x, 0). Under a power tail it comes from the exact mean, since the convolution is rough far out in that
    /// tail.
    /// </summary>
    public override double ExpectedExcess(double x) =>
        double.IsFinite(TailIndex) && double.IsFinite(Minimum + x)
            ? Math.Max(0, Mean - x + Numeric.Integrate(Cdf, Minimum, x))
            : base.ExpectedExcess(x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) => terms.Sum(law => law.LogMgf(theta));

    /// <inheritdoc/>
    public override void Transform(Span<double> uniforms) => whole.Value.Transform(uniforms);

    internal override IEnumerable<double> Breaks(double from, double to) => whole.Value.Breaks(from, to);

    private protected override double InnerQuantile(double p, double q) =>
        p <= q ? whole.Value.Quantile(p) : whole.Value.SurvivalQuantile(q);

    private protected override Distribution Tilted(double theta) =>
        new SumDistribution(Array.ConvertAll(terms, law => law.Tilt(theta)));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        Samplers.Convolution(Array.ConvertAll(terms, law => law.Sampler()));
}
