using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Sweeps;

/// <summary>Runs a scenario over a grid of values.</summary>
public static class Sweeping
{
    /// <summary>
    /// Runs every combination of some keys' values. A point that cannot be run has an error in place of a result. After
    /// a cancellation, it gives the points that were begun.
    /// </summary>
    /// <param name="simulator">Runs the points.</param>
    /// <param name="document">The scenario.</param>
    /// <param name="vary">For each key, PATH=VALUES: servers=2,3,5 or arrivals.rate=0.5..0.9:0.1.</param>
    /// <param name="options">Threads, cancellation, and progress, told at the start and as each point ends.</param>
    /// <exception cref="InputException">The values cannot be read, or give too many points.</exception>
    public static SweepResult Sweep(
        this Simulator simulator,
        ScenarioDocument document,
        IReadOnlyList<string> vary,
        RunOptions? options = null
    )
    {
        var grid = new SweepGrid([.. vary.Select(SweepAxis.Parse)]);
        return new Sweep(simulator, document, grid).Run([.. Enumerable.Range(0, grid.Count)], [], options ?? new());
    }
}
