using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Benchmarks;

/// <summary>Scenarios of a fixed size, so that a benchmark's time is that of one customer.</summary>
internal static class Queues
{
    public const int Customers = 2_000_000;
    public const string Exponential = "{'type': 'exponential', 'mean': 1}";

    private static readonly Simulator Simulator = new();

    public static Scenario Of(double rate, string members, string estimator = "raw", string service = Exponential)
    {
        string json =
            FormattableString.Invariant($"{{'arrivals': {{'type': 'poisson', 'rate': {rate}}}, ")
            + $"'service': {service}, 'measures': ['meanSojourn'], {members}}}";
        return ScenarioDocument.Parse(json.Replace('\'', '"')).Read() with
        {
            Estimator = estimator,
            Run = new() { Customers = Customers, WarmUp = 0 },
        };
    }

    public static double Run(Scenario scenario) => Simulator.Run(scenario, new() { Threads = 1 }).Results[0].Value;
}
