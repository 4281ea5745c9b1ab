using MathNet.Numerics.LinearAlgebra;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;
using QueueSim.Numerics.Processes;

namespace QueueSim.Examples;

/// <summary>
/// Ross, Introduction to Probability Models, example 11.20: discounting for ever is the same as stopping at an
/// exponential time.
/// </summary>
internal static class DiscountedCost
{
    private const double Discount = 0.2;

    // A machine that is sound, worn or under repair.
    private static readonly double[][] Generator =
    [
        [-0.6, 0.5, 0.1],
        [0, -1, 1],
        [2, 0, -2],
    ];
    private static readonly double[] Costs = [1, 3, 10];

    public static IEnumerable<Figure> Figures()
    {
        var equations =
            Discount * Matrix<double>.Build.DenseIdentity(3) - Matrix<double>.Build.DenseOfRowArrays(Generator);
        double exact = equations.Solve(Vector<double>.Build.Dense(Costs))[0];

        var (chain, lifetime) = (new ContinuousMarkovChain(Generator), new ExponentialDistribution(1 / Discount));
        yield return new(
            "11.20",
            "a three-state chain's discounted cost, with the stopping time as control",
            "",
            exact,
            new Experiment { Precision = 0.005 }.Controlled(source =>
            {
                double end = lifetime.Sample(source),
                    cost = 0,
                    rate = 0;
                foreach (var (time, state) in chain.Path(0, source).TakeWhile(visit => visit.Time < end))
                {
                    cost += (Costs[state] - rate) * (end - time);
                    rate = Costs[state];
                }

                return (cost, [end - lifetime.Mean]);
            })
        );
    }
}
