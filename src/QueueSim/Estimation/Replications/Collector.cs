using System.Collections.Concurrent;
using QueueSim.Estimation.Analysis;
using QueueSim.Estimation.RareInputs;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// One model on one engine, watched by the probes of every plan that shares it, and the sums that they have gathered.
/// Units are dealt in turn to a fixed number of independent groups. All errors are read from the groups' sums, so
/// memory does not grow with the run.
/// </summary>
internal sealed class Collector(QueueModel model, IEngine engine, Sampling? sampling, int policy)
{
    public const int Groups = 128;

    /// <summary>A fold of groups is corrected with coefficients fitted on the other folds.</summary>
    public const int Folds = 8;

    /// <summary>So many neighbouring groups go to one fold, so that a job has rows for only one.</summary>
    public const int GroupsInARow = 8;

    /// <summary>A path of a lower weight than this holds a draw that oversampling makes common.</summary>
    public const double LeastOrdinaryWeight = 0.5;

    // Oversampling at most doubles the ordinary paths' variance, so it pays once the rare draws do that too.
    private const double RareErrorThatPays = 1.5;

    private readonly ConcurrentStack<Replicator> replicators = new();
    private readonly Dictionary<Probe, Observer> described = [];
    private List<double[]>? ordinarySums;
    private bool isOversampling;

    public QueueModel Model => model;

    public IEngine Engine => engine;

    public Sampling? Sampling => sampling;

    /// <summary>The policy whose model this is.</summary>
    public int Policy => policy;

    /// <summary>Each probe, and where its columns lie in a row.</summary>
    public OrderedDictionary<Probe, Range> Probes { get; } = [];

    /// <summary>
    /// For each plain response: where it lies, and where its single paths' squares, product and count do. Those are
    /// kept only for paths that are weighted or dependent, whose groups do not show a plain average's spread.
    /// </summary>
    public Dictionary<int, int> Spreads { get; } = [];

    public List<ControlRegression> Fits { get; } = [];

    /// <summary>The controls that may be dropped. Those of whole paths cost next to nothing, and are kept.</summary>
    public HashSet<Probe> Controls { get; } = [];

    public bool HasDroppedControls { get; private set; }

    /// <summary>What the controls add to the cost of a path, as a multiple of that.</summary>
    public double ControlCost => HasDroppedControls ? 0 : Controls.Sum(control => described[control].Cost);

    /// <summary>The customers that its controls want in a row of their regression; 0 if they do not mind.</summary>
    public int RowLength { get; private set; }

    /// <summary>
    /// Whether rows come from pauses. A chain with no period is cut into stretches of any length instead.
    /// </summary>
    public bool Pauses => model.Horizon is not SteadyState || Traffic.Of(model).Period is not null;

    public Dictionary<TimeHistogram, LogHistogram[]> Histograms { get; } = [];

    public int Columns { get; private set; }

    /// <summary>The sum of each used group's rows.</summary>
    public List<double[]> Sums { get; } = [];

    /// <summary>The same without the paths that hold oversampled draws.</summary>
    public List<double[]> OrdinarySums => ordinarySums ?? Sums;

    public bool HasOversampled => ordinarySums is not null;

    /// <summary>How often the paths have met each of the model's rare inputs, by its name.</summary>
    public Dictionary<string, Exposure> Exposures { get; } = [];

    /// <summary>Whether the oversampled draws have proved to be the chief noise in some plain average.</summary>
    public bool GainsByOversampling =>
        HasOversampled && Spreads.Keys.Any(plain => PlainError(plain) > RareErrorThatPays * OrdinaryError(plain));

    public static int FoldOf(int group) => group / GroupsInARow % Folds;

    public Range Watch(Probe probe)
    {
        if (!Probes.TryGetValue(probe, out var range))
        {
            described[probe] = probe.CreateObserver(model);
            Probes[probe] = range = Columns..(Columns += described[probe].Columns);
        }

        return range;
    }

    public LogHistogram[] Watch(TimeHistogram probe, int groups)
    {
        Watch(probe);
        return Histograms.TryGetValue(probe, out var histograms)
            ? histograms
            : Histograms[probe] = probe.CreateHistograms(groups);
    }

    public void WatchSpread(int plain)
    {
        if (Spreads.TryAdd(plain, Columns))
        {
            Columns += 4;
        }
    }

    /// <summary>The standard error that plain averaging would have for as many paths.</summary>
    public double PlainError(int plain) =>
        ErrorOf(Sums, plain, fromSinglePaths: sampling is not null || isOversampling);

