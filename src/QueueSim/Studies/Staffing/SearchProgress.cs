using QueueSim.Estimation;

namespace QueueSim.Studies.Staffing;

/// <summary>Shows the many runs of a search as one piece of work.</summary>
/// <param name="shown">Where progress goes.</param>
/// <param name="shareOfTime">The share of the time limit that is gone.</param>
internal sealed class SearchProgress(IProgress<RunProgress>? shown, Func<double> shareOfTime) : IProgress<RunProgress>
{
    private (string? Name, double Done) stage;

    /// <summary>Those of the finished runs.</summary>
    public long Customers { get; private set; }

    /// <summary>Names what the search does next, with a guess at the share of it that is done.</summary>
    public void Begin(string name, double done)
    {
        stage = (name, Math.Max(stage.Done, done));
        Report(new(0, 0));
    }

    public void Add(RunResult result) => Customers += result.Customers;

    public void Report(RunProgress value) =>
        shown?.Report(new(Customers + value.Customers, Math.Max(stage.Done, shareOfTime())) { Stage = stage.Name });
}
