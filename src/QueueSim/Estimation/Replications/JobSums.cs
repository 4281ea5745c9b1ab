using QueueSim.Measures;
using QueueSim.Numerics.Statistics;
using QueueSim.Simulation.Observing;

namespace QueueSim.Estimation.Replications;

/// <summary>What one job has gathered for a collector, in up to eight neighbouring groups.</summary>
internal sealed class JobSums(Collector collector, Dictionary<TimeHistogram, LogHistogram[]> histograms)
{
    public double[][] Groups { get; } = Rows(collector);

    /// <summary>The same without the paths that hold oversampled draws; null if the job drew none.</summary>
    public double[][]? OrdinaryGroups { get; set; }

    public int GroupsUsed { get; set; }

    public CoMoments[] FitRows { get; } = [.. collector.Fits.Select(fit => new CoMoments(fit.Columns.Count))];

    public Dictionary<TimeHistogram, LogHistogram[]> Histograms => histograms;

    public long Customers { get; set; }

    public static double[][] Rows(Collector collector) =>
        [.. Enumerable.Range(0, Observer.Lanes).Select(_ => new double[collector.Columns])];

    /// <summary>The histograms are emptied as they are merged.</summary>
    public void Clear()
    {
        Array.ForEach(Groups, Array.Clear);
        Array.ForEach(FitRows, rows => rows.Clear());
        (GroupsUsed, Customers, OrdinaryGroups) = (0, 0, null);
    }
}
