using BenchmarkDotNet.Attributes;
using QueueSim.Model;

namespace QueueSim.Benchmarks;

/// <summary>What a feature of the model costs a customer, at ten servers and load 0.9.</summary>
[MemoryDiagnoser]
public class FeatureBenchmarks
{
    private Scenario scenario;

    [Params(
        "'discipline': 'sjf'",
        "'discipline': 'srpt'",
        "'discipline': 'ps'",
        "'dispatch': 'leastWork'",
        "'patience': 2",
        "'capacity': 20",
        "'wrapUp': 0.05"
    )]
    public string Feature { get; set; }

    [GlobalSetup]
    public void SetUp() => scenario = Queues.Of(9, $"'servers': 10, {Feature}");

    [Benchmark(OperationsPerInvoke = Queues.Customers)]
    public double Run() => Queues.Run(scenario);
}

/// <summary>A whole run of M/M/10 at load 0.9, as the number of customers grows.</summary>
[MemoryDiagnoser]
public class LengthBenchmarks
{
    private Scenario scenario;

    [Params("raw", "lindley")]
    public string Estimator { get; set; }

    [Params(10_000, 1_000_000, 100_000_000)]
    public int Customers { get; set; }

    [GlobalSetup]
    public void SetUp() =>
        scenario = Queues.Of(9, "'servers': 10", Estimator) with
        {
            Run = new() { Customers = Customers, WarmUp = 0 },
        };

    [Benchmark]
    public double Run() => Queues.Run(scenario);
}

/// <summary>What an estimator costs a customer, at four servers with lognormal service.</summary>
[MemoryDiagnoser]
public class EstimatorBenchmarks
{
    private Scenario scenario;

    [Params("raw", "control", "antithetic", "conditioning", "lindley", "lindley+control", "lindley+antithetic")]
    public string Estimator { get; set; }

    [GlobalSetup]
    public void SetUp() =>
        scenario = Queues.Of(3.4, "'servers': 4", Estimator, "{'type': 'lognormal', 'mean': 1, 'sd': 1}");

    [Benchmark(OperationsPerInvoke = Queues.Customers)]
    public double Run() => Queues.Run(scenario);
}

/// <summary>A customer's whole way through stations in a row, each at load 0.7.</summary>
[MemoryDiagnoser]
public class NetworkBenchmarks
{
    private Scenario scenario;

    [Params(2, 8, 32)]
    public int Stations { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var stations = Enumerable
            .Range(1, Stations)
            .Select(number => number < Stations ? $"'s{number}': {{'next': 's{number + 1}'}}" : $"'s{number}': {{}}");
        scenario = Queues.Of(0.7, $"'stations': {{{string.Join(", ", stations)}}}");
    }

    [Benchmark(OperationsPerInvoke = Queues.Customers)]
    public double Run() => Queues.Run(scenario);
}
