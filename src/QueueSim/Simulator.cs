using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Simulation;

namespace QueueSim;

/// <summary>Runs scenarios. Safe to share between threads.</summary>
public sealed class Simulator
{
    /// <summary>The names of the estimators, "auto" and "raw" among them.</summary>
    public IReadOnlyList<string> EstimatorNames { get; } = ["raw"];

    /// <summary>The names of the orders of service.</summary>
    public IReadOnlyList<string> DisciplineNames { get; } = ["fifo"];

    /// <summary>The names of the dispatch rules, "shared" among them.</summary>
    public IReadOnlyList<string> DispatchNames { get; } = ["shared"];

    /// <summary>Checks a scenario without running it, and gives its warnings.</summary>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public IReadOnlyList<Warning> Validate(Scenario scenario) => throw new NotSupportedException(EstimatorNames[0]);

    /// <summary>Estimates the measures of every policy, and their differences from the first.</summary>
    /// <exception cref="InputException">The scenario cannot be run, or an estimator that it names does not apply.</exception>
    public RunResult Run(Scenario scenario, RunOptions? options = null) => throw new NotSupportedException(EstimatorNames[0]);

    /// <summary>One replication of a policy, a row for each visit, by customer. A steady state gives its first run.customers, or 1,000.</summary>
    /// <exception cref="InputException">The scenario cannot be run.</exception>
    public IReadOnlyList<TraceRow> Trace(Scenario scenario, int policy = 0, long replication = 0) => throw new NotSupportedException(EstimatorNames[0]);
}
