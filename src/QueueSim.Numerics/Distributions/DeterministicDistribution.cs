namespace QueueSim.Numerics.Distributions;

/// <summary>A constant.</summary>
public sealed class DeterministicDistribution(double value) : Distribution
{
    /// <summary>The one value.</summary>
    public double Value { get; } = Require.Finite(value, nameof(value));

    /// <inheritdoc/>
    public override double Minimum => Value;

    /// <inheritdoc/>
    public override double Maximum => Value;

    /// <inheritdoc/>
    public override double Variance => 0;

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override double Moment(int order) => Math.Pow(Value, order);

    /// <inheritdoc/>
    public override double Cdf(double x) => x >= Value ? 1 : 0;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) => Math.Max(Value - x, 0);

    /// <inheritdoc/>
    public override double LogMgf(double theta) => theta * Value;

    /// <inheritdoc/>
    public override void Transform(Span<double> uniforms) => uniforms.Fill(Value);

    internal override IEnumerable<double> Breaks(double from, double to) => from <= Value && Value <= to ? [Value] : [];

    private protected override double InnerQuantile(double p, double q) => Value;

    private protected override Distribution Tilted(double theta) => this;
}
