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
    // A smaller run than this is done, on either engine, about as soon as the pilots would be.
    private const double FinePrecision = 0.004;
    private const double ManyCustomers = 1e7;
    private const long PilotCustomers = 1 << 18;
    private const int MostPoliciesToPilot = 8;

    // Nanoseconds for a customer with no controls, as measured. Only their ratios matter.
    private const double OnCalendar = 45;
    private const double InRecursion = 2;
    private const double WithAgents = 11;
    private const double ForAServer = 0.2;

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

        var quick = ByRules(plan, context, preferRecursion: true);
        if (quick.UsesCalendar || quick.Controls.Count == 0 || !ControlEstimator.UsesClocks(plan.Model))
        {
            return quick;
        }

        // The calendar is slower, but in a Markovian model its clocks may leave far less noise, above all in a mean.
        var exact = ByRules(plan, context, preferRecursion: false);
        var run = context.Scenario.Run;
        bool isLong = run.HasFixedSize
            ? (run.Customers ?? run.Replications * Traffic.Of(plan.Model).ExpectedCustomers) > ManyCustomers
            : run.Precision < FinePrecision;
        if (isLong && context.Scenario.Policies.Count <= MostPoliciesToPilot)
        {
            double? Efficiency(Plan each) => context.Pilot(each, PilotCustomers)?.VarianceRatio / CostOf(each);
            return Efficiency(exact) > Efficiency(quick) ? exact : quick;
        }

        return context.Features.HasAny(LindleyEngine.NeedsAgents) && !plan.Measure.Kind.TakesArgument() ? exact : quick;
    }

    private static double CostOf(Plan plan)
    {
        var servers = plan.Model.Stations[0].Servers;
        double engine = plan.UsesCalendar
            ? OnCalendar
            : (ModelFeatures.Of(plan.Model).HasAny(LindleyEngine.NeedsAgents) ? WithAgents : InRecursion)
                + ForAServer * servers.MostFinite;
        return engine * (1 + plan.Controls.Sum(control => control.CreateObserver(plan.Model).Cost));
    }

    private static Plan ByRules(Plan plan, PlanningContext context, bool preferRecursion)
    {
        Plan With(string estimator, bool when = true) => (when ? context.TryApply(estimator, plan) : null) ?? plan;

        bool isRandom = !Certainty.NothingIsRandom(plan.Model);
        plan = With("lindley", preferRecursion && isRandom && LindleyEngine.IsFasterFor(plan.Model));
        if (isRandom && Certainty.Of(plan.Model, plan.Measure) is null)
        {
            // Controls explain a rate factor better than strata do, and leave more units to fit on, if it has a
            // variance.
            plan = With(
                "stratified",
                plan.Model.Classes.Any(customers =>
                    customers.Arrivals is PoissonArrivals { RateFactor.Distribution.TailIndex: <= 2 }
                )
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
