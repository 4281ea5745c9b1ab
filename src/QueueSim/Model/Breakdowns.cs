namespace QueueSim.Model;

/// <summary>How each server fails, by itself. Its customer stays with it, and resumes after the repair.</summary>
/// <param name="Uptime">The time from the end of a repair to the next failure.</param>
/// <param name="Repair">The time that a repair takes.</param>
public sealed record Breakdowns(Law Uptime, Law Repair)
{
    /// <summary>When the uptime passes.</summary>
    public UptimeClock Clock { get; init; }

    /// <summary>The index of a pool of which a repair needs a unit; null if repairs begin at once.</summary>
    public int? RepairedBy { get; init; }

    /// <summary>The share of time in working order, if the uptime always passes and no repair has to wait.</summary>
    internal double UpShare(double repairSpeed) =>
        1 / (1 + Repair.Distribution.Mean / repairSpeed / Uptime.Distribution.Mean);
}

/// <summary>When a server's uptime passes.</summary>
public enum UptimeClock
{
    /// <summary>Whenever it is on duty.</summary>
    Always,

    /// <summary>Only while it serves.</summary>
    Busy,
}
