using QueueSim.Estimation.Planning;
using QueueSim.Estimators.RareEvents;
using QueueSim.Model;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;

namespace QueueSim.Estimators;

/// <summary>Chooses the estimators for each measure, by rules and pilots and never by the clock, so that results repeat.</summary>
internal sealed class AutoEstimator : IEstimator
{
    public string Name => "auto";

    public Stage Stage => Stage.Whole;

    public Features ValidFor => ~Features.None;

    public string? WhyNot(Plan plan, PlanningContext context) => null;

    public Plan Apply(Plan plan, PlanningContext context)
    {
        if (RareSwitch.TryPlan(plan, context) is { } rare)
        {
            return rare;
        }

        Plan With(string estimator, bool when = true) => (when ? context.TryApply(estimator, plan) : null) ?? plan;

        bool isRandom = !Certainty.NothingIsRandom(plan.Model);
        plan = With("lindley", isRandom && LindleyEngine.IsFasterFor(plan.Model));
        if (isRandom && Certainty.Of(plan.Model, plan.Measure) is null)
        {
            plan = With("stratified", plan.Model.Classes.Any(customers => customers.Arrivals is PoissonArrivals { RateFactor.IsRandom: true }));

            // These two conditionings cost next to nothing, and take away what no control can.
            plan = With("conditioning", plan.Measure.Kind is MeasureKind.Overtime or MeasureKind.Arrivals);
            plan = With("control");
        }

        return With("raw", plan.Name.Length == 0);
    }
}
