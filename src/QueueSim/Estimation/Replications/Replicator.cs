using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Numerics.Random;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Replications;

/// <summary>
/// One thread's copy of a collector: an engine, its observers, and the sums of one job for up to eight neighbouring
/// groups.
/// </summary>
internal sealed class Replicator
{
    private const int Lanes = Observer.Lanes;

    // Fitting costs more than a short replication does, so after this many units it takes only a sample of them.
    private const long UnitsAllFitted = 1 << 14;
    private const long FittedOneIn = 16;

    private readonly Collector collector;
    private readonly Observer[] observers;
    private readonly PathGroup paths;
    private readonly IPathRunner runner;
    private readonly int[][] fitColumns;
    private readonly double[] row,
        fitRow;
    private readonly double[][] members,
        units;
    private bool fitsStretches;

    public Replicator(Collector collector)
    {
        double[][] Rows() => [.. Enumerable.Range(0, Lanes).Select(_ => new double[collector.Columns])];
        this.collector = collector;
        observers = [.. collector.Probes.Keys.Select(probe => probe.CreateObserver(collector.Model))];
        paths = new(collector.Engine.Width, collector.Model.Classes.Count, collector.Sampling);
        runner = collector.Engine.CreateRunner(collector.Model, new(paths, observers, Collect));
        fitColumns = [.. collector.Fits.Select(fit => fit.Columns.ToArray())];
        FitRows = [.. collector.Fits.Select(fit => new CoMoments(fit.Columns.Count))];
        (row, fitRow, Groups) = (new double[collector.Columns], new double[collector.Columns], Rows());
        (members, units) = collector.Sampling is null ? (Groups, Groups) : (Rows(), Rows());
    }

    public double[][] Groups { get; }

    public int GroupsUsed { get; private set; }

    public CoMoments[] FitRows { get; }

    public long Customers { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(double[] sums, double[] terms, double weight)
    {
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] += weight * terms[column];
        }
    }

    public LogHistogram[] HistogramsOf(TimeHistogram probe) =>
        ((HistogramObserver)observers[collector.Probes.IndexOf(probe)]).Histograms;

    public void Clear()
    {
        Array.ForEach(Groups, Array.Clear);
        Array.ForEach(FitRows, rows => rows.Clear());
        (GroupsUsed, Customers) = (0, 0);
    }

    /// <summary>Runs some consecutive units, the first of which belongs to this job's first group.</summary>
    public void Run(StreamKey root, long firstUnit, int count, Course? course, CancellationToken cancellation)
    {
        var sampling = collector.Sampling;
        bool fits = course is not null || firstUnit < UnitsAllFitted || firstUnit / Collector.Groups % FittedOneIn == 0;
        fitsStretches = fits && (sampling is null || course is not null);
        GroupsUsed = Math.Max(GroupsUsed, count);
        for (int first = 0; first < count; first += paths.Count)
        {
            paths.Used = Math.Min(paths.Count, count - first);
            for (int member = 0; member < (sampling?.Size ?? 1); member++)
            {
                paths.Placing = (sampling?.Weight(member) ?? 1, first);
                for (int lane = 0; lane < paths.Count; lane++)
                {
                    paths[lane].Inputs.Begin(root.Child(firstUnit + first + lane), member);
                }

                cancellation.ThrowIfCancellationRequested();
                runner.Run(course, cancellation);
                for (int lane = 0; lane < paths.Used; lane++)
                {
                    Customers += paths[lane].Arrived;
                    if (sampling is not null)
                    {
                        EndMember(members[first + lane], units[first + lane]);
                    }
                }
            }
        }

        for (int group = 0; sampling is not null && group < count; group++)
        {
            if (fits && !fitsStretches)
            {
                Fit(units[group]);
            }

            AddTo(Groups[group], units[group], 1);
            Array.Clear(units[group]);
        }
    }

    private void EndMember(double[] member, double[] unit)
    {
        foreach (var (plain, spread) in collector.Spreads)
        {
            double sum = member[plain],
                count = member[plain + 1];
            (member[spread], member[spread + 1], member[spread + 2]) = (sum * sum, sum * count, count * count);
        }

        AddTo(unit, member, paths.Placing.Weight);
        Array.Clear(member);
    }

    private void Collect()
    {
        for (int lane = 0; lane < paths.Used; lane++)
        {
            for (int index = 0; index < observers.Length; index++)
            {
                Gather(observers[index].Sums, lane, row.AsSpan(collector.Probes.GetAt(index).Value));
            }

            AddTo(members[paths.Placing.FirstGroup + lane], row, 1);
            if (fitsStretches)
            {
                Fit(row);
            }
        }
    }

    private void Gather(double[] sums, int lane, Span<double> columns)
    {
        for (int column = 0, at = lane; column < columns.Length; column++, at += Lanes)
        {
            columns[column] =
                paths.Count == Lanes
                    ? sums[at]
                    : sums[at]
                        + sums[at + 1]
                        + (sums[at + 2] + sums[at + 3])
                        + (sums[at + 4] + sums[at + 5] + (sums[at + 6] + sums[at + 7]));
        }
    }

    private void Fit(double[] values)
    {
        for (int fit = 0; fit < fitColumns.Length; fit++)
        {
            int[] columns = fitColumns[fit];
            for (int place = 0; place < columns.Length; place++)
            {
                fitRow[place] = values[columns[place]];
            }

            FitRows[fit].Add(fitRow);
        }
    }
}
