namespace QueueSim.Model;

/// <summary>A rule that adds servers to the least number, and takes them away again.</summary>
public abstract record Scaling
{
    private protected Scaling(int max) => Max = max;

    /// <summary>The most servers.</summary>
    public int Max { get; init; }

    /// <summary>The time until a new server can work. It is on duty meanwhile.</summary>
    public Law? StartUp { get; init; }
}

/// <summary>A server starts for each customer who waits, and stops when it has stood idle.</summary>
/// <param name="Max">The most servers.</param>
/// <param name="IdleFor">How long a server stands idle before it stops.</param>
public sealed record ScalingOnDemand(int Max, Law IdleFor) : Scaling(Max);

/// <summary>At fixed times the count becomes the mean number who were busy, over a target, rounded up.</summary>
/// <param name="Max">The most servers.</param>
/// <param name="Every">The time between those decisions.</param>
/// <param name="Target">The utilization that is aimed at: above 0, and at most 1.</param>
public sealed record ScalingByLoad(int Max, double Every, double Target) : Scaling(Max);
