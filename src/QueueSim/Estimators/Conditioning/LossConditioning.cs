using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// Counts the lost by their expectation given the path: the integral of the Poisson rate times the chance of not
/// getting in (Ross, Simulation, 9.3).
/// </summary>
internal sealed class LossConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon
        | Features.VaryingRate
        | Features.RateFactor
        | Features.Initial
        | Features.SeveralServers
        | Features.InfiniteServers
        | Features.Shifts
        | Features.Capacity
        | Features.Balking
        | Features.Patience
        | Features.WrapUp
        | FeatureSets.AnyOrder
        | Features.Sequence
        | Features.Autocorrelation
        | Features.OtherMethods;

    public override bool Concerns(Measure measure) => measure.Kind is MeasureKind.Lost or MeasureKind.LossProbability;

    public override string? WhyNot(Plan plan, PlanningContext context) =>
        !plan.UsesCalendar ? NeedsCalendar
        : plan.Model.Classes[0].Arrivals is not PoissonArrivals || plan.Model.Horizon is not (SteadyState or UntilClose)
            ? "it needs Poisson arrivals, in the steady state or up to a time"
        : plan.Model.Stations[0].WaitingRoom is not null
        && context.Features.HasAny(Features.Shifts | Features.WrapUp | Features.Dispatch)
            ? "it needs a fixed capacity"
        : null;

    public override Plan Apply(Plan plan, PlanningContext context) =>
        plan with
        {
            Response = new ExpectedLost(plan.Measure.Kind == MeasureKind.LossProbability),
        };

    private sealed record ExpectedLost(bool AsShare) : Probe
    {
        public override Observer CreateObserver(QueueModel model) => new Reader(model, model.Stations[0], AsShare);
    }

    private sealed class Reader(QueueModel model, Station station, bool asShare) : Observer(2)
    {
        private readonly PoissonArrivals arrivals = (PoissonArrivals)model.Classes[0].Arrivals!;
        private readonly long capacity = station.Capacity
            ?? (long?)station.WaitingRoom + station.Servers.Counts[0]
            ?? long.MaxValue;
        private readonly double close = model.Horizon.Close;
        private double expectedSoFar;
        private int inside;

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public override void Begin(PathGroup paths) => (expectedSoFar, inside) = (0, 0);

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                if (change.Step(ChangeKinds.Joined, ChangeKinds.Left) is not 0 and int step)
                {
                    AdvanceTo(change.Time, paths);
                    inside += step;
                }

                // The initial customers count as they are.
                if (change.Time == 0 && (change.Kind & ChangeKinds.FromOutside) != 0)
                {
                    Add(0, 0, change.Step(ChangeKinds.Lost, ChangeKinds.None));
                    Add(1, 0, asShare ? 1 : 0);
                }
            }
        }

        public override void Finish(PathGroup paths)
        {
            AdvanceTo(paths[0].To, paths);
            Add(1, 0, asShare ? 0 : 1);
        }

        private void AdvanceTo(double time, PathGroup paths)
        {
            double total = arrivals.Rate.Integral(Math.Min(time, close)),
                expected = (total - expectedSoFar) * paths[0].RateFactors[0];
            double chance =
                inside >= capacity ? 1
                : station.Balking.Count > 0 ? station.Balking[Math.Min(inside, station.Balking.Count - 1)]
                : 0;
            Add(0, 0, chance * expected);
            Add(1, 0, asShare ? expected : 0);
            expectedSoFar = total;
        }
    }
}
