using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// Once the doors close, one server needs on average a mean service for each who waits, and the mean of what is left of
/// the present service given its age (Ross, Introduction to Probability Models, exercise 11.34).
/// </summary>
internal sealed class DrainConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon
        | Features.Renewal
        | Features.VaryingRate
        | Features.RateFactor
        | Features.Trace
        | Features.MarkovModulated
        | Features.Batches
        | Features.Initial
        | Features.Capacity
        | Features.Balking
        | Features.BlindOrder
        | Features.OtherMethods;

    public override bool Concerns(Measure measure) => measure.Kind == MeasureKind.Overtime;

    public override string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Horizon is not UntilClose { AtClose: CloseRule.Drain }
            ? "it needs a line that drains after the close"
        : plan.Measure is not { Class: null, Station: null } ? "it needs a measure that is not narrowed"
        : null;

    public override Plan Apply(Plan plan, PlanningContext context) => plan with { Response = new GivenLine() };

    private sealed record GivenLine : Probe
    {
        public override Observer CreateObserver(QueueModel model) =>
            new Reader(model.Horizon.Close, model.Stations[0].ByClass[0].Service.Distribution);
    }

    private sealed class Reader(double close, Distribution service) : Observer(2)
    {
        private readonly double mean = service.Mean;

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            double closed = close + paths.Tolerance;
            for (int i = 0; i < visits.Count; i++)
            {
                if (visits.OutcomeOf(i) == Outcome.Served && visits.Arrivals[i] + visits.Sojourns[i] > closed)
                {
                    double age = closed - visits.Arrivals[i] - visits.Waits[i];
                    Add(0, i, age < 0 ? mean : MeanRest(age) + paths.Tolerance);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                Add(1, path, 1);
            }
        }

        private double MeanRest(double age) =>
            service.Survival(age) is > 0 and var lasting ? service.ExpectedExcess(age) / lasting : 0;
    }
}
