using QueueSim.Estimation;

namespace QueueSim.Studies.Sweeps;

/// <summary>The points of a grid that have been done, in its order.</summary>
internal sealed record SweepResult(SweepGrid Grid, IReadOnlyList<SweepPoint> Points)
{
    public bool IsComplete => Points.Count == Grid.Count && Points.All(point => point.IsFinished);
}

/// <summary>What came of one point: a result, or the reason why it was refused.</summary>
internal sealed record SweepPoint(int Index, RunResult? Result, string? Error)
{
    /// <summary>False if Ctrl-C cut it short. A refusal or a time limit would only come again.</summary>
    public bool IsFinished => Result?.StoppedBy != StopReason.Interrupt;
}
