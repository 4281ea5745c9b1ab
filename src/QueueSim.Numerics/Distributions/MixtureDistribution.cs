using QueueSim.Numerics.Calculus;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Sampling;

namespace QueueSim.Numerics.Distributions;

/// <summary>The law of a value from one of several laws, picked at random.</summary>
public sealed class MixtureDistribution : Distribution
{
    private readonly double[] weights;
    private readonly Distribution[] components;

    /// <summary>Picks each component in proportion to its weight.</summary>
    public MixtureDistribution(IReadOnlyList<double> weights, IReadOnlyList<Distribution> components)
    {
        ArgumentNullException.ThrowIfNull(components);
        double[] shares = Require.Weights(weights, nameof(weights));
        Require.SameCount(shares.Length, nameof(weights), components.Count, nameof(components));
        this.components = [.. components.Where((_, i) => shares[i] > 0)];
        this.weights = Array.FindAll(shares, share => share > 0);
        (Minimum, Maximum) = (this.components.Min(law => law.Minimum), this.components.Max(law => law.Maximum));
        IsDiscrete = Array.TrueForAll(this.components, law => law.IsDiscrete);
    }

    /// <summary>The probability of each of the <see cref="Components"/>.</summary>
    public IReadOnlyList<double> Weights => Array.AsReadOnly(weights);

    /// <summary>The laws whose weight is not 0.</summary>
    public IReadOnlyList<Distribution> Components => Array.AsReadOnly(components);

    /// <inheritdoc/>
    public override double Minimum { get; }

    /// <inheritdoc/>
    public override double Maximum { get; }

    /// <inheritdoc/>
    public override bool IsDiscrete { get; }

    /// <inheritdoc/>
    public override double Variance =>
        TailIndex <= 2
            ? base.Variance
            : Average(static (law, mean) => law.Variance + Math.Pow(law.Mean - mean, 2), Mean);

    /// <inheritdoc/>
    public override double TailIndex => components.Min(law => law.TailIndex);

    /// <inheritdoc/>
    public override double TiltLimit => components.Min(law => law.TiltLimit);

    /// <inheritdoc/>
    public override IReadOnlyList<string> Methods => [Inversion, "composition"];

    /// <summary>A mixture of exponential laws.</summary>
    public static MixtureDistribution Hyperexponential(IReadOnlyList<double> probabilities, IReadOnlyList<double> means)
    {
        ArgumentNullException.ThrowIfNull(means);
        double[] shares = Require.Probabilities(probabilities, nameof(probabilities));
        Require.SameCount(shares.Length, nameof(probabilities), means.Count, nameof(means));
        return new(shares, [.. means.Select(mean => new ExponentialDistribution(mean))]);
    }

    /// <inheritdoc/>
    public override double Moment(int order) => order == 0 ? 1 : Average(static (law, k) => law.Moment((int)k), order);

    /// <inheritdoc/>
    public override double Cdf(double x) => x >= Maximum ? 1 : Math.Min(1, Average(static (law, at) => law.Cdf(at), x));

    /// <inheritdoc/>
    public override double Survival(double x) =>
        x < Minimum ? 1 : Math.Min(1, Average(static (law, at) => law.Survival(at), x));

    /// <summary>
    /// The density at x, or its probability if every component is discrete. Otherwise atoms are left out.
    /// </summary>
    public override double Density(double x) =>
        Average((law, at) => law.IsDiscrete == IsDiscrete ? law.Density(at) : 0, x);

    /// <inheritdoc/>
    public override double ExpectedExcess(double x) => Average(static (law, at) => law.ExpectedExcess(at), x);

    /// <inheritdoc/>
    public override double LogMgf(double theta) => theta == 0 ? 0 : Special.LogSumExp(LogTiltedWeights(theta));

    internal override IEnumerable<double> Breaks(double from, double to) =>
        components.SelectMany(law =>
            law.Breaks(from, to).Concat(new[] { law.Minimum, law.Maximum }.Where(x => x >= from && x <= to))
        );

    private protected override Distribution Tilted(double theta)
    {
        double total = LogMgf(theta);
        return new MixtureDistribution(
            Array.ConvertAll(LogTiltedWeights(theta), log => Math.Exp(log - total)),
            Array.ConvertAll(components, law => law.Tilt(theta))
        );
    }

    private protected override Func<IUniformSource, double> OtherSampler(string method) =>
        Samplers.Composition(weights, Array.ConvertAll(components, law => law.Sampler()));

    private double[] LogTiltedWeights(double theta) =>
        [.. components.Select((law, i) => Math.Log(weights[i]) + law.LogMgf(theta))];

    private double Average(Func<Distribution, double, double> function, double argument)
    {
        double sum = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            sum += weights[i] * function(components[i], argument);
        }

        return sum;
    }
}
