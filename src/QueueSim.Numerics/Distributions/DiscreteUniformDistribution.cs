using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The whole numbers from one to another, all equally likely.</summary>
public sealed class DiscreteUniformDistribution(long min, long max) : Distribution
{
    /// <inheritdoc/>
    public override double Minimum { get; } =
        Require.Check(Math.Abs((double)min) <= 1e15, min, nameof(min), "from -1e15 to 1e15");

    /// <inheritdoc/>
    public override double Maximum { get; } =
        Require.Check(max >= min && max <= 1e15, max, nameof(max), "from min to 1e15");

    /// <inheritdoc/>
    public override double Mean => (Minimum + Maximum) / 2;

    /// <inheritdoc/>
    public override double Variance => (Count * Count - 1) / 12;

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    private double Count => Maximum - Minimum + 1;

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Minimum, k),
            k => WholeNumbers.Moment(k, j => Special.Factorial(Count - 1, -1, j) / (j + 1)),
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => Math.Clamp((Math.Floor(x) - Minimum + 1) / Count, 0, 1);

    /// <inheritdoc/>
    public override double Survival(double x) => Math.Clamp((Maximum - Math.Floor(x)) / Count, 0, 1);

    /// <inheritdoc/>
    public override double Density(double x) => WholeNumbers.CanBe(this, x) ? 1 / Count : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x < Minimum ? Mean - x
        : x >= Maximum ? 0
        : Survival(x) * ((Math.Floor(x) + 1 + Maximum) / 2 - x);

    /// <inheritdoc/>
    public override void Transform(Span<double> uniforms)
    {
        double below = Minimum - 1,
            count = Count;
        foreach (ref double u in uniforms)
        {
            u = below + Math.Ceiling(u * count);
        }
    }

    internal override IEnumerable<double> Breaks(double from, double to) => WholeNumbers.Within(this, from, to);

    private protected override double InnerQuantile(double p, double q) =>
        Minimum + Math.Max(0, Math.Ceiling(p * Count * (1 - 2e-16)) - 1);
}
