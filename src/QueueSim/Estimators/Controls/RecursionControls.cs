using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation;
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
    private const int OfGaps = 2;

    // A long replication is fitted in parts, so that a few dozen replications are enough.
    private const int CustomersInARow = 256;
    private const int LeastRows = 12;

    public override Observer CreateObserver(QueueModel model)
    {
        var station = model.Stations[0];
        var service = station.ByClass[0].Service.Distribution;
        double typical = service.TailIndex > 1 ? service.Mean : service.Quantile(0.5),
            servers = station.Servers.IsInfinite ? 0 : station.Servers.Most;
        List<Weight> weights = Threshold is { } x ? ForTail(x, typical, servers) : ForMeans(typical, servers);
        var arrivals = model.Classes[0].Arrivals;
        bool isLong = IsLong(model);
        return new Recorder(
            model,
            isLong,
            Threshold ?? 0,
            Weight.Faded(weights, isLong ? double.PositiveInfinity : Traffic.Of(model).ExpectedCustomers),
            arrivals?.Batch is null ? 6 : 9,
            LawSurprises.CapFor(model, typical * (servers + 1))
        );
    }

    /// <summary>Whether a replication is, but for its ends, a chain of the steady state.</summary>
    private static bool IsLong(QueueModel model) =>
        model.Horizon is not SteadyState
        && Traffic.Of(model).ExpectedCustomers >= LeastRows * CustomersInARow
        && !ModelFeatures
            .Of(model)
            .HasAny(Features.VaryingRate | Features.RateFactor | Features.Shifts | Features.Trace);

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
    /// After the products come two exact surprises of a Poisson gap, and then the first gap on a short horizon, or else
    /// the changes over the row. Only in the steady state do those have mean zero.
    /// </summary>
    private sealed class Recorder(
        QueueModel model,
        bool isLong,
        double threshold,
        Weight[] weights,
        int surprises,
        double cap
    ) : Observer(weights.Length * surprises + OfGaps + (model.Horizon is SteadyState || isLong ? weights.Length : 1))
    {
        private readonly SurpriseTable table = new(2, weights, surprises, cap);
        private readonly LawSurprises service = LawSurprises.Of(model.Stations[0].ByClass[0].Service);
        private readonly LawSurprises gap = LawSurprises.OfPause(Epochs.GapLaw(model.Classes[0].Arrivals));
        private readonly LawSurprises batch = LawSurprises.Of(model.Classes[0].Arrivals?.Batch);
        private readonly bool isFinite = model.Horizon is not SteadyState && !isLong,
            hasEnds = isLong || (model.Horizon is SteadyState && Traffic.Of(model).Period is null);
        private readonly double rate =
            model
                is {
                    Classes: [
                        { Arrivals: PoissonArrivals { Method: PoissonMethod.Inversion, Rate.SettlesAt: 0 } poisson },
                    ]
                }
            && !model.Stations[0].Servers.IsInfinite
                ? poisson.Rate.LongRunRate
                : 0;
        private readonly bool goesByTime = model.Horizon is UntilClose;
        private readonly double extent = (model.Horizon as UntilClose)?.Time
            ?? Math.Max(Traffic.Of(model).ExpectedCustomers, 1);
        private readonly double[] atLastCut = new double[weights.Length * Lanes];

        internal override bool ReadsWork => true;

        internal override int RowLength => isLong ? CustomersInARow : 0;

        internal override int Covariates => isLong ? weights.Length : 0;

        internal override double Cost => 1;

        internal override void Pause(PathGroup paths) => Finish(paths);

        public override void Begin(PathGroup paths)
        {
            Array.Clear(atLastCut);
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
                AddGaps<WideLanes>(visits);
            }
            else
            {
                Fill<PortableLanes>(visits);
                AddGaps<PortableLanes>(visits);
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
                    Add(table.Columns + OfGaps, lane, gap.HasPlain * (path.FirstGap - gap.Mean));
                }

                for (int index = 0; hasEnds && index < weights.Length; index++)
                {
                    double now = weights[index]
                        .Integral(Math.Min(weights[index].Input == Work ? path.Backlog : path.NextWait, cap));
                    Add(table.Columns + OfGaps + index, lane, now - atLastCut[index * Lanes + lane]);
                    atLastCut[index * Lanes + lane] = now;
                }
            }
        }

        /// <summary>
        /// A function of the offered wait at a Poisson gap's end, less its integral over the gap, has mean zero. These
        /// two, for a wait beyond the threshold and for its excess, hold all that the line's running dry does.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void AddGaps<T>(VisitBlock visits)
            where T : struct, ILanes<T>
        {
            ref double sums = ref Sums[table.Columns * Lanes],
                offered = ref visits.NextOffered[0],
                gaps = ref visits.NextGaps[0],
                outcomes = ref visits.Outcomes[0];
            T zero = T.Create(0),
                one = T.Create(1),
                half = T.Create(0.5),
                perTime = T.Create(rate),
                late = T.Create(threshold),
                most = T.Create(Math.Min(cap, 1e100));
            for (int lane = 0, rows = visits.Count; lane < Lanes && rate > 0; lane += T.Count)
            {
                T beyond = T.Load(in sums, lane),
                    excess = T.Load(in sums, Lanes + lane);
                for (int i = lane; i < rows; i += Lanes)
                {
                    T draw = T.Load(in gaps, i),
                        counts = T.Greater(T.Load(in outcomes, i), zero) & T.Same(draw, draw),
                        from = T.Max(T.Min(T.Load(in offered, i) & counts, most) - late, zero) * perTime,
                        spent = T.Min(from, draw & counts),
                        to = from - spent;
                    beyond += (one & T.Greater(to, zero)) - spent;
                    excess += to - spent * (from + to) * half;
                }

                beyond.Store(ref sums, lane);
                excess.Store(ref sums, Lanes + lane);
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
                T leaves = T.Same(T.Load(in outcomes, i), T.Create((int)Outcome.Abandoned));
                var (work, workSquared, workCapped) = service.Of(T.Load(in services, i), counts ^ leaves);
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
