using System.Diagnostics;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Examples;

/// <summary>Times the turning of uniforms into values, in spans of the size that the simulator uses.</summary>
internal static class Speed
{
    private const int Count = 1 << 16,
        SpanLength = 256,
        Rounds = 2000;

    public static void Report(TextWriter output)
    {
        (string Name, Distribution Law)[] laws =
        [
            ("exponential", new ExponentialDistribution(1)),
            ("lognormal", new LognormalDistribution(0, 1)),
            ("Weibull, shape 1.5", new WeibullDistribution(1.5, 1)),
            ("gamma, shape 2.5", new GammaDistribution(2.5, 1)),
            ("gamma, shape 0.05", new GammaDistribution(0.05, 1)),
            ("Poisson, mean 2", new PoissonDistribution(2)),
            (
                "mixture with an atom",
                new MixtureDistribution([0.3, 0.7], [new DeterministicDistribution(0), new ExponentialDistribution(1)])
            ),
            (
                "sum of three lognormals",
                new SumDistribution([
                    new LognormalDistribution(0, 0.5),
                    new LognormalDistribution(0, 1),
                    new LognormalDistribution(1, 0.3),
                ])
            ),
        ];
        double[] values = new double[Count];
        foreach (var (name, law) in laws)
        {
            double[] times = [.. Enumerable.Range(0, Rounds).Select(round => Nanoseconds(law, values, round))];
            output.WriteLine(
                $"{name}: {times.Order().ElementAt(Rounds / 2) / Count:F2} ns a value; "
                    + $"the first {Count} values took {times[0] / 1e6:F1} ms"
            );
        }
    }

    private static double Nanoseconds(Distribution law, double[] values, int seed)
    {
        new RandomStream(seed).Fill(values);
        long start = Stopwatch.GetTimestamp();
        for (int i = 0; i < values.Length; i += SpanLength)
        {
            law.Transform(values.AsSpan(i, SpanLength));
        }

        return Stopwatch.GetElapsedTime(start).TotalNanoseconds;
    }
}
