using MathNet.Numerics.Integration;
using MathNet.Numerics.LinearAlgebra;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.MonteCarlo;

namespace QueueSim.Examples;

/// <summary>Ross, Simulation, examples 9a and 9w: two control charts on normal measurements.</summary>
internal static class QualityControl
{
    private const double Memory = 0.9,
        Limit = 0.8,
        Drift = -0.1,
        Barrier = 5;

    public static IEnumerable<Figure> Figures()
    {
        var weighted = new NormalDistribution(0, 1 - Memory);
        yield return new(
            "9a",
            "items until a moving average's false alarm",
            "claimed: 800",
            FromTheCentre(Limit, _ => 1, (from, to) => weighted.Density(to - Memory * from)),
            new Experiment { Runs = 2000 }.Plain(source =>
            {
                int items = 0;
                for (double average = 0; Math.Abs(average) <= Limit; items++)
                {
                    average = Memory * average + weighted.Sample(source);
                }

                return items;
            })
        );

        var step = new NormalDistribution(Drift, 1);
        double theta = step.TiltForMean(-Drift);
        yield return new(
            "9w",
            "a walk with drift −0.1 passes 5 before −5, with the drift reversed",
            "under 0.3679",
            FromTheCentre(Barrier, from => step.Survival(Barrier - from), (from, to) => step.Density(to - from)),
            new Experiment().Importance(source =>
            {
                double sum = 0;
                while (Math.Abs(sum) <= Barrier)
                {
                    sum += source.DrawTilted(step, theta);
                }

                return sum > 0 ? 1 : 0;
            })
        );
    }

    // Solves f(x) = reward(x) + ∫ density(x, y) f(y) dy within the limits, by quadrature, and gives f(0).
    private static double FromTheCentre(double limit, Func<double, double> reward, Func<double, double, double> density)
    {
        var rule = new GaussLegendreRule(-limit, limit, 64);
        var (nodes, weights) = (rule.Abscissas, rule.Weights);
        var values = Matrix<double>
            .Build.Dense(rule.Order, rule.Order, (i, j) => (i == j ? 1 : 0) - weights[j] * density(nodes[i], nodes[j]))
            .Solve(Vector<double>.Build.Dense(rule.Order, i => reward(nodes[i])));
        return reward(0) + nodes.Select((node, j) => weights[j] * density(0, node) * values[j]).Sum();
    }
}
