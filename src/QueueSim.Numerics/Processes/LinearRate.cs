namespace QueueSim.Numerics.Processes;

/// <summary>
/// A rate that runs in straight lines between points. With a period the last point is joined to the next period's
/// first. With none, the first value holds before the first time and the last after the last.
/// </summary>
public sealed class LinearRate(IReadOnlyList<double> times, IReadOnlyList<double> values, double? period = null)
    : PiecewiseRate(times, values, period, sloping: true);
