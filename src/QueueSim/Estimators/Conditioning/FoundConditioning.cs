using MathNet.Numerics;
using QueueSim.Estimation.Planning;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;
using static QueueSim.Model.MeasureKind;

namespace QueueSim.Estimators.Conditioning;

/// <summary>
/// A customer's wait or sojourn, given how many it finds inside (Ross, Simulation, 9.3). With exponential service the
/// wait is then a sum of exponentials. With one server and any law, its mean follows from that number and the age of
/// the service under way.
/// </summary>
internal sealed class FoundConditioning : ConditioningEstimator
{
    public override Features ValidFor =>
        Features.FiniteHorizon
        | FeatureSets.AnyArrivals
        | Features.SeveralServers
        | Features.Capacity
        | Features.Balking
        | Features.OtherMethods;

    public override bool Concerns(Measure measure) =>
        measure.Kind
            is MeanWait
                or MeanSojourn
                or TotalWait
                or TotalSojourn
                or WaitExceeds
                or SojournExceeds
                or ServiceLevel;

    public override string? WhyNot(Plan plan, PlanningContext context)
    {
        var (kind, isAlone) = (plan.Measure.Kind, !context.Features.HasAny(Features.SeveralServers));
        return !plan.UsesCalendar ? NeedsCalendar
            : plan.Model.Horizon is UntilClose { AtClose: CloseRule.Stop } ? "those inside at the close are sent away"
            : !Markov.IsExponential(plan.Model.Stations[0].ByClass[0].Service) && (kind.TakesThreshold() || !isAlone)
                ? "it needs exponential service, or a mean and one server"
            : kind == SojournExceeds && !isAlone ? "the sojourn's tail needs one server"
            : null;
    }

    public override Plan Apply(Plan plan, PlanningContext context) =>
        plan with
        {
            Response = new GivenFound(plan.Measure.Kind, plan.Measure.Argument),
        };

    private sealed record GivenFound(MeasureKind Kind, double Threshold) : Probe
    {
        public override Observer CreateObserver(QueueModel model) => new Reader(model, Kind, Threshold);
    }

    private sealed class Reader(QueueModel model, MeasureKind kind, double threshold) : Observer(2)
    {
        private readonly Distribution service = model.Stations[0].ByClass[0].Service.Distribution;
        private readonly bool isExponential = Markov.IsExponential(model.Stations[0].ByClass[0].Service);
        private readonly int servers = model.Stations[0].Servers.Counts[0];
        private readonly double close = model.Horizon.Close;
        private readonly List<double> byFound = [];
        private int inside;
        private double? startedAt;

        public override bool ReadsVisits => false;

        public override bool ReadsChanges => true;

        public override void Begin(PathGroup paths) => (inside, startedAt) = (0, null);

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                bool joined = (change.Kind & ChangeKinds.Joined) != 0;
                if (
                    (change.Kind & ChangeKinds.FromOutside) != 0
                    && change.Time + paths.Tolerance < close
                    && (joined || kind == ServiceLevel)
                )
                {
                    Add(0, 0, joined ? Expected(change.Time, paths.Tolerance) : 0);
                    Add(1, 0, kind.IsTotal() ? 0 : 1);
                }

                inside += change.Step(ChangeKinds.Joined, ChangeKinds.Left);
                startedAt = change.Step(ChangeKinds.Started, ChangeKinds.Stopped) switch
                {
                    > 0 => change.Time,
                    < 0 => null,
                    _ => startedAt,
                };
            }
        }

        public override void Finish(PathGroup paths) => Add(1, 0, kind.IsTotal() ? 1 : 0);

        private double Expected(double now, double tolerance)
        {
            while (byFound.Count <= inside)
            {
                byFound.Add(GivenFresh(byFound.Count));
            }

            if (isExponential || startedAt is not { } start)
            {
                return byFound[inside];
            }

            double lasting = service.Survival(now - start + tolerance),
                residual = lasting > 0 ? service.ExpectedExcess(now - start) / lasting : 0;
            return byFound[inside] - service.Mean + residual;
        }

        /// <summary>The term of one who finds so many, if no service under way has aged.</summary>
        private double GivenFresh(int found)
        {
            int ahead = Math.Max(found - servers + 1, 0),
                stages = ahead + (kind == SojournExceeds ? 1 : 0);
            if (!kind.TakesThreshold())
            {
                return ahead * service.Mean / servers + (kind is MeanSojourn or TotalSojourn ? service.Mean : 0);
            }

            double exceeds =
                stages == 0 ? 0
                : threshold <= 0 ? 1
                : SpecialFunctions.GammaUpperRegularized(stages, threshold * servers / service.Mean);
            return kind == ServiceLevel ? 1 - exceeds : exceeds;
        }
    }
}
