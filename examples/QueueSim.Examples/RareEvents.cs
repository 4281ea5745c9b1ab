using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using static System.Math;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>Ross, Simulation, section 9.6.</summary>
internal static class RareEvents
{
    private const int Items = 100;

    private static readonly double[] Rates = [.. Enumerable.Range(1, Items).Select(item => Pow(item, 0.7))];

    public static IEnumerable<Figure> Figures()
    {
        var successes = new BinomialDistribution(20, 0.4);
        yield return new("9u", "16 or more successes in 20 at chance 0.4, by tilting", "0.000317", successes.Survival(15),
            new Experiment().Importance(source => source.DrawTilted(successes, Log(6)) >= 16 ? 1 : 0));

        // The ratio comes from the pooled moments. One experiment's ratio is mostly too high, since it misses the rare large weights.
        List<MonteCarloResult> results = [];
        var chance = Repeated(experiment =>
        {
            results.Add(experiment.Importance(WellOrderedPermutation));
            return results[^1].Value;
        });
        var variance = Repeated(experiment => RunVariance(results[(int)experiment.Seed - 1]));
        double ratio = chance.Value / variance.Value;
        yield return new("9x", "Σ j X(j) > 290,000 for a permutation of 100", "3.77e-06", null, chance);
        yield return new("9x", "its variance ratio", "199.47", null, (ratio, ratio * variance.StandardError / variance.Value));

        ExponentialDistribution[] terms = [new(3), new(4), new(5), new(6)];
        var total = new SumDistribution(terms);
        yield return new("9y", "the mean of a sum of four exponentials, given that it exceeds 62", "", 62 + total.ExpectedExcess(62) / total.Survival(62),
            new Experiment { Precision = 0.001 }.Conditional(source => terms.Sum(term => source.DrawTilted(term, 0.14)) is > 62 and var sum ? sum : null));

        var normal = NormalDistribution.Standard;
        var shifted = new TruncatedDistribution(new ExponentialDistribution(1.0 / 3), min: 3);
        double square = Exp(-6.75) * normal.Survival(3 / Sqrt(2)) / (6 * Sqrt(PI));
        yield return new("9.6", "P(Z > 3) by a shifted exponential: one run's variance", "4.38e-08", square - Pow(normal.Survival(3), 2),
            Repeated(experiment => RunVariance(experiment.Importance(source => source.Draw(normal, shifted) > 3 ? 1 : 0))));
    }

    // Orders the items by exponential clocks that ring sooner for the larger ones, and fills the places from the last.
    private static double WellOrderedPermutation(WeightedSource source)
    {
        int[] items = [.. Enumerable.Range(1, Items)];
        Array.Sort(Array.ConvertAll(Rates, rate => Log(source.NextUniform()) / rate), items);
        double score = 0, rateSoFar = 0, ratio = 1;
        for (int place = 1; place <= Items; place++)
        {
            double rate = Rates[items[place - 1] - 1];
            score += place * items[place - 1];
            rateSoFar += rate;
            ratio *= rateSoFar / (place * rate);
        }

        source.AddLogRatio(Log(ratio));
        return score > 290_000 ? 1 : 0;
    }
}
