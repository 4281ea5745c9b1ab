using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// Control variates: every draw's surprise, weighted by the state just before it (Henderson and Glynn 2002, with the
/// function fitted from the run). The weight 1 gives the textbook controls, such as the sum of the service times.
/// </summary>
internal sealed class ControlEstimator : IEstimator
{
    private const long PilotCustomers = 1 << 14;
    private const int MostClasses = 8;

    public string Name => "control";

    public Stage Stage => Stage.Controls;

    public Features ValidFor => FeatureSets.AnySystem | Features.OtherMethods;

    public string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Stations.Count > CalendarControls.MostStations
            ? $"it takes at most {CalendarControls.MostStations} stations"
        : !ReferenceEquals(plan.Model.Stations, context.Scenario.Policies[context.Policy].Model.Stations)
            ? "the paths are another policy's"
        : null;

    public Plan Apply(Plan plan, PlanningContext context)
    {
        double threshold = plan.Measure.Kind.TakesThreshold() ? plan.Measure.Argument : 0;
        if (plan.Measure.Kind.IsQuantile())
        {
            // The controls are fitted to the share above a guess at the quantile.
            threshold = context.Pilot(plan with { Controls = [] }, PilotCustomers)?.Value is > 0 and var guess
                ? guess
                : 0;
            var near = PlainProbes.For(plan.Model, plan.Measure, nearQuantile: threshold);
            plan = plan with { Plain = near, Response = near };
        }

        List<Probe> controls =
        [
            .. plan.Controls,
            plan.UsesCalendar ? new CalendarControls() : new RecursionControls(Threshold: null),
        ];
        if (!plan.UsesCalendar && threshold > 0 && !context.Features.HasAny(Features.InfiniteServers))
        {
            controls.Add(new RecursionControls(threshold));
        }

        for (
            int index = 0;
            context.Features.HasAny(Features.FiniteHorizon) && index < Math.Min(plan.Model.Classes.Count, MostClasses);
            index++
        )
        {
            if (
                plan.Model.Classes[index].Arrivals is PoissonArrivals poisson
                && (poisson.RateFactor is not null || poisson.Method != PoissonMethod.Inversion)
            )
            {
                controls.Add(new DayControls(index));
            }
        }

        return plan with
        {
            Controls = controls,
        };
    }
}
