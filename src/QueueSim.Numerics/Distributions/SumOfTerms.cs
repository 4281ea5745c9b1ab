using QueueSim.Numerics.Calculus;

namespace QueueSim.Numerics.Distributions;

/// <summary>Reduces independent terms to one law, leaving as few numerical convolutions as it can.</summary>
internal static class SumOfTerms
{
    private const int MostPairs = 1 << 22,
        CoarsePoints = 1000;

    public static Distribution Of(IEnumerable<Distribution> terms)
    {
        DiscreteDistribution? listed = null;
        List<Distribution> others = [];
        foreach (var term in Flattened(terms))
        {
            if (term.Numeric.Points is { } points)
            {
                listed = listed is null ? points : Enumerated(listed, points);
            }
            else if (others.FindIndex(other => Merged(other, term) is not null) is >= 0 and var match)
            {
                others[match] = Merged(others[match], term)!;
            }
            else
            {
                others.Add(term);
            }
        }

        // Integrating across hundreds of bends would take minutes. The widest term is kept whole, and smooths the
        // others' lists.
        if (others.Count > 1 && others.Exists(law => law.Numeric.IsRough))
        {
            var widest = others.MaxBy(law => law.Quantile(0.9) - law.Quantile(0.1))!;
            others.Remove(widest);
            var rest = others.Select(Listed).Concat(listed is null ? [] : [listed]).Aggregate(Enumerated);
            return new Convolution(Coarsened(rest), widest);
        }

        var sum = others.Count == 0 ? null : others.Aggregate((inner, outer) => new Convolution(outer, inner));
        return listed is null ? sum!
            : sum is null ? listed
            : new Convolution(Coarsened(listed), sum);
    }

    private static IEnumerable<Distribution> Flattened(IEnumerable<Distribution> terms) =>
        terms.SelectMany(term => term is SumDistribution sum ? Flattened(sum.Terms) : [term]);

    private static Distribution? Merged(Distribution first, Distribution second) =>
        (AsGamma(first), AsGamma(second)) switch
        {
            (GammaDistribution a, GammaDistribution b) when a.Scale == b.Scale => new GammaDistribution(
                a.Shape + b.Shape,
                a.Scale
            ),
            (NormalDistribution a, NormalDistribution b) => new NormalDistribution(
                a.Mean + b.Mean,
                double.Hypot(a.Sd, b.Sd)
            ),
            _ => null,
        };

    private static Distribution AsGamma(Distribution law) =>
        law is ExponentialDistribution ? new GammaDistribution(1, law.Mean) : law;

    private static DiscreteDistribution Enumerated(DiscreteDistribution first, DiscreteDistribution second)
    {
        if ((long)first.Values.Count * second.Values.Count > MostPairs)
        {
            (first, second) = (Coarsened(first), Coarsened(second));
        }

        return DiscreteDistribution.Weighted(
            [.. first.Values.SelectMany(a => second.Values.Select(b => a + b))],
            [.. first.Probabilities.SelectMany(a => second.Probabilities.Select(b => a * b))]
        );
    }

    // Quantiles at even steps of the log odds, stretched a little so that the mean is exact.
    private static DiscreteDistribution Listed(Distribution law)
    {
        double[] logOdds =
        [
            .. Enumerable.Range(-CoarsePoints, 2 * CoarsePoints).Select(i => (i + 0.5) * 16 / CoarsePoints),
        ];
        double[] values = Array.ConvertAll(logOdds, t => law.Invert(Special.Logistic(t), Special.Logistic(-t)));
        double[] weights = Require.Weights(
            Array.ConvertAll(logOdds, t => Special.Logistic(t) * Special.Logistic(-t)),
            "weights"
        );
        double stretch =
            (law.Mean - values[0]) / values.Zip(weights).Sum(point => point.Second * (point.First - values[0]));
        return DiscreteDistribution.Weighted(
            Math.Abs(stretch - 1) < 0.01
                ? Array.ConvertAll(values, x => Math.Min(law.Maximum, values[0] + (x - values[0]) * stretch))
                : values,
            weights
        );
    }

    // Pools neighbours at their mean, which keeps the law's mean. A pool is small both in probability and in width.
    private static DiscreteDistribution Coarsened(DiscreteDistribution law)
    {
        if (law.Values.Count <= 2 * CoarsePoints)
        {
            return law;
        }

        List<double> means = [],
            weights = [];
        double start = double.NegativeInfinity,
            width = (law.Maximum - law.Minimum) / CoarsePoints;
        foreach (var (value, probability) in law.Values.Zip(law.Probabilities))
        {
            if (value - start > width || weights[^1] + probability > 1.0 / CoarsePoints)
            {
                start = value;
                means.Add(value);
                weights.Add(0);
            }

            weights[^1] += probability;
            means[^1] += (value - means[^1]) * (probability / weights[^1]);
        }

        return DiscreteDistribution.Weighted([.. means], [.. weights]);
    }
}
