using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.EstimatorTrials;

/// <summary>Finds what each estimator gains on a scenario.</summary>
public static class EstimatorComparison
{
    /// <summary>Runs every estimator at the same size. After a cancellation, it gives the trials so far.</summary>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public static EstimatorTable CompareEstimators(
        this Simulator simulator,
        Scenario scenario,
        RunOptions? options = null
    ) => new EstimatorStudy(simulator, scenario, options ?? new()).Run();
}
