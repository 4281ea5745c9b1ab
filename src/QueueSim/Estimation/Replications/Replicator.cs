using System.Runtime.CompilerServices;
using QueueSim.Measures;
using QueueSim.Numerics.Random;
using QueueSim.Simulation;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Replications;

/// <summary>Runs a collector's units on one thread, with an engine and observers of its own.</summary>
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
    private readonly double[] likelihoodRatios = new double[Lanes];
    private readonly double[] row,
        fitRow;
    private readonly double[][]? atLastPause;

    // The sums of single paths, and of their units, where those must be weighted before they join a group.
    private double[][]? members,
        units;
    private bool fits;
    private bool fitsStretches;
    private bool weighsPaths;

    public Replicator(Collector collector)
    {
        this.collector = collector;
        Observer Create(KeyValuePair<Probe, Range> probe) =>
            collector.HasDroppedControls && collector.Controls.Contains(probe.Key)
                ? new Idle(probe.Value.End.Value - probe.Value.Start.Value)
                : probe.Key.CreateObserver(collector.Model);
        observers = [.. collector.Probes.Select(Create)];
        paths = new(collector.Engine.Width, collector.Model.Classes.Count, collector.Sampling);
        var audience = new Audience(paths, observers, Collect, EndRow)
        {
            RowLength = collector.HasDroppedControls || !collector.Pauses ? 0 : collector.RowLength,
        };
        runner = collector.Engine.CreateRunner(collector.Model, audience);
        atLastPause = audience.RowLength > 0 ? JobSums.Rows(collector) : null;
        fitColumns = [.. collector.Fits.Select(fit => fit.Columns.ToArray())];
        (row, fitRow) = (new double[collector.Columns], new double[collector.Columns]);
        Sums = new(
            collector,
            collector.Histograms.Keys.ToDictionary(
                probe => probe,
                probe => ((HistogramObserver)observers[collector.Probes.IndexOf(probe)]).Histograms
            )
        );
    }

    public JobSums Sums { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(double[] sums, double[] terms, double weight)
    {
        for (int column = 0; column < sums.Length; column++)
        {
            sums[column] += weight * terms[column];
        }
    }

    /// <summary>Runs some consecutive units, the first of which belongs to this job's first group.</summary>
    public void Run(StreamKey root, long firstUnit, int count, Round round, CancellationToken cancellation)
    {
        var (sampling, layout) = (collector.Sampling, round.Layout);
        fits =
            !collector.HasDroppedControls
            && (
                layout is not null
                || firstUnit < (atLastPause is null ? UnitsAllFitted : UnitsAllFitted / FittedOneIn)
                || firstUnit / Collector.Groups % FittedOneIn == 0
            );
        fitsStretches = fits && (sampling is null || layout is not null);
        bool oversamples = round.Oversampling.Length > 0;
        if (weighsPaths = sampling is not null || oversamples)
        {
            (members, units) = (members ?? JobSums.Rows(collector), units ?? JobSums.Rows(collector));
        }

        Sums.OrdinaryGroups ??= oversamples ? JobSums.Rows(collector) : null;
        Sums.GroupsUsed = Math.Max(Sums.GroupsUsed, count);
        for (int first = 0; first < count; first += paths.Count)
        {
            (paths.Used, paths.FirstGroup) = (Math.Min(paths.Count, count - first), first);
            for (int member = 0; member < (sampling?.Size ?? 1); member++)
            {
                double share = sampling?.Weight(member) ?? 1;
                for (int lane = 0; lane < paths.Count; lane++)
                {
                    var (inputs, unit) = (paths[lane].Inputs, root.Child(firstUnit + first + lane));
                    inputs.Begin(unit, member);
                    likelihoodRatios[lane] = oversamples
                        ? inputs.Oversample(round.Oversampling, unit, cancellation)
                        : 1;
                    paths.Weights[lane] = share * likelihoodRatios[lane];
                }

                cancellation.ThrowIfCancellationRequested();
                runner.Run(layout, cancellation);
                for (int lane = 0; lane < paths.Used; lane++)
                {
                    Sums.Customers += paths[lane].Arrived;
                    if (weighsPaths)
                    {
                        EndMember(first + lane, lane, share);
                    }
                }
            }
        }

        for (int group = 0; weighsPaths && group < count; group++)
        {
            if (fits && !fitsStretches)
            {
                Fit(units![group], 1, byRows: false);
            }

            AddTo(Sums.Groups[group], units![group], 1);
            Array.Clear(units[group]);
        }
    }

    private void EndMember(int group, int lane, double share)
    {
        double[] member = members![group];
        foreach (var (plain, spread) in collector.Spreads)
        {
            double sum = member[plain],
                count = member[plain + 1];
            (member[spread], member[spread + 1]) = (sum * sum, sum * count);
            (member[spread + 2], member[spread + 3]) = (count * count, count);
        }

        AddTo(units![group], member, paths.Weights[lane]);
        if (Sums.OrdinaryGroups is { } ordinary && likelihoodRatios[lane] >= Collector.LeastOrdinaryWeight)
        {
            AddTo(ordinary[group], member, share);
        }

        Array.Clear(member);
    }

    private void Collect()
    {
        for (int lane = 0; lane < paths.Used; lane++)
        {
            Gather(lane);
            AddTo((weighsPaths ? members! : Sums.Groups)[paths.FirstGroup + lane], row, 1);
            if (fitsStretches)
            {
                Fit(row, likelihoodRatios[lane], byRows: false);
            }

            if (fits && atLastPause is not null)
            {
                FitSincePause(lane);
                Array.Clear(atLastPause[lane]);
            }
        }
    }

    private void EndRow()
    {
        for (int lane = 0; fits && lane < paths.Used; lane++)
        {
            Gather(lane);
            FitSincePause(lane);
        }
    }

    private void FitSincePause(int lane)
    {
        double[] before = atLastPause![lane];
        for (int column = 0; column < row.Length; column++)
        {
            (row[column], before[column]) = (row[column] - before[column], row[column]);
        }

        Fit(row, likelihoodRatios[lane], byRows: true);
    }

    private void Gather(int lane)
    {
        for (int index = 0; index < observers.Length; index++)
        {
            Gather(observers[index].Sums, lane, row.AsSpan(collector.Probes.GetAt(index).Value));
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

    private void Fit(double[] values, double weight, bool byRows)
    {
        for (int fit = 0; fit < fitColumns.Length; fit++)
        {
            if (collector.Fits[fit].IsByRows != byRows)
            {
                continue;
            }

            int[] columns = fitColumns[fit];
            for (int place = 0; place < columns.Length; place++)
            {
                fitRow[place] = weight * values[columns[place]];
            }

            Sums.FitRows[fit].Add(fitRow);
        }
    }

    private sealed class Idle(int columns) : Observer(columns)
    {
        public override bool ReadsVisits => false;
    }
}
