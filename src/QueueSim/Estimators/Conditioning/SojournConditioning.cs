using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimators.Conditioning;

/// <summary>A customer's sojourn given its wait, wherever the wait does not depend on its own service time.</summary>
internal sealed class SojournConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon
        | FeatureSets.AnyArrivals
        | Features.SeveralServers
        | Features.InfiniteServers
        | Features.Capacity
        | Features.Balking
        | Features.Patience
        | Features.WrapUp
        | Features.BlindOrder
        | Features.Dispatch
        | Features.OtherMethods;

    public override bool Concerns(Measure measure) => measure.Kind is MeanSojourn or TotalSojourn or SojournExceeds;

    public override string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Horizon is UntilClose { AtClose: CloseRule.Stop } ? "those inside at the close are sent away" : null;

    public override Plan Apply(Plan plan, PlanningContext context) =>
        plan with
        {
            Response = new GivenWait(plan.Measure.Kind, plan.Measure.Argument),
        };

    private sealed record GivenWait(MeasureKind Kind, double Threshold) : Probe
    {
        public override Observer CreateObserver(QueueModel model) =>
            new Reader(model.Stations[0].ByClass[0].Service.Distribution, Kind, Threshold);
    }

    private sealed class Reader(Distribution service, MeasureKind kind, double threshold) : Observer(2)
    {
        private readonly double meanService = service.Mean;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                if (visits.OutcomeOf(i) > Outcome.Lost)
                {
                    bool isServed = visits.OutcomeOf(i) == Outcome.Served;
                    double wait = visits.Waits[i],
                        left = threshold + paths.Tolerance - wait;
                    Add(
                        0,
                        i,
                        kind != SojournExceeds ? wait + (isServed ? meanService : 0)
                            : left < 0 ? 1
                            : isServed ? service.Survival(left)
                            : 0
                    );
                    Add(1, i, kind.IsTotal() ? 0 : 1);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; kind.IsTotal() && path < paths.Count; path++)
            {
                Add(1, path, 1);
            }
        }
    }
}
