using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using static System.Math;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>Ross, Simulation, section 9.6.</summary>
internal static class RareEvents
{
    public static IEnumerable<Figure> Figures()
    {
        var successes = new BinomialDistribution(20, 0.4);
        double theta = successes.TiltForMean(16);
        yield return new(
            "9u",
            "16 or more successes in 20 at chance 0.4, by tilting",
            "0.000317",
            successes.Survival(15),
            new Experiment().Importance(source => source.DrawTilted(successes, theta) >= 16 ? 1 : 0)
        );

        foreach (var figure in RarePermutation.Figures())
        {
            yield return figure;
        }

        ExponentialDistribution[] terms = [new(3), new(4), new(5), new(6)];
        var total = new SumDistribution(terms);
        yield return new(
            "9y",
            "the mean of a sum of four exponentials, given that it exceeds 62",
            "",
            62 + total.ExpectedExcess(62) / total.Survival(62),
            new Experiment { Precision = 0.001 }.Conditional(source =>
                terms.Sum(term => source.DrawTilted(term, 0.14)) is > 62 and var sum ? sum : null
            )
        );

        var (unit, longer) = (new ExponentialDistribution(1), new ExponentialDistribution(10));
        yield return new(
            "9z",
            "two unit exponentials exceed 10: one from a longer law, the other conditioned on",
            "",
            11 * Exp(-10),
            new Experiment().Importance(source => unit.Survival(10 - source.Draw(unit, longer)))
        );

        var normal = NormalDistribution.Standard;
        var shifted = new TruncatedDistribution(new ExponentialDistribution(1.0 / 3), min: 3);
        double square = Exp(-6.75) * normal.Survival(3 / Sqrt(2)) / (6 * Sqrt(PI));
        yield return new(
            "9.6",
            "P(Z > 3) by a shifted exponential: one run's variance",
            "4.38e-08",
            square - Pow(normal.Survival(3), 2),
            Repeated(experiment =>
                RunVariance(experiment.Importance(source => source.Draw(normal, shifted) > 3 ? 1 : 0))
            )
        );
    }
}
