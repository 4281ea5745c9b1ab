using System.Runtime.CompilerServices;
using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>The uniform law on an interval.</summary>
public sealed class UniformDistribution : Distribution
{
    /// <summary>The law on [min, max].</summary>
    public UniformDistribution(double min, double max)
    {
        Require.Ordered(min, max);
        (Minimum, Maximum) = (min, max);
    }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override double Variance => Width * Width / 12;

    internal static UniformDistribution Standard { get; } = new(0, 1);

    private double Width => Maximum - Minimum;

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Minimum + Width / 2, k),
            k => k % 2 == 0 ? Math.Pow(Width / 2, k) / (k + 1) : 0,
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => Math.Clamp((x - Minimum) / Width, 0, 1);

    /// <inheritdoc/>
    public override double Survival(double x) => Math.Clamp((Maximum - x) / Width, 0, 1);

    /// <inheritdoc/>
    public override double Density(double x) => x < Minimum || x > Maximum ? 0 : 1 / Width;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) => x <= Minimum ? Mean - x : Survival(x) * Survival(x) * Width / 2;

    /// <inheritdoc/>
    public override double LogMgf(double theta)
    {
        double reach = Math.Abs(theta) * Width;
        return reach < 1e-3
            ? theta * Mean + reach * reach / 24
            : theta * (theta > 0 ? Maximum : Minimum) + Math.Log(-Special.ExpM1(-reach) / reach);
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Transform(Span<double> uniforms)
    {
        double min = Minimum,
            max = Maximum,
            width = Width;
        foreach (ref double u in uniforms)
        {
            u = double.MinNative(min + u * width, max);
        }
    }

    private protected override double InnerQuantile(double p, double q) =>
        p <= q ? Minimum + p * Width : Maximum - q * Width;
}
