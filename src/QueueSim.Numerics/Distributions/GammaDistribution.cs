using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The gamma law, of which Erlang's and the chi-squared are cases.</summary>
public sealed class GammaDistribution(double shape, double scale) : Distribution
{
    /// <summary>The shape: for Erlang's law, the number of phases.</summary>
    public double Shape { get; } = Require.Positive(shape, nameof(shape));

    /// <summary>The scale: the mean over the shape.</summary>
    public double Scale { get; } = Require.Positive(scale, nameof(scale));

    /// <inheritdoc/>
    public override double Minimum => 0;

    /// <inheritdoc/>
    public override double Maximum => double.PositiveInfinity;

    /// <inheritdoc/>
    public override double Variance => Shape * Scale * Scale;

    /// <inheritdoc/>
    public override double TiltLimit => 1 / Scale;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods =>
        Offered(
            ("rejection", true),
            ("convolution", double.IsInteger(Shape) && Shape <= MostSteps),
            ("normalSquare", double.IsInteger(Shape - 0.5) && Shape <= MostSteps),
            ("ahrensDieter", Shape < 1),
            ("cheng", Shape is >= 1 and <= MostSteps),
            ("exponentialRejection", Shape is >= 1 and <= MostSteps)
        );

    /// <summary>The law with a mean and a standard deviation.</summary>
    public static GammaDistribution FromMoments(double mean, double sd) =>
        new(Math.Pow(Require.Positive(mean, nameof(mean)) / Require.Positive(sd, nameof(sd)), 2), sd * sd / mean);

    /// <summary>The sum of equal exponential phases, with this mean in all.</summary>
    public static GammaDistribution Erlang(int phases, double mean) =>
        new(Require.AtLeast(phases, 1, nameof(phases)), Require.Positive(mean, nameof(mean)) / phases);

    /// <summary>The chi-squared law with so many degrees of freedom.</summary>
    public static GammaDistribution ChiSquared(double df) => new(Require.Positive(df, nameof(df)) / 2, 2);

    /// <inheritdoc/>
    public override double Moment(int order) => Special.Factorial(Shape * Scale, Scale, order);

    /// <inheritdoc/>
    public override double Cdf(double x) => Special.IncompleteGamma(Shape, x / Scale).Lower;

    /// <inheritdoc/>
    public override double Survival(double x) => Special.IncompleteGamma(Shape, x / Scale).Upper;

    /// <inheritdoc/>
    public override double Density(double x) =>
        x < 0 || double.IsInfinity(x) ? 0
        : x == 0 ? Math.Pow(0, Shape - 1) / Scale
        : Special.PoissonTerm(Shape, x / Scale) * Shape / x;

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x <= 0 ? Mean - x
        : double.IsInfinity(x) ? 0
        : (Mean - x) * Survival(x) + Scale * x * Density(x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) =>
        theta < TiltLimit ? -Shape * Special.Log1P(-theta * Scale) : double.PositiveInfinity;

    // The brackets are the sub-gamma tail bounds.
    private protected override double InnerQuantile(double p, double q) =>
        Solve(
            p,
            q,
            Scale * Math.Max(0, Shape - Math.Sqrt(-2 * Shape * Math.Log(p))),
            Scale * (Shape + Math.Sqrt(-2 * Shape * Math.Log(q)) - Math.Log(q))
        );

    private protected override Distribution Tilted(double theta) =>
        new GammaDistribution(Shape, Scale / (1 - theta * Scale));

    private protected override Func<IUniformSource, double> OtherSampler(string method)
    {
        Func<double, IUniformSource, double> standard = method switch
        {
            "rejection" => (shape, source) => Math.Exp(ClassicMethods.LogGamma(shape, source)),
            "convolution" => (shape, source) => ClassicMethods.Erlang((int)shape, source),
            "normalSquare" => GammaMethods.WithSquare,
            "ahrensDieter" => GammaMethods.AhrensDieter,
            "cheng" => GammaMethods.Cheng,
            _ => GammaMethods.FromExponentials,
        };
        return source => Scale * standard(Shape, source);
    }
}
