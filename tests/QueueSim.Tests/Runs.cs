using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Tests.Scenarios;

namespace QueueSim.Tests;

/// <summary>
/// Short ways to run scenarios that are written as for <see cref="Samples"/>, and to judge the estimates.
/// </summary>
internal static class Runs
{
    public static Simulator Simulator { get; } = new();

    public static RunResult Run(string members, string estimator = "auto", int threads = 1) =>
        Simulator.Run(Samples.Read(members) with { Estimator = estimator }, new() { Threads = threads });

    public static IReadOnlyList<TraceRow> Trace(string members, int policy = 0) =>
        Simulator.Trace(Samples.Read(members), policy);

    public static string Refusal(string members, string estimator = "auto") =>
        Assert.Throws<InputException>(() => Run(members, estimator)).Message;

    public static void AssertNear(this Estimate estimate, double truth) =>
        Assert.That(
            estimate.Value,
            Is.EqualTo(truth).Within(4.5 * estimate.StandardError + 1e-9 * Math.Abs(truth)),
            $"{estimate.Measure} by {estimate.Estimator}"
        );

    public static void AssertAgrees(this Estimate estimate, Estimate other) =>
        Assert.That(
            estimate.Value,
            Is.EqualTo(other.Value).Within(4.5 * double.Hypot(estimate.StandardError, other.StandardError) + 1e-9),
            $"{estimate.Measure} by {estimate.Estimator}"
        );

    /// <summary>The share of seeds 1 to n whose first interval holds the truth.</summary>
    public static double Coverage(this Simulator simulator, Scenario scenario, double truth, int seeds) =>
        (double)
            Enumerable
                .Range(1, seeds)
                .AsParallel()
                .Count(seed =>
                {
                    var estimate = simulator
                        .Run(scenario with { Run = scenario.Run with { Seed = seed } }, new() { Threads = 1 })
                        .Results[0];
                    return estimate.Lower <= truth && truth <= estimate.Upper;
                }) / seeds;

    /// <summary>Three standard errors below 95%. With fewer seeds, intervals that cover 90% would pass.</summary>
    public static double LeastCoverage(int seeds) =>
        seeds >= 400 ? 0.95 - 3 * Math.Sqrt(0.95 * 0.05 / seeds) : throw new ArgumentOutOfRangeException(nameof(seeds));
}
