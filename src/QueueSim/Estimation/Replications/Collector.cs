using System.Collections.Concurrent;
using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;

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

    private readonly ConcurrentStack<Replicator> replicators = new();

    public QueueModel Model => model;

    public IEngine Engine => engine;

    public Sampling? Sampling => sampling;

    /// <summary>The policy whose model this is.</summary>
    public int Policy => policy;

    /// <summary>Each probe, and where its columns lie in a row.</summary>
    public OrderedDictionary<Probe, Range> Probes { get; } = [];

    /// <summary>
    /// For a plain response under a sampling: where it lies, and where its single paths' squares and product do.
    /// </summary>
    public Dictionary<int, int> Spreads { get; } = [];

    public List<ControlRegression> Fits { get; } = [];

    public Dictionary<TimeHistogram, LogHistogram[]> Histograms { get; } = [];

    public int Columns { get; private set; }

    /// <summary>The sum of each used group's rows.</summary>
    public List<double[]> Sums { get; } = [];

    public static int FoldOf(int group) => group / GroupsInARow % Folds;

    public Range Watch(Probe probe)
    {
        if (!Probes.TryGetValue(probe, out var range))
        {
            Probes[probe] = range = Columns..(Columns += probe.CreateObserver(model).Columns);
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

    public int WatchSpread(int plain) =>
        Spreads.TryGetValue(plain, out int column) ? column : Spreads[plain] = (Columns += 3) - 3;

    /// <summary>The table on which responses with these controls are fitted.</summary>
    public ControlRegression FitOn(IReadOnlyList<Probe> controls)
    {
        List<int> watched = [];
        foreach (var control in controls)
        {
            var range = Watch(control);
            for (int column = range.Start.Value; column < range.End.Value; column++)
            {
                watched.Add(column);
            }
        }

        int[] columns = watched.ToArray();
        if (Fits.Find(table => table.HasControls(columns)) is not { } fit)
        {
            Fits.Add(fit = new(columns));
        }

        return fit;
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

    /// <summary>
    /// Takes in what a replicator has gathered for the groups from one on, and keeps the replicator for another job.
    /// </summary>
    public void Merge(Replicator replicator, int firstGroup)
    {
        for (int lane = 0; lane < replicator.GroupsUsed; lane++)
        {
            while (Sums.Count <= firstGroup + lane)
            {
                Sums.Add(new double[Columns]);
            }

            Replicator.AddTo(Sums[firstGroup + lane], replicator.Groups[lane], 1);
        }

        for (int fit = 0; fit < Fits.Count; fit++)
        {
            Fits[fit].Merge(FoldOf(firstGroup), replicator.FitRows[fit]);
        }

        foreach (var (probe, histograms) in Histograms)
        {
            foreach (var (part, whole) in replicator.HistogramsOf(probe).Zip(histograms))
            {
                part.MoveTo(whole, firstGroup);
            }
        }

        replicator.Clear();
        replicators.Push(replicator);
    }
}
