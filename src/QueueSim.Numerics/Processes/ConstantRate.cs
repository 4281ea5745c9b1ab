namespace QueueSim.Numerics.Processes;

/// <summary>A rate that never changes.</summary>
public sealed class ConstantRate(double rate) : RateFunction
{
    /// <summary>The rate.</summary>
    public double Rate { get; } = Require.NotNegative(rate, nameof(rate));

    /// <inheritdoc/>
    public override double? Period => null;

    /// <inheritdoc/>
    public override double LongRunRate => Rate;

    /// <inheritdoc/>
    public override double SettlesAt => 0;

    /// <inheritdoc/>
    public override double Peak => Rate;

    /// <inheritdoc/>
    public override double At(double time) => Rate;

    /// <inheritdoc/>
    public override double Integral(double time) => Rate == 0 ? 0 : Rate * time;

    /// <inheritdoc/>
    public override double InverseIntegral(double amount) => amount <= 0 ? 0 : amount / Rate;

    /// <inheritdoc/>
    public override (double Bound, double Until) BoundFrom(double time) => (Rate, double.PositiveInfinity);
}
