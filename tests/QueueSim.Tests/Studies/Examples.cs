using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Tests.Studies;

/// <summary>Small scenarios for the tests of the studies.</summary>
internal static class Examples
{
    /// <summary>M/M/1 at load 0.5: the mean wait is 1, and the share above t is exp(−t/2)/2.</summary>
    public const string HalfLoaded =
        """ "arrivals": {"type": "poisson", "rate": 0.5}, "service": {"type": "exponential", "mean": 1} """;

    public static Simulator Simulator { get; } = new();

    public static Scenario Read(params string[] keys) => ScenarioDocument.Parse($"{{{string.Join(',', keys)}}}").Read();
}