    /// <summary>The same if the model had none of the oversampled draws.</summary>
    public double OrdinaryError(int plain) => ErrorOf(OrdinarySums, plain, fromSinglePaths: sampling is not null);

    /// <summary>The table on which responses with these controls are fitted; null if none serves the window.</summary>
    /// <param name="controls">The controls.</param>
    /// <param name="window">The window, or null for the whole measure.</param>
    /// <param name="addsUp">Whether the response grows along a replication, so that its parts can be rows.</param>
    public ControlRegression? FitOn(IReadOnlyList<Probe> controls, int? window, bool addsUp)
    {
        List<int> columns = [],
            covariates = [],
            ofWholePaths = [];
        bool byRows = false;
        foreach (var control in controls)
        {
            var (first, observer) = (Watch(control).Start.Value, described[control]);
            int before = columns.Count;
            foreach (int column in observer.ColumnsFor(window))
            {
                columns.Add(first + column);
                covariates.AddRange(column >= observer.Columns - observer.Covariates ? [first + column] : []);
            }

            if (observer.IsOfWholePaths)
            {
                ofWholePaths.AddRange(columns[before..]);
                continue;
            }

            Controls.Add(control);
            byRows |= columns.Count > before && observer.RowLength > 0 && (addsUp || observer.Covariates == 0);
            RowLength = observer.RowLength > 0 ? observer.RowLength : RowLength;
        }

        if (window is not null && columns.Count == 0)
        {
            return null;
        }

        int[] all = [.. columns];
        byRows &= Pauses;
        if (Fits.Find(table => table.Is(all, byRows, window)) is not { } fit)
        {
            Fits.Add(fit = new(all, [.. covariates], byRows, window) { Later = byRows ? [.. ofWholePaths] : [] });
        }

        return fit;
    }

    /// <summary>
    /// Later units leave the controls at zero, which is still their mean, and cost only what plain ones do.
    /// </summary>
    public void DropControls()
    {
        HasDroppedControls = true;
        replicators.Clear();
    }

    /// <summary>Some columns, summed over the groups.</summary>
    public double[] Totals(Range columns)
    {
        double[] totals = new double[columns.End.Value - columns.Start.Value];
        foreach (double[] row in Sums)
        {
            for (int column = 0; column < totals.Length; column++)
            {
                totals[column] += row[columns.Start.Value + column];
            }
        }

        return totals;
    }

    public Replicator Rent() => replicators.TryPop(out var replicator) ? replicator : new(this);

    /// <summary>Keeps a replicator for another job, once its sums have been merged.</summary>
    public void Return(Replicator replicator) => replicators.Push(replicator);

    /// <summary>Takes in what a job has gathered for the groups from one on.</summary>
    public void Merge(JobSums job, int firstGroup)
    {
        if (isOversampling = job.OrdinaryGroups is not null)
        {
            ordinarySums ??= Sums.ConvertAll(row => (double[])row.Clone());
        }

        for (int lane = 0; lane < job.GroupsUsed; lane++)
        {
            while (Sums.Count <= firstGroup + lane)
            {
                Sums.Add(new double[Columns]);
                ordinarySums?.Add(new double[Columns]);
            }

            Replicator.AddTo(Sums[firstGroup + lane], job.Groups[lane], 1);
            if (ordinarySums is not null)
            {
                Replicator.AddTo(ordinarySums[firstGroup + lane], (job.OrdinaryGroups ?? job.Groups)[lane], 1);
            }
        }

        for (int fit = 0; fit < Fits.Count; fit++)
        {
            Fits[fit].Merge(FoldOf(firstGroup), job.FitRows[fit]);
        }

        foreach (var (probe, histograms) in Histograms)
        {
            foreach (var (part, whole) in job.Histograms[probe].Zip(histograms))
            {
                part.MoveTo(whole, firstGroup);
            }
        }

        job.Clear();
    }

    private double ErrorOf(List<double[]> groups, int plain, bool fromSinglePaths)
    {
        var ratio = Ratio.At(groups, plain);
        if (!fromSinglePaths || !Spreads.TryGetValue(plain, out int spread))
        {
            return ratio.Count > 0 ? ratio.StandardError() : 0;
        }

        double Total(int offset) => groups.Sum(row => row[spread + offset]);
        double value = ratio.Value,
            squares = Total(0) - 2 * value * Total(1) + value * value * Total(2);

        // What cancellation leaves of no spread at all is dropped.
        return squares > 1e-13 * Total(0) ? Math.Sqrt(squares / Total(3) / ratio.Count / (sampling?.Size ?? 1)) : 0;
    }
}
