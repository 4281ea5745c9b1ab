using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Feeds;
using QueueSim.Theory;

namespace QueueSim.Estimators.Controls.States;

/// <summary>A quantity's part in one number of the state.</summary>
internal readonly record struct Term(int Index, double Factor);

/// <summary>Some classes at a station, and the parts that their counts and their work have in the state.</summary>
/// <param name="Direct">Which set of unweighted surprises it adds to.</param>
/// <param name="Waiting">For each customer who waits.</param>
/// <param name="Inside">For each customer inside.</param>
/// <param name="Work">For each unit of time that they still need of the servers.</param>
internal sealed record Cell(int Direct, Term[] Waiting, Term[] Inside, Term[] Work);

/// <summary>A feature that bends where a sum of work does: a root, or a rounded distance from a knot.</summary>
internal readonly record struct Bend(int Index, int Input, double Knot, double Width)
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x) => Math.Sqrt(Width == 0 ? 1 + Math.Abs(x) : (x - Knot) * (x - Knot) + Width * Width);
}

/// <summary>
/// Describes any model's state by a few features: who waits, who is inside and what work is left, by station and class;
/// the units that pools have out; the time to the next arrival; and bends of the work. The larger the model, the less
/// detail each station gets. Feature 0 is the constant 1. After the features come the sums that the bends read.
/// </summary>
internal sealed class StateLayout
{
    // Every product of two features is a control, and a regression on more than about 500 costs more than it gains.
    private const int MostFeatures = 26;
    private const int MostFeaturesOfADay = 16;
    private const int MostStationsApart = 30;
    private const int MostPriorities = 3;
    private const int MostDirect = 6;
    private const int MostGaps = 3;
    private const int MostPools = 6;

    private static readonly Detail[] Details =
    [
        new(Split.ByClass, Counts: 3, Bends: 4),
        new(Split.ByClass, Counts: 3, Bends: 2),
        new(Split.ByClass, Counts: 3, Bends: 1),
        new(Split.ByPriority, Counts: 3, Bends: 2),
        new(Split.ByPriority, Counts: 3, Bends: 1),
        new(Split.ByPriority, Counts: 2, Bends: 1),
        new(Split.ByPriority, Counts: 2, Bends: 0),
        new(Split.None, Counts: 2, Bends: 0),
        new(Split.None, Counts: 1, Bends: 0),
    ];

    // Until the features have been counted, the sums lie here.
    private const int FirstSum = 1 << 16;

    private readonly QueueModel model;
    private readonly Traffic traffic;
    private readonly List<Bend> bends = [];
    private int sums,
        cells;

    private StateLayout(QueueModel model, Detail detail, int firstSum)
    {
        (this.model, traffic, sums) = (model, Traffic.Of(model), firstSum);
        Cells = new Cell[model.Stations.Count][];
        Sums = [.. model.Stations.Select(_ => new List<Term>())];
        Features = 1 + (detail.Counts == 1 ? Math.Min(model.Stations.Count, MostStationsApart) : 0);
        Pools = [.. model.Pools.Select((_, pool) => pool < MostPools && detail.Counts > 1 ? Next() : [])];
        int gaps = 0;
        Gaps = [.. model.Classes.Select(each => TimeOfGap(each.Arrivals) > 0 && gaps++ < MostGaps ? Next() : [])];
        BetweenTries = model.Stations.Any(station => station.Retry is not null) ? Next() : [];
        RateFactor = ModelFeatures.Of(model).HasAny(Model.Features.RateFactor) ? Next() : [];
        for (int station = 0; station < model.Stations.Count; station++)
        {
            AddBends([station], detail.Bends);
        }

        for (int pool = 0; pool < Math.Min(model.Pools.Count, MostPools); pool++)
        {
            int[] users =
            [
                .. Enumerable.Range(0, model.Stations.Count).Where(at => model.Stations[at].IsServedBy(pool)),
            ];
            AddBends(users, users.Length > 1 ? Math.Min(detail.Bends, 1) : 0);
        }

        for (int station = 0; station < model.Stations.Count; station++)
        {
            AddCells(station, detail);
        }
    }

    private enum Split
    {
        None,
        ByPriority,
        ByClass,
    }

    public int Features { get; private set; }

    /// <summary>The features and the sums after them.</summary>
    public int Length => sums;

    public int DirectSets => Math.Min(cells, MostDirect);

    /// <summary>By station and class.</summary>
    public Cell[][] Cells { get; }

    public IReadOnlyList<Bend> Bends => bends;

    /// <summary>For each unit that a pool has out.</summary>
    public Term[][] Pools { get; }

    /// <summary>By class, for each customer who is due. A mean gap still to pass counts as one fewer.</summary>
    public Term[][] Gaps { get; }

    /// <summary>For each customer who will try again.</summary>
    public Term[] BetweenTries { get; }

    public Term[] RateFactor { get; }

    /// <summary>By station, the sums to which its work adds.</summary>
    private List<Term>[] Sums { get; }

    public static StateLayout Of(QueueModel model, bool changesWithTime)
    {
        int most = changesWithTime ? MostFeaturesOfADay : MostFeatures;
        var detail = Array.Find(Details, each => new StateLayout(model, each, FirstSum).Features <= most)
            ?? Details[^1];
        return new(model, detail, new StateLayout(model, detail, FirstSum).Features);
    }

