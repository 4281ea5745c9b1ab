using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Sampling;

/// <summary>
/// The general methods, for your own functions. Each gives a function that draws one value, so they can be nested.
/// </summary>
public static class Samplers
{
    private const int MostTries = 100_000_000;

    /// <summary>Draws from a density by proposing values from another law and keeping some.</summary>
    /// <param name="density">The density or, for a discrete proposal, the probability. It need not add up to 1.</param>
    /// <param name="proposal">The law of the values tried.</param>
    /// <param name="bound">
    /// A number such that density(x) ≤ bound · proposal.Density(x) everywhere. A draw that finds otherwise throws.
    /// </param>
    /// <param name="squeeze">A quick function that is nowhere above the density, which spares most calls of it.</param>
    public static Func<IUniformSource, double> Rejection(
        Func<double, double> density,
        Distribution proposal,
        double bound,
        Func<double, double>? squeeze = null
    )
    {
        ArgumentNullException.ThrowIfNull(density);
        ArgumentNullException.ThrowIfNull(proposal);
        Require.Positive(bound, nameof(bound));
        return source =>
        {
            for (int tries = 0; tries < MostTries; tries++)
            {
                double x = proposal.Sample(source),
                    roof = bound * proposal.Density(x),
                    height = source.NextUniform() * roof;
                if (
                    (squeeze is not null && height <= Under(squeeze(x), roof, x))
                    || height <= Under(density(x), roof, x)
                )
                {
                    return x;
                }
            }

            throw NoneKept();
        };
    }

    /// <summary>
    /// Draws a lifetime from its hazard rate, by thinning a Poisson process whose rate is a bound on it.
    /// </summary>
    public static Func<IUniformSource, double> HazardRate(Func<double, double> hazard, double bound)
    {
        ArgumentNullException.ThrowIfNull(hazard);
        Require.Positive(bound, nameof(bound));
        return source =>
        {
            double time = 0;
            for (int tries = 0; tries < MostTries; tries++)
            {
                time += ClassicMethods.Exponential(source) / bound;
                if (source.NextUniform() * bound < Under(hazard(time), bound, time))
                {
                    return time;
                }
            }

            throw NoneKept();
        };
    }

    /// <summary>Draws a whole number from 0 up, given the chance of each n once none below it has been taken.</summary>
    /// <param name="hazard">P(X = n | X ≥ n).</param>
    /// <param name="bound">No hazard is above this. Below 1, geometric leaps skip the numbers between tries.</param>
    public static Func<IUniformSource, double> DiscreteHazardRate(Func<double, double> hazard, double bound = 1)
    {
        ArgumentNullException.ThrowIfNull(hazard);
        var leap = new GeometricDistribution(
            Require.Check(bound is > 0 and <= 1, bound, nameof(bound), "greater than 0 and at most 1")
        );
        return source =>
        {
            double n = -1;
            for (int tries = 0; tries < MostTries; tries++)
            {
                n += bound < 1 ? leap.Sample(source) : 1;
                if (source.NextUniform() * bound < Under(hazard(n), bound, n))
                {
                    return n;
                }
            }

            throw NoneKept();
        };
    }

    /// <summary>Picks one of the samplers in proportion to its weight, and draws from it.</summary>
    public static Func<IUniformSource, double> Composition(
        IReadOnlyList<double> weights,
        IReadOnlyList<Func<IUniformSource, double>> samplers
    )
    {
        ArgumentNullException.ThrowIfNull(samplers);
        var choice = DiscreteDistribution.OfIndex(Require.Weights(weights, nameof(weights)));
        Require.SameCount(weights.Count, nameof(weights), samplers.Count, nameof(samplers));
        Func<IUniformSource, double>[] parts = [.. samplers];
        return source => parts[(int)choice.Sample(source)](source);
    }

    /// <summary>Adds up one value from each of the samplers.</summary>
    public static Func<IUniformSource, double> Convolution(IReadOnlyList<Func<IUniformSource, double>> samplers)
    {
        ArgumentNullException.ThrowIfNull(samplers);
        Func<IUniformSource, double>[] parts = [.. samplers];
        return source => parts.Sum(part => part(source));
    }

    /// <summary>The greatest of one value from each of the samplers. Its CDF is the product of theirs.</summary>
    public static Func<IUniformSource, double> Greatest(IReadOnlyList<Func<IUniformSource, double>> samplers)
    {
        var parts = Some(samplers);
        return source => parts.Max(part => part(source));
    }

    /// <summary>
    /// The least of one value from each of the samplers. Its survival function is the product of theirs.
    /// </summary>
    public static Func<IUniformSource, double> Least(IReadOnlyList<Func<IUniformSource, double>> samplers)
    {
        var parts = Some(samplers);
        return source => parts.Min(part => part(source));
    }

    private static Func<IUniformSource, double>[] Some(IReadOnlyList<Func<IUniformSource, double>> samplers)
    {
        ArgumentNullException.ThrowIfNull(samplers);
        Require.That(samplers.Count > 0, "Give at least one sampler.");
        return [.. samplers];
    }

    private static double Under(double value, double roof, double x) =>
        value <= roof * (1 + 1e-9)
            ? value
            : throw new ArgumentException(
                $"The bound is too small: at {x} the function is {value}, but the bound allows {roof}."
            );

    private static InvalidOperationException NoneKept() =>
        new($"None of {MostTries} tries was kept. The bound is far too large, or the function is 0 where they fall.");
}
