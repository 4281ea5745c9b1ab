using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// By Wald's equation the expected count of renewals is (close + overshoot) / mean gap − 1, and the overshoot is taken
/// as its expectation given the time since the last arrival (Ross, Simulation, 9.3).
/// </summary>
internal sealed class RenewalConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon
        | Features.Renewal
        | Features.Initial
        | FeatureSets.AnyOrder
        | (FeatureSets.AnyStations & ~Features.Classes)
        | Features.OtherMethods;

    public override bool Concerns(Measure measure) => measure.Kind == MeasureKind.Arrivals;

    public override string? WhyNot(Plan plan, PlanningContext context) =>
        plan.Model
            is not { Horizon: UntilClose, Classes: [{ Arrivals: RenewalArrivals { Gap.Distribution.TailIndex: > 3 } }] }
        || plan.Measure.Station is not null
            ? "it needs renewal arrivals up to a time, with gaps that have a third moment"
            : null;

    public override Plan Apply(Plan plan, PlanningContext context) => plan with { Response = new GivenAge() };

    private sealed record GivenAge : Probe
    {
        public override Observer CreateObserver(QueueModel model) =>
            new Reader(
                ((RenewalArrivals)model.Classes[0].Arrivals!).Gap.Distribution,
                ((UntilClose)model.Horizon).Time,
                model.Initial
            );
    }

    private sealed class Reader(Distribution gap, double close, int initial) : Observer(2)
    {
        private readonly double[] lastArrival = new double[Lanes];

        public override void Begin(PathGroup paths) => Array.Clear(lastArrival);

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                ref double last = ref lastArrival[i & (paths.Count - 1)];
                last = visits.OutcomeOf(i) == Outcome.None ? last : double.MaxNative(last, visits.Arrivals[i]);
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                double age = close - lastArrival[path],
                    lasting = gap.Survival(age - paths.Tolerance);
                Add(0, path, initial + (close + (lasting > 0 ? gap.ExpectedExcess(age) / lasting : 0)) / gap.Mean - 1);
                Add(1, path, 1);
            }
        }
    }
}
