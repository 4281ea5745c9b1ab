using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Simulation.Recursions;

namespace QueueSim.Estimators;

/// <summary>The event calendar and plain averages: the plan as it starts.</summary>
internal sealed class RawEstimator : IEstimator
{
    public string Name => "raw";

    public Stage Stage => Stage.Engine;

    public Features ValidFor => ~Features.None;

    public string? WhyNot(Plan plan, PlanningContext context) => null;

    public Plan Apply(Plan plan, PlanningContext context) => plan;
}

/// <summary>The same paths from a recursion, eight at a time.</summary>
internal sealed class LindleyEstimator(LindleyEngine engine) : IEstimator
{
    public string Name => "lindley";

    public Stage Stage => Stage.Engine;

    public Features ValidFor => LindleyEngine.ValidFor;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        LindleyEngine.WhyNot(plan.Model)
        ?? (
            Apply(plan, context).Plain.CreateObserver(plan.Model).ReadsChanges
                ? "the measure follows the servers through time, which only the calendar does"
                : null
        );

    public Plan Apply(Plan plan, PlanningContext context)
    {
        plan = plan with { Engine = engine };
        return plan with { Plain = plan.PlainFor(), Response = plan.PlainFor() };
    }
}
