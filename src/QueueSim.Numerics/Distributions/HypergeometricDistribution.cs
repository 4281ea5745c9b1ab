using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The number of marked items among those drawn without replacement.</summary>
public sealed class HypergeometricDistribution : Distribution
{
    private readonly DiscreteDistribution list;

    /// <summary>The law for so many draws from a population with so many marked items.</summary>
    public HypergeometricDistribution(int population, int marked, int draws)
    {
        Population = Require.AtLeast(population, 1, nameof(population));
        Marked = (int)
            Require.Check(marked >= 0 && marked <= population, marked, nameof(marked), "from 0 to the population");
        Draws = (int)Require.Check(draws >= 0 && draws <= population, draws, nameof(draws), "from 0 to the population");

        // Further out than this, every probability underflows.
        double reach = 40 * Math.Sqrt(Variance) + 200;
        double[] values = [.. WholeNumbers.Within(this, Mean - reach, Mean + reach)];
        double p = (double)draws / population,
            q = (double)(population - draws) / population;
        list = DiscreteDistribution.Weighted(
            values,
            Array.ConvertAll(values, k =>
                Special.BinomialTerm(k, marked - k, p, q)
                * Special.BinomialTerm(draws - k, population - marked - (draws - k), p, q)
            )
        );
    }

    /// <summary>The number of items.</summary>
    public int Population { get; }

    /// <summary>How many of the items are marked.</summary>
    public int Marked { get; }

    /// <summary>How many are drawn.</summary>
    public int Draws { get; }

    /// <inheritdoc/>
    public override double Minimum => Math.Max(0, Draws - (Population - Marked));

    /// <inheritdoc/>
    public override double Maximum => Math.Min(Draws, Marked);

    /// <inheritdoc/>
    public override double Mean => (double)Draws * Marked / Population;

    /// <inheritdoc/>
    public override double Variance =>
        Mean * (Population - Marked) / Population * (Population - Draws) / Math.Max(1, Population - 1);

    /// <inheritdoc/>
    public override bool IsDiscrete => true;

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => Offered(("urn", Math.Min(Marked, Draws) <= MostSteps));

    /// <inheritdoc/>
    public override double Cdf(double x) => list.Cdf(x);

    /// <inheritdoc/>
    public override double Survival(double x) => list.Survival(x);

    /// <inheritdoc/>
    public override double Density(double x) => list.Density(x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) => list.LogMgf(theta);

    internal override IEnumerable<double> Breaks(double from, double to) => list.Breaks(from, to);

    private protected override double InnerQuantile(double p, double q) => WholeNumbers.Quantile(this, p, q);

    private protected override Distribution Tilted(double theta) => list.Tilt(theta);

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        source => CountingMethods.FromUrn(Population, Math.Max(Marked, Draws), Math.Min(Marked, Draws), source);
}
