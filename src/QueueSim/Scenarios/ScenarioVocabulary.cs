namespace QueueSim.Scenarios;

/// <summary>The names that a scenario may use for rules, of which a program can register more.</summary>
/// <param name="Disciplines">The names of the orders of service.</param>
/// <param name="DispatchRules">The names of the dispatch rules, "shared" among them.</param>
public sealed record ScenarioVocabulary(IReadOnlyList<string> Disciplines, IReadOnlyList<string> DispatchRules)
{
    /// <summary>The built-in names.</summary>
    public static ScenarioVocabulary Default { get; } =
        new(
            ["fifo", "lifo", "random", "sjf", "ljf", "priority", "srpt", "preemptivePriority", "ps", "roundRobin"],
            ["shared", "random", "roundRobin", "shortestQueue", "powerOfTwo", "leastWork"]
        );
}
