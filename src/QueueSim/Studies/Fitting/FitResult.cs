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
    public IReadOnlyList<LawFit> ServiceLaws => Evidence.Service?.Choice?.Ranking ?? [];

    /// <summary>Whether the scenario gives the waits that the log shows; null if it shows none.</summary>
    public bool? AgreesWithLog => Evidence.Past?.Agrees;

    internal FitEvidence Evidence { get; }

    /// <summary>The scenario, ready to run.</summary>
    public Scenario ToScenario() => ScenarioDocument.Parse(Json).Read();
}
