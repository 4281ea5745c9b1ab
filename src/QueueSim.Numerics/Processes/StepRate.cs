namespace QueueSim.Numerics.Processes;

/// <summary>
/// A rate that takes each value from its time until the next. Before the first time it is 0, or with a period the last
/// value.
/// </summary>
public sealed class StepRate(IReadOnlyList<double> times, IReadOnlyList<double> values, double? period = null)
    : PiecewiseRate(times, values, period, sloping: false);
