using QueueSim.Numerics.Random;

namespace QueueSim.Numerics.Processes;

/// <summary>A stationary sequence of dependent values. Immutable: each path keeps its own state.</summary>
public abstract class TimeSeries
{
    /// <summary>An endless path, stationary from its first value.</summary>
    public abstract IEnumerable<double> Path(IUniformSource source);
}
