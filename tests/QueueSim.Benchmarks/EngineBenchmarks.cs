using BenchmarkDotNet.Attributes;
using QueueSim.Model;

namespace QueueSim.Benchmarks;

/// <summary>M/M/c for one customer, beside the event loop that one would write with the standard library.</summary>
[MemoryDiagnoser]
public class EngineBenchmarks
{
    private Scenario calendar,
        recursion;

    [Params(1, 10, 100, 1000)]
    public int Servers { get; set; }

    [Params(0.5, 0.9)]
    public double Load { get; set; }

    [GlobalSetup]
    public void SetUp() =>
        (calendar, recursion) = (
            Queues.Of(Load * Servers, $"'servers': {Servers}"),
            Queues.Of(Load * Servers, $"'servers': {Servers}", "lindley")
        );

    [Benchmark(Baseline = true, OperationsPerInvoke = Queues.Customers)]
    public double PlainLoop()
    {
        var (random, events, line) = (new Random(1), new PriorityQueue<bool, double>(), new Queue<double>());
        double waited = 0;
        events.Enqueue(true, 0);
        for (
            int idle = Servers, started = 0;
            started < Queues.Customers && events.TryDequeue(out bool isArrival, out double now);

        )
        {
            if (isArrival)
            {
                line.Enqueue(now);
                events.Enqueue(true, now - Math.Log(1 - random.NextDouble()) / (Load * Servers));
            }
            else
            {
                idle++;
            }

            if (idle > 0 && line.TryDequeue(out double arrival))
            {
                (idle, started, waited) = (idle - 1, started + 1, waited + now - arrival);
                events.Enqueue(false, now - Math.Log(1 - random.NextDouble()));
            }
        }

        return waited / Queues.Customers;
    }

    [Benchmark(OperationsPerInvoke = Queues.Customers)]
    public double Calendar() => Queues.Run(calendar);

    [Benchmark(OperationsPerInvoke = Queues.Customers)]
    public double Recursion() => Queues.Run(recursion);
}
