using QueueSim.Model;

namespace QueueSim.Estimation;

/// <summary>What a run found.</summary>
public sealed record RunResult
{
    /// <summary>The release of QueueSim that made it.</summary>
    public string Version { get; init; } = CurrentVersion;

    /// <summary>The scenario's name.</summary>
    public string? Scenario { get; init; }

    /// <summary>The seed that repeats it.</summary>
    public required long Seed { get; init; }

    /// <summary>The chance that each interval covers the truth.</summary>
    public required double Confidence { get; init; }

    /// <summary>The unit of its times.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>Why the run ended.</summary>
    public required StopReason StoppedBy { get; init; }

    /// <summary>An estimate for each policy and, within it, each measure.</summary>
    public required IReadOnlyList<Estimate> Results { get; init; }

    /// <summary>Each later policy less the first, for each measure.</summary>
    public IReadOnlyList<Difference> Differences { get; init; } = [];

    /// <summary>Estimates for each window of time, if the scenario asks for them.</summary>
    public IReadOnlyList<Estimate> Windows { get; init; } = [];

    /// <summary>What the reader should know.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>The wall time that it took.</summary>
    public double Seconds { get; init; }

    /// <summary>Those simulated for all the policies together.</summary>
    internal long Customers => Results.DistinctBy(row => row.Policy).Sum(row => row.Customers);

    internal static string CurrentVersion { get; } = typeof(RunResult).Assembly.GetName().Version!.ToString(3);
}

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>Every measure reached the precision.</summary>
    Precision,

    /// <summary>The fixed number of replications or customers was done.</summary>
    Size,

    /// <summary>The time limit came first.</summary>
    Time,

    /// <summary>The run was cancelled.</summary>
    Interrupt,
}
