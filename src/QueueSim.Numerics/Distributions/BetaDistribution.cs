using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The beta law, stretched over an interval.</summary>
public sealed class BetaDistribution : Distribution
{
    /// <summary>
    /// The law on [min, max] with a density in proportion to (x − min)^(alpha − 1) (max − x)^(beta − 1).
    /// </summary>
    public BetaDistribution(double alpha, double beta, double min = 0, double max = 1)
    {
        Require.Ordered(min, max);
        (Alpha, Beta, Minimum, Maximum) = (
            Require.Positive(alpha, nameof(alpha)),
            Require.Positive(beta, nameof(beta)),
            min,
            max
        );
    }

    /// <summary>The shape at the lower end.</summary>
    public double Alpha { get; }

    /// <summary>The shape at the upper end.</summary>
    public double Beta { get; }

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override double Variance => Alpha * Beta / (Alpha + Beta + 1) * Math.Pow(Width / (Alpha + Beta), 2);

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods =>
        Offered(
            ("gammaRatio", true),
            ("orderStatistics", double.IsInteger(Alpha) && double.IsInteger(Beta) && Alpha + Beta <= MostSteps),
            ("rejection", Alpha >= 1 && Beta >= 1 && Alpha + Beta <= MostSteps)
        );

    private double Width => Maximum - Minimum;

    /// <inheritdoc/>
    public override double Moment(int order) =>
        Special.MomentOfSum(
            k => Math.Pow(Minimum, k),
            k => Math.Pow(Width, k) * Special.Factorial(Alpha, 1, k) / Special.Factorial(Alpha + Beta, 1, k),
            order
        );

    /// <inheritdoc/>
    public override double Cdf(double x) => Tails(x).Lower;

    /// <inheritdoc/>
    public override double Survival(double x) => Tails(x).Upper;

    /// <inheritdoc/>
    public override double Density(double x)
    {
        double y = (x - Minimum) / Width,
            rest = (Maximum - x) / Width;
        return (
                y < 0 || rest < 0 ? 0
                : y == 0 ? Beta * Math.Pow(0, Alpha - 1)
                : rest == 0 ? Alpha * Math.Pow(0, Beta - 1)
                : Special.BinomialTerm(Alpha, Beta, y, rest) * Alpha * Beta / ((Alpha + Beta) * y * rest)
            ) / Width;
    }

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) =>
        x <= Minimum ? Mean - x
        : x >= Maximum ? 0
        : (Mean - x) * Survival(x) + (x - Minimum) * (Maximum - x) * Density(x) / (Alpha + Beta);

    private protected override Func<IUniformSource, double> OtherSampler(string method)
    {
        var standard = method switch
        {
            "orderStatistics" => RankedUniform,
            "rejection" => UnderItsPeak(),
            _ => source =>
                Special.Logistic(ClassicMethods.LogGamma(Alpha, source) - ClassicMethods.LogGamma(Beta, source)),
        };
        return source => Minimum + Width * standard(source);
    }

    private double RankedUniform(IUniformSource source) =>
        Enumerable
            .Range(0, (int)(Alpha + Beta) - 1)
            .Select(_ => source.NextUniform())
            .Order()
            .ElementAt((int)Alpha - 1);

    private Func<IUniformSource, double> UnderItsPeak()
    {
        var standard = new BetaDistribution(Alpha, Beta);
        double mode = Alpha + Beta > 2 ? Math.Min(1, (Alpha - 1) / (Alpha + Beta - 2)) : 0.5;
        return Samplers.Rejection(standard.Density, UniformDistribution.Standard, standard.Density(mode));
    }

    private (double Lower, double Upper) Tails(double x) =>
        Special.IncompleteBeta(Alpha, Beta, (x - Minimum) / Width, (Maximum - x) / Width);
}
