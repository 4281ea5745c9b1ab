using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Random;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Simulation, examples 9l and 9p. Set in continuous time, draws that compete become independent clocks, and one
/// can condition on some of them. The exact values come from the draws themselves, by recursion.
/// </summary>
internal static class ExponentialClocks
{
    private const int Budget = 25,
        Targets = 3,
        Spared = 2;

    private static readonly double[] Chances = [0.5, 0.3, 0.2];
    private static readonly int[] Needs = [3, 2, 2];

    // The first three cells are the targets.
    private static readonly double[] Weights = [3, 4, 5, 1, 1.5, 2, 2.5];

    public static IEnumerable<Figure> Coupons()
    {
        GammaDistribution[] clocks = [.. Needs.Zip(Chances, (need, chance) => new GammaDistribution(need, 1 / chance))];
        (double Last, double Surprise) Collect(IUniformSource source)
        {
            double[] times = Array.ConvertAll(clocks, clock => clock.Sample(source));
            return (times.Max(), times.Zip(Chances, (time, chance) => time * chance).Sum() - Needs.Sum());
        }

        double[] unfinished = [.. Unfinished().Take(200)];
        yield return new(
            "9l",
            "coupons until 3, 2 and 2 of three types are held; a Poisson clock and a control",
            "",
            unfinished.Sum(),
            new Experiment { Precision = 0.005 }.Controlled(source =>
            {
                var (last, surprise) = Collect(source);
                return (last, [surprise]);
            })
        );

        // Given the clocks, the spare coupons are Poisson.
        yield return new(
            "9l",
            "more than 25 are needed, by conditioning on the clocks",
            "",
            unfinished[Budget],
            new Experiment { Precision = 0.03 }.Plain(source =>
            {
                var (last, surprise) = Collect(source);
                return new PoissonDistribution(Math.Max(0, last - surprise - Needs.Sum())).Survival(
                    Budget - Needs.Sum()
                );
            })
        );
    }

    public static Figure Cells()
    {
        ExponentialDistribution[] lives = [.. Weights.Select(weight => new ExponentialDistribution(1 / weight))];
        return new(
            "9p",
            "two of four cells outlive three targets; conditioning, antithetic",
            "",
            EnoughSurvive([.. Enumerable.Range(0, Weights.Length)]),
            new Experiment().Antithetic(source =>
            {
                double deadline = lives[Targets..]
                    .Select(life => life.Sample(source))
                    .OrderDescending()
                    .ElementAt(Spared - 1);
                return lives[..Targets].Aggregate(1.0, (chance, life) => chance * life.Cdf(deadline));
            })
        );
    }

    // The chance that coupons are still wanted after 0, 1, 2, ... draws.
    private static IEnumerable<double> Unfinished()
    {
        for (Dictionary<(int A, int B, int C), double> wanted = new() { [(Needs[0], Needs[1], Needs[2])] = 1 }; ; )
        {
            yield return wanted.Where(state => state.Key != (0, 0, 0)).Sum(state => state.Value);
            Dictionary<(int A, int B, int C), double> next = [];
            foreach (var ((a, b, c), chance) in wanted)
            {
                (int, int, int)[] moves =
                [
                    (Math.Max(a - 1, 0), b, c),
                    (a, Math.Max(b - 1, 0), c),
                    (a, b, Math.Max(c - 1, 0)),
                ];
                foreach (var (move, share) in moves.Zip(Chances))
                {
                    next[move] = next.GetValueOrDefault(move) + chance * share;
                }
            }

            wanted = next;
        }
    }

    private static double EnoughSurvive(int[] alive) =>
        alive.Count(cell => cell >= Targets) < Spared ? 0
        : alive[0] >= Targets ? 1
        : alive.Sum(cell => Weights[cell] * EnoughSurvive([.. alive.Except([cell])]))
            / alive.Sum(cell => Weights[cell]);
}
