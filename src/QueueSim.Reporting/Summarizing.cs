using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Summaries;
using QueueSim.Scenarios;
using QueueSim.Simulation;
using QueueSim.Studies.Comparison;
using QueueSim.Studies.EstimatorTrials;
using QueueSim.Studies.Fitting;
using QueueSim.Studies.Rosters;
using QueueSim.Studies.Sensitivity;
using QueueSim.Studies.Staffing;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting;

/// <summary>Gives each answer its <see cref="Summary"/>. Pass the scenario and the goal that it came from.</summary>
public static class Summarizing
{
    /// <summary>What <c>queuesim run</c> gives.</summary>
    public static Summary Summarize(this RunResult result, Scenario scenario) =>
        new(new RunSummary(result, scenario.Start));

    /// <summary>What <c>queuesim compare</c> gives.</summary>
    public static Summary Summarize(this ComparisonResult comparison, Scenario scenario) =>
        new(new ComparisonSummary(comparison.Result, comparison.Verdict, scenario.Start));

    /// <summary>What <c>queuesim sensitivity</c> gives.</summary>
    public static Summary Summarize(this SensitivityResult found, Scenario scenario) =>
        new(new SensitivitySummary(found, scenario.Start));

    /// <summary>What <c>queuesim sweep</c> and <c>merge</c> give.</summary>
    public static Summary Summarize(this SweepResult sweep) => new(new SweepSummary(sweep));

    /// <summary>What <c>queuesim fit</c> gives: its explanation, its check against the log, and the scenario.</summary>
    public static Summary Summarize(this FitResult fit) => new(new FitSummary(fit));

    /// <summary>What <c>queuesim estimators</c> gives.</summary>
    public static Summary Summarize(this EstimatorTable table) => new(new EstimatorSummary(table));

    /// <summary>What <c>queuesim trace</c> gives for a replication of a model: one table, and no files.</summary>
    public static Summary Summarize(this IEnumerable<TraceRow> trace, QueueModel model) =>
        new(new TraceSummary(trace, model));

    /// <summary>What <c>queuesim staff</c> gives. Its staffed.json is the document with the plan's servers.</summary>
    public static Summary Summarize(
        this StaffingPlan plan,
        ScenarioDocument document,
        Scenario scenario,
        StaffingGoal goal
    ) => new(new StaffingSummary(plan, document, scenario, goal));

    /// <summary>What <c>queuesim roster</c> gives. Its report shows any command that repeats it.</summary>
    public static Summary Summarize(
        this RosterPlan plan,
        ScenarioDocument document,
        Scenario scenario,
        StaffingGoal goal,
        string? command = null
    ) => new(new RosterSummary(plan, document, scenario, goal, command));
}
