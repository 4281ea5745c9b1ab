using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Reweighting;

/// <summary>
/// Another probe's sum and count, each times the likelihood ratio of the replication; then that ratio and its square.
/// </summary>
internal sealed record WeightedProbe(Probe Plain, IReadOnlyList<LawChange> Changes) : Probe
{
    public override Observer CreateObserver(QueueModel model) =>
        new Weigher(Plain.CreateObserver(model), Changes, model);

    public override double? EffectiveSampleSize(ReadOnlySpan<double> sums) =>
        sums[3] > 0 ? sums[2] * sums[2] / sums[3] : 0;

    private sealed class Weigher(Observer plain, IReadOnlyList<LawChange> changes, QueueModel model) : Observer(4)
    {
        private readonly Dictionary<(ChangeKinds, int Class, int Station), LawChange> byDraw = changes
            .Where(change => change.Purpose != Purpose.RateFactor)
            .ToDictionary(change => (KindOf(change.Purpose), change.Class, change.Station));

        private readonly double close = model.Horizon is UntilClose { AtClose: not CloseRule.Continue } until
            ? until.Time
            : double.PositiveInfinity;
        private readonly long lastCustomer = (model.Horizon as FirstCustomers)?.Count ?? long.MaxValue;
        private double logRatio;
        private long arrived;

        public override int? Station => plain.Station;

        public override bool ReadsVisits => plain.ReadsVisits;

        public override bool ReadsChanges => true;

        public override void Begin(PathGroup paths)
        {
            (logRatio, arrived) = (0, 0);
            plain.Begin(paths);
        }

        public override void Read(VisitBlock visits, PathGroup paths) => plain.Read(visits, paths);

        public override void Read(ReadOnlySpan<Change> changes, PathGroup paths)
        {
            foreach (ref readonly var change in changes)
            {
                arrived += (change.Kind & ChangeKinds.FromOutside) != 0 ? 1 : 0;
                var kind = (change.Kind & ChangeKinds.Joined) != 0 ? ChangeKinds.Joined : change.Kind;

                // Draws that cannot matter would only add noise: those for arrivals after the last, and by how much a
                // gap passes the close.
                if (
                    byDraw.TryGetValue((kind, change.Class, change.Station), out var law)
                    && !(arrived == lastCustomer && (kind is ChangeKinds.GapDrawn or ChangeKinds.BatchDrawn))
                )
                {
                    double value = change.Amount * law.Scale,
                        left = close - change.Time;
                    logRatio +=
                        kind == ChangeKinds.GapDrawn && value > left && !law.Simulated.Distribution.IsDiscrete
                            ? law.LogRatioAbove(left)
                            : law.LogRatio(value);
                }
            }

            if (plain.ReadsChanges)
            {
                plain.Read(changes, paths);
            }
        }

        public override void Finish(PathGroup paths)
        {
            plain.Finish(paths);
            double weight = Math.Exp(
                logRatio
                    + changes
                        .Where(change => change.Purpose == Purpose.RateFactor)
                        .Sum(change => change.LogRatio(paths[0].RateFactors[change.Class]))
            );
            for (int entry = 0; entry < 2 * Lanes; entry++)
            {
                Add(entry / Lanes, entry, weight * plain.Sums[entry]);
            }

            Add(2, 0, weight);
            Add(3, 0, weight * weight);
            Array.Clear(plain.Sums);
        }

        private static ChangeKinds KindOf(Purpose purpose) =>
            purpose switch
            {
                Purpose.Service => ChangeKinds.Joined,
                Purpose.Patience => ChangeKinds.PatienceDrawn,
                Purpose.WrapUp => ChangeKinds.WrapUpDrawn,
                Purpose.Batch => ChangeKinds.BatchDrawn,
                _ => ChangeKinds.GapDrawn,
            };
    }
}
