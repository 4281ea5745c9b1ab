using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// What is known of a Poisson class's whole replication: its rate factor, that factor's square, its count of
/// arrivals before the close, and the factor's excess over some of its quantiles.
/// </summary>
internal sealed record DayControls(int Class) : Probe
{
    // Delays climb steeply on busy days, so most of the knots lie among those.
    private static readonly double[] Levels = [0.2, 0.4, 0.6, 0.75, 0.87, 0.95];

    public override Observer CreateObserver(QueueModel model) =>
        new Recorder(model, Class, (PoissonArrivals)model.Classes[Class].Arrivals!);

    private sealed class Recorder(QueueModel model, int customerClass, PoissonArrivals arrivals)
        : Observer(3 + Levels.Length)
    {
        private readonly LawSurprises factor = LawSurprises.Of(arrivals.RateFactor);

        private readonly (double Knot, double Mean)[] hinges = arrivals.RateFactor
            is { IsRandom: true, IsIndependent: true, Distribution: { TailIndex: > 2 } of }
            ? [.. Levels.Select(of.Quantile).Select(knot => (knot, of.ExpectedExcess(knot)))]
            : [];

        // Under inversion the gaps' surprises already hold the count's.
        private readonly double expected =
            model.Horizon is UntilClose close
            && arrivals is { Batch: null, Method: not PoissonMethod.Inversion }
            && !(arrivals.RateFactor?.Distribution.TailIndex <= 2)
                ? arrivals.Rate.Integral(close.Time)
                : 0;

        public override bool ReadsVisits => expected > 0;

        internal override bool IsOfWholePaths => true;

        internal override IEnumerable<int> ColumnsFor(int? window) => Enumerable.Range(0, Columns);

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            for (int i = 0; i < visits.Count; i++)
            {
                Add(
                    2,
                    i,
                    visits.OutcomeOf(i) != Outcome.None && visits.ClassOf(i) == customerClass && visits.Arrivals[i] > 0
                        ? 1
                        : 0
                );
            }
        }

        public override void Finish(PathGroup paths)
        {
            for (int path = 0; path < paths.Count; path++)
            {
                double drawn = paths[path].RateFactors[customerClass];
                Add(0, path, factor.HasPlain * (drawn - factor.Mean));
                Add(1, path, factor.HasSquare * (drawn * drawn - factor.MeanSquare));
                Add(2, path, -drawn * expected);
                for (int hinge = 0; hinge < hinges.Length; hinge++)
                {
                    Add(3 + hinge, path, Math.Max(drawn - hinges[hinge].Knot, 0) - hinges[hinge].Mean);
                }
            }
        }
    }
}
