using QueueSim.Estimation.Planning;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Theory;

namespace QueueSim.Estimators.Reweighting;

/// <summary>
/// Simulates the first policy alone, and estimates each of the others by weighting its replications with their
/// likelihood ratios.
/// </summary>
internal sealed class ReweightingEstimator : IEstimator
{
    /// <summary>
    /// If it takes more replications than this to make one effective one, a run sees too few of the large weights to
    /// know its own error.
    /// </summary>
    private const double MostDilution = 1e4;

    public string Name => "reweighting";

    public Stage Stage => Stage.Whole;

    public Features ValidFor =>
        (FeatureSets.AnySystem | Features.Autocorrelation | Features.OtherMethods) & ~Features.StationaryStart;

    public string? WhyNot(Plan plan, PlanningContext context)
    {
        var simulated = context.Scenario.Policies[0].Model;
        var difference = new ModelDifference(simulated, plan.Model);
        return context.Scenario.Policies.Count == 1 ? "it needs a second policy to estimate from the first"
            : plan.Model.Horizon is SteadyState
                ? "it needs a finite horizon, since the likelihood ratio of an endless path tends to zero"
            : plan.Measure.Kind.IsQuantile() || plan.Measure.Kind.IsDeviation()
                ? "it weights sums and shares, not quantiles or standard deviations"
            : context.Scenario.Window is not null ? "it gives no windows"
            : difference.Other is { } other
                ? $"a policy may differ from the first only in its laws, but this one differs in {other}"
            : difference
                .Changes.Select(change =>
                    change.Objection() is { } objection
                        ? $"the law of {ModelDifference.NameOf(change.Purpose)} {objection}"
                        : null
                )
                .FirstOrDefault(reason => reason is not null)
                ?? (
                    difference.Changes.Sum(change => Draws(simulated, change) * change.LogSecondMoment())
                    <= Math.Log(MostDilution)
                        ? null
                        : "the laws are too far from the first policy's for so many customers: "
                            + "fewer than one replication in 10,000 would be effective"
                );
    }

    public Plan Apply(Plan plan, PlanningContext context)
    {
        var simulated = context.Scenario.Policies[0].Model;
        return plan with
        {
            Model = simulated,
            Response = new WeightedProbe(plan.Response, new ModelDifference(simulated, plan.Model).Changes),
        };
    }

    /// <summary>Roughly how many values of a law one replication draws.</summary>
    private static double Draws(QueueModel model, LawChange change)
    {
        var (traffic, arrivals) = (Traffic.Of(model), model.Classes[change.Class].Arrivals);
        double customers =
            model.Classes.Count == 1 || arrivals is PopulationArrivals
                ? traffic.ExpectedCustomers
                : arrivals.ExpectedBefore(traffic.ExpectedDuration) + (change.Class == 0 ? model.Initial : 0);
        return change.Purpose switch
        {
            Purpose.RateFactor => 1,
            Purpose.Gap or Purpose.Batch or Purpose.Think => customers / arrivals!.MeanBatch(),
            _ => customers * traffic.Visits(change.Class, change.Station),
        };
    }
}
