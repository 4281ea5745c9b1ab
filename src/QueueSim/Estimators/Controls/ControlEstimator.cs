using QueueSim.Estimation.Planning;
using QueueSim.Estimators.Controls.Clocks;
using QueueSim.Estimators.Controls.Prices;
using QueueSim.Estimators.Controls.States;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// Control variates: every draw's surprise, weighted by the state just before it (Henderson and Glynn 2002, with the
/// function fitted from the run). The weight 1 gives the textbook controls, such as the sum of the service times.
/// </summary>
internal sealed class ControlEstimator : IEstimator
{
    private const long PilotCustomers = 1 << 14;
    private const int MostClasses = 8;
    private const int MostEdges = 8;

    // Up to this many customers, weights that fade along the day are as good as any that follow the clock.
    private const double ShortDay = 100;

    public string Name => "control";

    public Stage Stage => Stage.Controls;

    public Features ValidFor => FeatureSets.AnyUseOfUniforms | Features.OtherMethods;

    /// <summary>
    /// On the calendar, clocks cost less and gain more, unless their weights would have to follow the time.
    /// </summary>
    public static bool UsesClocks(QueueModel model) =>
        (
            model.Horizon is SteadyState
                ? Traffic.Of(model).Period is null
                : Traffic.Of(model).ExpectedCustomers <= ShortDay
        ) && ClockControls.Suit(model);

    public string? WhyNot(Plan plan, PlanningContext context) =>
        !ReferenceEquals(plan.Model.Stations, context.Scenario.Policies[context.Policy].Model.Stations)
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
            var near = plan.PlainFor(nearQuantile: threshold);
            plan = plan with { Plain = near, Response = near };
        }

        List<Probe> controls = [.. plan.Controls];
        controls.AddRange(
            plan.UsesCalendar ? ForCalendar(plan.Model, context.Scenario) : ForRecursion(plan, context, threshold)
        );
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

    private static Windows? WindowsOf(QueueModel model, Scenario scenario) =>
        scenario.Window is { } width ? Windows.Of(model, width) : null;

    /// <summary>All measures get the same list, and so share one regression.</summary>
    private static List<Probe> ForCalendar(QueueModel model, Scenario scenario)
    {
        if (UsesClocks(model))
        {
            return [new ClockControls()];
        }

        var edges = scenario
            .Measures.Where(measure => measure.Pool is null)
            .Select(measure => new RowEdges(
                Narrowing.Of(model, measure),
                OfWaits: measure.Kind
                    is not (
                        MeasureKind.MeanSojourn
                        or MeasureKind.TotalSojourn
                        or MeasureKind.MeanInSystem
                        or MeasureKind.SojournExceeds
                        or MeasureKind.SojournQuantile
                    )
            ));
        return [new StateControls(WindowsOf(model, scenario)), .. edges.Distinct().Take(MostEdges)];
    }

    private static List<Probe> ForRecursion(Plan plan, PlanningContext context, double threshold)
    {
        var (model, scenario) = (plan.Model, context.Scenario);
        List<Probe> controls = [];
        if (PricedControls.Suit(model, scenario.Policies.Count))
        {
            // Measures with no threshold of their own share the first one's prices.
            var first = scenario.Measures.FirstOrDefault(measure => measure.Kind.TakesThreshold());
            double late =
                plan.Measure.Kind is MeasureKind.SojournExceeds or MeasureKind.SojournQuantile
                    ? Math.Max(threshold - model.Stations[0].ByClass[0].Service.Distribution.Mean, 0)
                : plan.Measure.Kind.TakesArgument() ? threshold
                : first?.Argument ?? 0;
            controls.Add(new PricedControls(late, WindowsOf(model, scenario), scenario.Policies.Count));
            if (
                model.Horizon is UntilClose
                && OwnSurprises.HasPoissonGaps(model)
                && model.Stations[0].Servers.Most > 1
                && Traffic.Of(model).ExpectedCustomers > ShortDay
            )
            {
                return controls;
            }
        }

        controls.Add(new RecursionControls(Threshold: null));
        if (threshold > 0 && !context.Features.HasAny(Features.InfiniteServers))
        {
            controls.Add(new RecursionControls(threshold));
        }

        return controls;
    }
}
