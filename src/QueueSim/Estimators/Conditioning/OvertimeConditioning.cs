using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// While Poisson arrivals go on, one server needs w / (1 − load) on average to clear the work w that it has at the
/// close (Ross, Simulation, 9.3).
/// </summary>
internal sealed class OvertimeConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon | Features.Batches | Features.Initial | Features.OtherMethods;

    public override bool Concerns(Measure measure) => measure.Kind == MeasureKind.Overtime;

    public override string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model.Horizon is not UntilClose { AtClose: CloseRule.Continue }
            ? "it needs arrivals that continue after the close"
        : plan.Measure is not { Class: null, Station: null } ? "it needs a measure that is not narrowed"
        : null;

    public override Plan Apply(Plan plan, PlanningContext context) => plan with { Response = new GivenWork() };

    private sealed record GivenWork : Probe
    {
        public override Observer CreateObserver(QueueModel model) =>
            new Reader(((UntilClose)model.Horizon).Time, Traffic.Of(model).Load(0));
    }

    private sealed class Reader(double close, double load) : Observer(2)
    {
        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                if (visits.OutcomeOf(i) != Outcome.None)
                {
                    Add(
                        0,
                        i,
                        Math.Clamp(visits.Arrivals[i] + visits.Sojourns[i] - close, 0, visits.Services[i]) / (1 - load)
                    );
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
    }
}
