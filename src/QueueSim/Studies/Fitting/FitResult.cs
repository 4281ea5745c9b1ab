using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Fitting;

/// <summary>A scenario that was fitted to a log.</summary>
public sealed class FitResult
{
    internal FitResult(string json, FitEvidence evidence) => (Json, Evidence) = (json, evidence);

    /// <summary>The scenario's text. It names any data file by its full path.</summary>
    public string Json { get; }

    /// <summary>The kind of arrivals that was chosen.</summary>
    public ArrivalKind ArrivalKind => Evidence.Chosen.Kind;

    /// <summary>
    /// The best law of each family for the service times, by AIC. Empty if there were none, or only a few different
    /// ones.
    /// </summary>
    public IReadOnlyList<LawFit> ServiceLaws => Evidence.Service?.Ranking ?? [];

    internal FitEvidence Evidence { get; }

    /// <summary>The scenario, ready to run.</summary>
    public Scenario ToScenario() => ScenarioDocument.Parse(Json).Read();
}

/// <summary>What a fit saw and chose, for its explanation and its plots.</summary>
internal sealed record FitEvidence
{
    public required LogData Log { get; init; }

    /// <summary>Null if the log has no service times.</summary>
    public required LawChoice? Service { get; init; }

    /// <summary>The fitted law, or the placeholder.</summary>
    public required Law ServiceLaw { get; init; }

    /// <summary>
    /// The correlation of successive service times, if it is significant and large enough to matter; otherwise 0.
    /// </summary>
    public required double ServiceCorrelation { get; init; }

    /// <summary>Null if the log has too few arrivals for any model.</summary>
    public required PoissonFit? Poisson { get; init; }

    /// <summary>The models that were tried, in order.</summary>
    public required IReadOnlyList<ArrivalFit> Tried { get; init; }

    public required ArrivalFit Chosen { get; init; }

    public required int Servers { get; init; }

    public required FitOptions Options { get; init; }

    public required WaitCheck Check { get; init; }

    /// <summary>Whether the scenario gives each arrival its own service time from the log.</summary>
    public bool ReplaysService =>
        Chosen.Kind == ArrivalKind.Trace
        && ServiceCorrelation != 0
        && Log is { ArePaired: true, ServiceSource: not null };
}
