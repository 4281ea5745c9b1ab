using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls;

/// <summary>
/// For a recursion: each customer's service and the gap after it, weighted by the work and the wait that it found.
/// </summary>
/// <param name="Threshold">
/// With one, the weights are those that matter for the share above it; with none, those for means.
/// </param>
internal sealed record RecursionControls(double? Threshold) : Probe
{
    private const int Work = 0;
    private const int Wait = 1;

    public override Observer CreateObserver(QueueModel model)
    {
        var station = model.Stations[0];
        var service = station.ByClass[0].Service.Distribution;
        double typical = service.TailIndex > 1 ? service.Mean : service.Quantile(0.5),
            servers = station.Servers.IsInfinite ? 0 : station.Servers.Counts[0];
        List<Weight> weights = Threshold is { } x ? ForTail(x, typical, servers) : ForMeans(typical, servers);
        var arrivals = model.Classes[0].Arrivals;
        return new Recorder(
            model,
            Weight.Faded(weights, Traffic.Of(model).ExpectedCustomers),
            arrivals?.Batch is null ? 6 : 9,
            LawSurprises.CapFor(model, typical * (servers + 1))
        );
    }

    private static List<Weight> ForMeans(double typical, double servers) =>
        servers switch
        {
            0 => [Weight.One],
            1 =>
            [
                Weight.One,
                new(Work, Shape.Linear),
                new(Wait, Shape.Step),
                new(Work, Shape.Hinge, typical),
                new(Work, Shape.Hinge, 3 * typical),
            ],
            _ =>
            [
                Weight.One,
                new(Work, Shape.Linear),
                new(Wait, Shape.Step),
                new(Wait, Shape.Linear),
                new(Work, Shape.Hinge, 0.5 * typical * servers),
                new(Work, Shape.Hinge, typical * servers),
                new(Work, Shape.Hinge, 2 * typical * servers),
            ],
        };

    /// <summary>
    /// A surprise's worth to a tail grows about exponentially up to the threshold, and is level beyond.
    /// </summary>
    private static List<Weight> ForTail(double x, double typical, double servers) =>
        [
            new(Wait, Shape.Hinge, x),
            new(Wait, Shape.Step, x),
            new(Wait, Shape.Square, x),
            new(Wait, Shape.Fourth, x),
            new(Wait, Shape.Hinge, Math.Max(x - 2 * typical / Math.Max(servers, 1), x / 2)),
            new(Wait, Shape.Hinge, x + 2 * typical / Math.Max(servers, 1)),
        ];

    /// <summary>
    /// After the products come the first gap on a finite horizon, or in the steady state the changes over the stretch.
    /// </summary>
    private sealed class Recorder(QueueModel model, Weight[] weights, int surprises, double cap)
        : Observer(weights.Length * surprises + (model.Horizon is SteadyState ? weights.Length : 1))
    {
        private readonly SurpriseTable table = new(2, weights, surprises, cap);
        private readonly LawSurprises service = LawSurprises.Of(model.Stations[0].ByClass[0].Service);
        private readonly LawSurprises gap = LawSurprises.OfPause(Epochs.GapLaw(model.Classes[0].Arrivals));
        private readonly LawSurprises batch = LawSurprises.Of(model.Classes[0].Arrivals?.Batch);
        private readonly bool isFinite = model.Horizon is not SteadyState,
            hasEnds = model.Horizon is SteadyState && Traffic.Of(model).Period is null;
        private readonly bool goesByTime = model.Horizon is UntilClose;
        private readonly double extent = (model.Horizon as UntilClose)?.Time
            ?? Math.Max(Traffic.Of(model).ExpectedCustomers, 1);
        private readonly double[] atLastCut = new double[weights.Length * Lanes];

        internal override bool ReadsWork => true;

        public override void Begin(PathGroup paths)
        {
            ReadOnlySpan<bool> lopsided =
            [
                service.IsPlainLopsided,
                gap.IsPlainLopsided,
                service.IsSquareLopsided,
                gap.IsSquareLopsided,
                service.IsPlainLopsided && gap.IsPlainLopsided,
                service.IsSquareLopsided,
                batch.IsPlainLopsided,
                batch.IsSquareLopsided,
                batch.IsPlainLopsided && gap.IsPlainLopsided,
            ];
            lopsided[..surprises].CopyTo(table.Lopsided);
        }

        public override void Read(VisitBlock visits, PathGroup paths)
        {
            (table.Inputs[Work], table.Inputs[Wait], table.Rows) = (visits.Work, visits.Waits, visits.Count);
            if (WideLanes.IsFast)
            {
                Fill<WideLanes>(visits);
            }
            else
            {
                Fill<PortableLanes>(visits);
            }

            table.Flush(Sums);
        }

        public override void Finish(PathGroup paths)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                var path = paths[lane];
                if (isFinite && !double.IsNaN(path.FirstGap))
                {
                    Add(table.Columns, lane, gap.HasPlain * (path.FirstGap - gap.Mean));
                }

                for (int index = 0; hasEnds && index < weights.Length; index++)
                {
                    double now = weights[index]
                        .Integral(Math.Min(weights[index].Input == Work ? path.Backlog : path.NextWait, cap));
                    Add(table.Columns + index, lane, now - atLastCut[index * Lanes + lane]);
                    atLastCut[index * Lanes + lane] = now;
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void Fill<T>(VisitBlock visits)
            where T : struct, ILanes<T>
        {
            ref double outcomes = ref visits.Outcomes[0],
                services = ref visits.Services[0],
                gaps = ref visits.NextGaps[0];
            ref double first = ref table.Surprise(0, 0),
                second = ref table.Surprise(1, 0),
                third = ref table.Surprise(2, 0);
            ref double fourth = ref table.Surprise(3, 0),
                fifth = ref table.Surprise(4, 0),
                sixth = ref table.Surprise(5, 0);
            ref double progress = ref (goesByTime ? visits.Arrivals : visits.Numbers)[0];
            for (int i = 0, rows = visits.Count; i < rows; i += T.Count)
            {
                T counts = T.Greater(T.Load(in outcomes, i), T.Create(0));
                var (work, workSquared, workCapped) = service.Of(T.Load(in services, i), counts);
                var (pause, pauseSquared, _) = gap.Of(T.Load(in gaps, i), counts);
                work.Store(ref first, i);
                pause.Store(ref second, i);
                workSquared.Store(ref third, i);
                pauseSquared.Store(ref fourth, i);
                (work * pause).Store(ref fifth, i);
                workCapped.Store(ref sixth, i);
                if (surprises > 6)
                {
                    var (size, sizeSquared, _) = batch.Of(T.Load(in visits.NextBatches[0], i), counts);
                    size.Store(ref table.Surprise(6, 0), i);
                    sizeSquared.Store(ref table.Surprise(7, 0), i);
                    (size * pause).Store(ref table.Surprise(8, 0), i);
                }

                if (isFinite)
                {
                    T.Max(T.Create(1) - T.Load(in progress, i) * T.Create(1 / extent), T.Create(0))
                        .Store(ref table.Remaining[0], i);
                }
            }
        }
    }
}
