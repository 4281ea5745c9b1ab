using QueueSim.Estimation.Planning;
using QueueSim.Estimators.Controls;
using QueueSim.Estimators.RareEvents;
using QueueSim.Model;
using QueueSim.Simulation.Recursions;
using QueueSim.Theory;

namespace QueueSim.Estimators;

/// <summary>
/// Chooses the estimators for each measure, by rules and pilots and never by the clock, so that results repeat.
/// </summary>
internal sealed class AutoEstimator : IEstimator
{
    // At a coarser precision than this, either engine is done about as soon as the pilots would be.
    private const double FinePrecision = 0.002;
    private const long PilotCustomers = 1 << 17;

    // What a customer costs on the calendar, over what it costs in a recursion, both with their controls.
    private const double CalendarCost = 15;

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

        var chosen = ByRules(plan, context, preferRecursion: true);
        bool isWorthPilots =
            context.Scenario is { Policies.Count: 1, Run: { Precision: < FinePrecision, HasFixedSize: false } };
        if (
            isWorthPilots
            && !chosen.UsesCalendar
            && chosen.Controls.Count > 0
            && CalendarControls.HasClocks(plan.Model)
        )
        {
            // The calendar is slower, but in a Markovian model its controls may leave far less noise.
            var other = ByRules(plan, context, preferRecursion: false);
            return
                context.Pilot(other, PilotCustomers)?.VarianceRatio
                > CalendarCost * context.Pilot(chosen, PilotCustomers)?.VarianceRatio
                ? other
                : chosen;
        }

        return chosen;
    }

    private static Plan ByRules(Plan plan, PlanningContext context, bool preferRecursion)
    {
        Plan With(string estimator, bool when = true) => (when ? context.TryApply(estimator, plan) : null) ?? plan;

        bool isRandom = !Certainty.NothingIsRandom(plan.Model);
        plan = With("lindley", preferRecursion && isRandom && LindleyEngine.IsFasterFor(plan.Model));
        if (isRandom && Certainty.Of(plan.Model, plan.Measure) is null)
        {
            plan = With(
                "stratified",
                plan.Model.Classes.Any(customers => customers.Arrivals is PoissonArrivals { RateFactor.IsRandom: true })
            );

            // These two conditionings cost next to nothing, and take away what no control can. Where the line
            // drains, controls do better alone: they explain the services that conditioning would hide from them.
            plan = With(
                "conditioning",
                (plan.Measure.Kind, plan.Model.Horizon)
                    is
                        (MeasureKind.Arrivals, _)
                        or
                        (MeasureKind.Overtime, UntilClose { AtClose: CloseRule.Continue })
            );
            plan = With("control");
        }

        return With("raw", plan.Name.Length == 0);
    }
}
