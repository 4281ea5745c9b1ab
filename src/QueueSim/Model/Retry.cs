namespace QueueSim.Model;

/// <summary>How a customer who is lost or abandons at a station comes back.</summary>
/// <param name="Delay">The time until its first retry.</param>
public sealed record Retry(Law Delay)
{
    /// <summary>The chance that it comes back, each time.</summary>
    public double Probability { get; init; } = 1;

    /// <summary>It gives up once so many of its tries at this station have failed; null for never.</summary>
    public int? Attempts { get; init; }

    /// <summary>Each retry's delay is multiplied by this once more than that of the one before. At least 1.</summary>
    public double Backoff { get; init; } = 1;

    /// <summary>The index of the station to which it comes back; null for the same one.</summary>
    public int? At { get; init; }

    /// <summary>Whether a customer goes on trying until it is served.</summary>
    internal bool IsEndless => Probability >= 1 && Attempts is null;
}
