using System.Text.Json.Nodes;
using QueueSim.Model;

namespace QueueSim.Studies.Fitting;

/// <summary>A model of a log's arrivals, and the evidence on it.</summary>
/// <param name="Kind">Its kind.</param>
/// <param name="Arrivals">The model.</param>
/// <param name="Json">The same, as a scenario spells it.</param>
/// <param name="Close">The time at which the scenario closes; null for a steady state or a trace.</param>
/// <param name="Tests">The tests of its assumptions.</param>
internal sealed record ArrivalFit(
    ArrivalKind Kind,
    Arrivals Arrivals,
    JsonObject Json,
    double? Close,
    IReadOnlyList<FitTest> Tests
)
{
    public bool PassesTests => Significance.Pass(Tests);

    /// <summary>Its waits beside the log's, if they were simulated.</summary>
    public WaitComparison? Waits { get; init; }
}
