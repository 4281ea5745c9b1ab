using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;
using static System.Math;
using static QueueSim.Examples.Figure;

namespace QueueSim.Examples;

/// <summary>Ross, Simulation, sections 9.1 and 9.2.</summary>
internal static class AntitheticsAndControls
{
    public static IEnumerable<Figure> Figures()
    {
        const double P = 0.8;
        double reliability = 2 * Pow(P, 2) + 2 * Pow(P, 3) - 5 * Pow(P, 4) + 2 * Pow(P, 5);
        yield return new(
            "9b",
            "a bridge of five parts works, each with chance 0.8; antithetic",
            "",
            reliability,
            new Experiment { Precision = 0.002 }.Antithetic(source => BridgeWorks(Parts(P, source)) ? 1 : 0)
        );

        yield return new(
            "9f",
            "the bridge of 9b, with the number of working parts as control",
            "",
            reliability,
            new Experiment { Precision = 0.002 }.Controlled(source =>
            {
                bool[] up = Parts(P, source);
                return (BridgeWorks(up) ? 1 : 0, [up.Count(works => works) - up.Length * P]);
            })
        );

        double variance = (E * E - 1) / 2 - Pow(E - 1, 2);
        yield return new(
            "9d",
            "E e^U: % less variance, antithetic",
            "96.7",
            -100 * (E - Pow(E - 1, 2)) / variance,
            Repeated(experiment =>
                PercentSaved(experiment.Antithetic(source => Exp(source.NextUniform())).VarianceRatio)
            )
        );

        yield return new(
            "9e",
            "e from a falling run: variance ratio, antithetic",
            "3.065",
            2 * (3 * E - E * E) / (14 * E - 4 * E * E - 8),
            Repeated(experiment => experiment.Antithetic(FirstRise).VarianceRatio)
        );

        yield return new(
            "9h",
            "E e^U: % less variance, with U as control",
            "98.4",
            100 * 12 * Pow((3 - E) / 2, 2) / variance,
            Repeated(experiment =>
                PercentSaved(
                    experiment
                        .Controlled(source =>
                        {
                            double u = source.NextUniform();
                            return (Exp(u), [u - 0.5]);
                        })
                        .VarianceRatio
                )
            )
        );
    }

    private static bool[] Parts(double chance, IUniformSource source) =>
        [.. Enumerable.Range(0, 5).Select(_ => source.NextUniform() < chance)];

    private static bool BridgeWorks(bool[] up) =>
        (up[0] && up[3]) || (up[1] && up[4]) || (up[2] && ((up[0] && up[4]) || (up[1] && up[3])));

    // The position of the first uniform that is above the one before it. Its mean is e.
    private static double FirstRise(IUniformSource source)
    {
        int position = 2;
        for (double last = source.NextUniform(), next; (next = source.NextUniform()) < last; last = next)
        {
            position++;
        }

        return position;
    }
}
