using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sensitivity;

/// <summary>Finds how a scenario's measures move with its numbers.</summary>
public static class SensitivityAnalysis
{
    /// <summary>The slope of each measure of each policy in each of some numbers, with its interval.</summary>
    /// <param name="simulator">Runs the scenario.</param>
    /// <param name="document">The scenario.</param>
    /// <param name="by">The numbers' keys, such as arrivals.rate; by default every rate and mean.</param>
    /// <param name="options">Threads, cancellation and progress.</param>
    /// <exception cref="InputException">The scenario cannot be run, or a key leads to no number.</exception>
    public static SensitivityResult Sensitivity(
        this Simulator simulator,
        ScenarioDocument document,
        IReadOnlyList<string>? by = null,
        RunOptions? options = null
    ) =>
        new SensitivityStudy(
            simulator,
            document,
            new(simulator.DisciplineNames, simulator.DispatchNames),
            options ?? new()
        ).Run(by ?? []);
}