    /// <summary>The time for each unit of the draw behind a gap or a think time; 0 if it is not followed.</summary>
    public static double TimeOfGap(Arrivals? arrivals) =>
        arrivals switch
        {
            PoissonArrivals { Batch: not null, RateFactor: null, Rate: { SettlesAt: 0, LongRunRate: > 0 } rate }
                when Epochs.GapLaw(arrivals) is not null => 1 / rate.LongRunRate,
            _ => (arrivals as RenewalArrivals)?.Gap.Distribution.Mean is > 0 and < double.PositiveInfinity
            || (arrivals as PopulationArrivals)?.Think.Distribution.Mean is > 0 and < double.PositiveInfinity
                ? 1
                : 0,
        };

    /// <summary>The mean time for which a class holds one of a station's servers, or else a typical one.</summary>
    public static double WorkOf(Station station, int customerClass) =>
        Typical(station.ByClass[customerClass].Service) + Typical(station.WrapUp);

    public static double Typical(Law? law) =>
        law?.Distribution is not { } of ? 0
        : of.TailIndex > 1 ? of.Mean
        : of.Quantile(0.5);

    private Term[] Next() => [new(Features++, 1)];

    private double PerWork(int station, IEnumerable<int> classes)
    {
        double visits = 0,
            work = 0;
        foreach (int each in classes)
        {
            double rate = traffic.VisitRate(each, station) is > 0 and < double.PositiveInfinity and var known
                ? known
                : 1e-9;
            (visits, work) = (visits + rate, work + rate * WorkOf(model.Stations[station], each));
        }

        return work > 0 ? visits / work : 1;
    }

    private double PerWork(int station) => PerWork(station, Enumerable.Range(0, model.Classes.Count));

    /// <summary>
    /// With c servers a line forms once the work is a little over half of c mean services, give or take the root of c.
    /// A root lets the products grow more slowly than a square, and the later knots serve the tails.
    /// </summary>
    private void AddBends(int[] stations, int count)
    {
        var all = stations.Select(station => model.Stations[station]).ToList();
        double servers =
            all.Sum(each => each.HasOwnServers() ? (double)each.Servers.Counts.Average() : 0)
            + all.SelectMany(each => each.ServedBy)
                .Select(skill => skill.Pool)
                .Distinct()
                .Sum(pool => model.Pools[pool].Servers.Counts.Average());
        if (count == 0 || !(servers < int.MaxValue / 1e4))
        {
            return;
        }

        int input = sums++;
        double root = Math.Sqrt(Math.Max(servers, 1)),
            load = Math.Min(stations.Max(traffic.Load), 0.95),
            line = Math.Max(root, 1 / (1 - (load > 0 ? load : 0)));
        List<(double Knot, double Width)> shapes =
        [
            (0.6 * servers, root / 2),
            (0.6 * servers + line, line / 2),
            (0.6 * servers + 3 * line, line),
        ];
        shapes.Insert(servers > 1 ? 1 : 0, (0, 0));
        bends.AddRange(shapes.Take(count).Select(shape => new Bend(Features++, input, shape.Knot, shape.Width)));
        Array.ForEach(stations, station => Sums[station].Add(new(input, PerWork(station))));
    }

    private void AddCells(int index, Detail detail)
    {
        var station = model.Stations[index];
        bool ranks = station.Discipline is "priority" or "preemptivePriority";
        var priorities = model.Classes.Select(each => each.Priority).Distinct().Order().ToList();
        var visitors = traffic.Visitors(index).ToHashSet();

        // At a lone station that serves in turn, a class matters only by its work.
        int Group(int each) =>
            !visitors.Contains(each) ? Group(visitors.DefaultIfEmpty(-1).Min())
            : detail.Split == Split.ByClass && (ranks || model.Stations.Count > 1) ? each
            : detail.Split != Split.None && ranks
                ? priorities.IndexOf(model.Classes[each].Priority)
                    * Math.Min(MostPriorities, priorities.Count)
                    / priorities.Count
            : 0;

        Cells[index] = new Cell[model.Classes.Count];
        foreach (
            var group in Enumerable.Range(0, model.Classes.Count).GroupBy(each => visitors.Count == 0 ? 0 : Group(each))
        )
        {
            double perWork = PerWork(index, group);
            var cell =
                detail.Counts == 1
                    ? InALine(index, perWork)
                    : new(
                        cells % MostDirect,
                        detail.Counts > 2 ? Next() : [],
                        Next(),
                        [new(Features++, perWork), .. Sums[index]]
                    );
            cells += detail.Counts > 1 || cells == 0 ? 1 : 0;
            foreach (int each in group)
            {
                Cells[index][each] = cell;
            }
        }
    }

    /// <summary>
    /// A station's one feature is its work, and what those on their way to it have had of their service.
    /// </summary>
    private Cell InALine(int index, double perWork)
    {
        int FeatureOf(int station) =>
            1 + station * Math.Min(model.Stations.Count, MostStationsApart) / model.Stations.Count;
        var next = model
            .Stations[index]
            .ByClass[traffic.Visitors(index).FirstOrDefault()]
            .Next.MaxBy(route => route.Probability);
        return next is null
            ? new(0, [], [], [new(FeatureOf(index), perWork)])
            : new(
                0,
                [],
                [new(FeatureOf(next.Station), next.Probability)],
                [new(FeatureOf(index), perWork), new(FeatureOf(next.Station), -next.Probability * perWork)]
            );
    }

    /// <param name="Split">Which classes at a station are told apart.</param>
    /// <param name="Counts">Three for the waiting, the inside and the work; two for the last two; one for all.</param>
    /// <param name="Bends">How many each station has.</param>
    private sealed record Detail(Split Split, int Counts, int Bends);
}
