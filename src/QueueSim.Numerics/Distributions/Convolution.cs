using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The sum of two independent laws.</summary>
internal sealed class Convolution(Distribution outer, Distribution inner) : Distribution
{
    public override double Minimum => outer.Minimum + inner.Minimum;

    public override double Maximum => outer.Maximum + inner.Maximum;

    public override bool IsDiscrete => outer.IsDiscrete && inner.IsDiscrete;

    public static Distribution Of(Distribution[] terms) => terms.Aggregate((sum, term) => new Convolution(term, sum));

    public override double Cdf(double x) => outer.Numeric.Points?.Expect(a => inner.Cdf(x - a)) ?? Quadrature.Integrate(u => inner.Cdf(x - outer.Quantile(u)), [0, 1], 1e-9);
}
