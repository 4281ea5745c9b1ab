using QueueSim.Estimation;
using QueueSim.Model;

namespace QueueSim.Studies.Sweeps;

/// <summary>What a sweep found.</summary>
public sealed class SweepResult
{
    internal SweepResult(SweepGrid grid, IReadOnlyList<SweepPoint> points) => (Grid, Points) = (grid, points);

    /// <summary>The keys that were varied.</summary>
    public IReadOnlyList<string> Paths => [.. Grid.Axes.Select(axis => axis.Path)];

    /// <summary>The points that have been done, in the order of the grid: the last key changes fastest.</summary>
    public IReadOnlyList<SweepPoint> Points { get; }

    /// <summary>Whether every point of the grid was run to its end, or refused.</summary>
    public bool IsComplete => Points.Count == Grid.Count && Points.All(point => point.IsFinished);

    internal SweepGrid Grid { get; }

    /// <summary>Which points its folder lacked, if it was merged in part.</summary>
    internal string? Lack { get; init; }

    /// <summary>The value of each of the <see cref="Paths"/> at a point, as it was written.</summary>
    public IReadOnlyList<string> ValuesAt(SweepPoint point) =>
        [.. Grid.ValuesAt(point.Index).Select(value => value.Label)];
}

/// <summary>What came of one point: a result, or the reason why it was refused.</summary>
public sealed record SweepPoint
{
    internal SweepPoint(int index, RunResult? result, string? error) => (Index, Result, Error) = (index, result, error);

    /// <summary>Its place in the grid, from 0.</summary>
    public int Index { get; }

    /// <summary>Null if the point was refused.</summary>
    public RunResult? Result { get; }

    /// <summary>Why it was refused, a line for each problem; or null.</summary>
    public string? Error { get; }

    /// <summary>The clock at time 0 of its scenario.</summary>
    internal ClockStart? Start { get; init; }

    /// <summary>False if Ctrl-C cut it short. A refusal or a time limit would only come again.</summary>
    internal bool IsFinished => Result?.StoppedBy != StopReason.Interrupt;
}
