using BenchmarkDotNet.Attributes;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Random;

namespace QueueSim.Benchmarks;

/// <summary>
/// One value of a law, uniform included: in blocks as the engines draw them, and by the exact quantile.
/// </summary>
[MemoryDiagnoser]
public class VariateBenchmarks
{
    private const int Block = 256;

    private readonly double[] values = new double[Block];
    private readonly RandomStream stream = new(1);
    private Distribution distribution;

    [Params("exponential", "lognormal", "gamma", "empirical")]
    public string Law { get; set; }

    [GlobalSetup]
    public void SetUp() =>
        distribution = Law switch
        {
            "exponential" => new ExponentialDistribution(1),
            "lognormal" => new LognormalDistribution(0, 1),
            "gamma" => new GammaDistribution(2.5, 0.4),
            _ => DiscreteDistribution.Empirical([.. Enumerable.Range(1, 1000).Select(value => Math.Sqrt(value))]),
        };

    [Benchmark(Baseline = true)]
    public double OneByOne() => distribution.Quantile(stream.NextUniform());

    [Benchmark(OperationsPerInvoke = Block)]
    public double InBlocks()
    {
        stream.Fill(values);
        distribution.Transform(values);
        return values[0];
    }
}
