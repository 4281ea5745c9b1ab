using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, exercises 9.21 and 9.22: a sum exceeds a level n times as often as it does so with its last term
/// the largest, and the chance of that is known once enough of the others are.
/// </summary>
internal static class LargestTerm
{
    private const int Terms = 5;
    private const double Level = 30;

    private static readonly GammaDistribution Term = new(0.2, 5);

    public static Figure Tail() =>
        new(
            "ex. 22",
            "five skewed gamma values exceed 30, by conditioning on all but the largest",
            "",
            new GammaDistribution(Terms * Term.Shape, Term.Scale).Survival(Level),
            new Experiment { Precision = 0.02 }.Plain(Chance)
        );

    private static double Chance(IUniformSource source)
    {
        double sum = 0,
            largest = 0;
        for (int left = Terms - 1; ; left--)
        {
            double value = Term.Sample(source);
            (sum, largest) = (sum + value, Math.Max(largest, value));
            if (left == 1)
            {
                return Terms * Term.Survival(Math.Max(largest, Level - sum));
            }

            // From here on, any term that beats the largest takes the sum over the level.
            if (sum + largest > Level)
            {
                return Terms * (1 - Math.Pow(Term.Cdf(largest), left)) / left;
            }
        }
    }
}
