namespace QueueSim.Estimation;

/// <summary>How a run uses the machine. Nothing here changes a finished run's results.</summary>
public sealed record RunOptions
{
    /// <summary>How many threads simulate.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Ends the run early, with the results so far.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Told now and then how far the run has come, from any thread.</summary>
    public IProgress<RunProgress>? Progress { get; init; }

    /// <summary>
    /// Given the estimates so far after each round that more work will follow, as if the run had been cancelled there.
    /// A run of a fixed size has one round. Of the studies, only a comparison is a single run that can be followed so.
    /// </summary>
    public IProgress<RunResult>? Interim { get; init; }

    /// <summary>For a run that is a step of a study, whose results nobody reads for the fit's error.</summary>
    internal bool SkipsFitError { get; init; }

    /// <summary>Replaces the scenario's precision as the rule for stopping. It is asked after each round.</summary>
    internal Func<IInterimAnalysis, bool>? IsDone { get; init; }
}

/// <summary>How far a run has come.</summary>
/// <param name="Customers">The customers simulated so far.</param>
/// <param name="Fraction">A guess at the share of the work that is done.</param>
public sealed record RunProgress(long Customers, double Fraction)
{
    /// <summary>What a search of many runs is doing.</summary>
    public string? Stage { get; internal init; }
}

/// <summary>The estimates after a round of a run. Policies and measures go by their index in the scenario.</summary>
internal interface IInterimAnalysis
{
    /// <summary>1 for the first analysis. A rule that looks many times spends its chance of error over them.</summary>
    int Number { get; }

    /// <summary>Whether every measure of every policy has reached the scenario's precision.</summary>
    bool ReachedPrecision { get; }

    /// <summary>Whether enough has been seen for the intervals of this measure to be trusted.</summary>
    bool IsTrusted(int policy, int measure);

    /// <summary>
    /// Whether the run has met a policy's rare inputs often enough. Until it has, no verdict is final.
    /// </summary>
    bool HasMetRareInputs(int policy, int measure);

    /// <summary>Whether some rare input is unmet, and the run is still short enough to go on for its sake.</summary>
    bool AwaitsRareInputs { get; }

    /// <summary>With <paramref name="toDecide"/>, the interval is the wider one that a verdict needs.</summary>
    Estimate Estimate(int policy, int measure, double confidence, bool toDecide = false);

    Difference Difference(int policy, int baseline, int measure, double confidence, bool toDecide = false);

    /// <summary>The same difference with its error budget, from which a study can build others.</summary>
    Analysis.Statistic Subtract(int policy, int baseline, int measure);

    /// <summary>A measure with its error budget.</summary>
    Analysis.Statistic Whole(int policy, int measure);

    /// <summary>A measure in one window, with its error budget.</summary>
    Analysis.Statistic Window(int policy, int measure, int window);

    /// <summary>A measure in each window; empty if the scenario has none.</summary>
    IReadOnlyList<Estimate> Windows(int policy, int measure, double confidence, bool toDecide = false);
}
