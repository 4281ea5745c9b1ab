using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law of the value with a given rank among independent values of another law.</summary>
public sealed class OrderStatisticDistribution : Distribution
{
    private readonly BetaDistribution position,
        positionFromTop;

    /// <summary>Rank 1 is the least of <paramref name="count"/> values.</summary>
    public OrderStatisticDistribution(Distribution of, int rank, int count)
    {
        ArgumentNullException.ThrowIfNull(of);
        (Of, Count) = (of, Require.AtLeast(count, 1, nameof(count)));
        Rank = (int)Require.Check(rank >= 1 && rank <= count, rank, nameof(rank), "from 1 to the count");
        (position, positionFromTop) = (new(Rank, RankFromTop), new(RankFromTop, Rank));
    }

    /// <summary>The law of each value.</summary>
    public Distribution Of { get; }

    /// <summary>The rank, from 1 for the least.</summary>
    public int Rank { get; }

    /// <summary>The number of values.</summary>
    public int Count { get; }

    /// <inheritdoc/>
    public override double Minimum => Of.Minimum;

    /// <inheritdoc/>
    public override double Maximum => Of.Maximum;

    /// <inheritdoc/>
    public override bool IsDiscrete => Of.IsDiscrete;

    /// <inheritdoc/>
    public override double TailIndex =>
        Of.TailIndex
        * (
            double.IsFinite(Minimum) ? RankFromTop
            : double.IsFinite(Maximum) ? Rank
            : Math.Min(Rank, RankFromTop)
        );

    /// <inheritdoc/>
    public override double TiltLimit => Of.TiltLimit * RankFromTop;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods =>
        Offered(
            ("spacings", Count <= MostSteps),
            ("fromBelow", Rank <= MostSteps),
            ("fromAbove", RankFromTop <= MostSteps)
        );

    private int RankFromTop => Count - Rank + 1;

    /// <inheritdoc/>
    public override double Cdf(double x) => Tails(x).Lower;

    /// <inheritdoc/>
    public override double Survival(double x) => Tails(x).Upper;

    /// <inheritdoc/>
    public override double Density(double x)
    {
        if (IsDiscrete)
        {
            return base.Density(x);
        }

        double ways = Count * Special.BinomialTerm(Rank - 1, Count - Rank, Of.Cdf(x), Of.Survival(x));
        return ways == 0 ? 0 : ways * Of.Density(x);
    }

    internal override IEnumerable<double> Breaks(double from, double to) => Of.Breaks(from, to);

    private protected override double InnerQuantile(double p, double q) =>
        position.Invert(p, q) is <= 0.5 and var below
            ? Of.Quantile(below)
            : Of.SurvivalQuantile(positionFromTop.Invert(q, p));

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        method switch
        {
            "fromBelow" => source => Of.Transform(OpenInterval.Clamp(1 - ShareBeyond(Rank, source))),
            "fromAbove" => source => Of.Transform(OpenInterval.Clamp(ShareBeyond(RankFromTop, source))),
            _ => source => source.OrderStatistics(Of, Count)[Rank - 1],
        };

    // Steps through the values from one end. The nearest of n uniforms leaves the share U^(1/n) beyond it.
    private double ShareBeyond(int steps, IUniformSource source) =>
        Math.Exp(-Enumerable.Range(0, steps).Sum(passed => ClassicMethods.Exponential(source) / (Count - passed)));

    private (double Lower, double Upper) Tails(double x) =>
        Special.IncompleteBeta(Rank, RankFromTop, Of.Cdf(x), Of.Survival(x));
}
