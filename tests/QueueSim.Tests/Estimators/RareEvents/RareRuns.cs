using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Tests.Estimators.RareEvents;

/// <summary>Runs one measure with one estimator, and holds the result against an exact value.</summary>
internal static class RareRuns
{
    private static readonly Simulator Simulator = new();

    public static Scenario Ask(string estimator, Measure measure, double precision, params QueueModel[] models) =>
        new()
        {
            Policies = [.. models.Select((model, index) => new Policy($"p{index}", model))],
            Measures = [measure],
            Estimator = estimator,
            Run = new() { Precision = precision },
        };

    public static RunResult Run(this Scenario scenario, long seed = 1) =>
        Simulator.Run(scenario with { Run = scenario.Run with { Seed = seed } }, new() { Threads = 1 });

    /// <summary>
    /// The last policy's estimate must reach the precision, and lie within 4.5 standard errors of the truth.
    /// </summary>
    public static Estimate Matches(this Scenario scenario, double truth)
    {
        var result = scenario.Run();
        var estimate = result.Results[^1];
        Assert.That(result.StoppedBy, Is.EqualTo(StopReason.Precision));
        Assert.That(estimate.Value, Is.EqualTo(truth).Within(4.5 * estimate.StandardError + 1e-8 * truth));
        return estimate;
    }

    /// <summary>
    /// Over many seeds, the 95% intervals must cover within 3.5 standard errors of that often, and the standard errors
    /// must match the real ones.
    /// </summary>
    public static void Covers(this Scenario scenario, double truth, int seeds)
    {
        var estimates = Enumerable.Range(1, seeds).Select(seed => scenario.Run(seed).Results[^1]).ToList();
        double covered = estimates.Average(estimate => estimate.Lower <= truth && truth <= estimate.Upper ? 1.0 : 0);
        double squaredError = estimates.Average(estimate => Math.Pow(estimate.Value / truth - 1, 2)),
            variance = estimates.Average(estimate => Math.Pow(estimate.StandardError / truth, 2));
        TestContext.Out.WriteLine(
            $"covered {covered:P1}, squared error over variance {squaredError / variance:F2}, "
                + $"{estimates.Average(estimate => estimate.Customers):F0} customers"
        );
        Assert.That(covered, Is.GreaterThan(0.95 - 3.5 * Math.Sqrt(0.95 * 0.05 / seeds)));
        Assert.That(squaredError / variance, Is.LessThan(1 + 4.5 * Math.Sqrt(2.0 / seeds)));
    }

    public static void IsRefused(this Scenario scenario, string words) =>
        Assert.That(() => Simulator.Validate(scenario), Throws.TypeOf<InputException>().With.Message.Contains(words));
}
