namespace QueueSim.Estimation;

/// <summary>One measure on one independent path, with no estimator at work.</summary>
public sealed record ReplicationValue
{
    internal ReplicationValue() { }

    /// <summary>The policy's name.</summary>
    public string Policy { get; internal init; } = "";

    /// <summary>The replication or chain, from 1. Policies meet the same customers under the same number.</summary>
    public long Replication { get; internal init; }

    /// <summary>The measure's name.</summary>
    public string Measure { get; internal init; } = "";

    /// <summary>The measure on this path alone; NaN if it covers nobody there.</summary>
    public double Value { get; internal init; }

    /// <summary>
    /// The customers or the time that the value is taken over, or 1 for a total. A mean, a share or a time average is
    /// the average of its values with these weights.
    /// </summary>
    public double Weight { get; internal init; }
}
