using QueueSim.Measures;
using QueueSim.Model;
using QueueSim.Simulation;
using QueueSim.Simulation.Inputs;

namespace QueueSim.Estimation.Planning;

/// <summary>
/// How one measure of one policy is to be estimated. It starts as plain averaging on the event calendar.
/// </summary>
public sealed record Plan
{
    internal Plan(QueueModel model, Measure measure, IEngine engine)
    {
        (Model, Measure, Engine) = (model, measure, engine);
        Response = Plain = PlainProbes.For(model, measure);
    }

    /// <summary>The model that is simulated.</summary>
    public QueueModel Model { get; init; }

    /// <summary>The measure.</summary>
    public Measure Measure { get; }

    /// <summary>How paths are drawn; null for independent ones.</summary>
    public Sampling? Sampling { get; init; }

    /// <summary>The measure is the expectation of this probe's column 0 over that of its column 1.</summary>
    public Probe Response { get; init; }

    /// <summary>
    /// Probes whose every column has mean zero and a finite variance. The response is regressed on them.
    /// </summary>
    public IReadOnlyList<Probe> Controls { get; init; } = [];

    /// <summary>Whether the paths come from the event calendar, which alone gives changes of state.</summary>
    public bool UsesCalendar => Engine is CalendarEngine;

    internal IEngine Engine { get; init; }

    /// <summary>How its engine's paths give the plain average, in windows or, for a quantile, near a guess.</summary>
    internal Probe PlainFor(Windows? windows = null, double nearQuantile = 0) =>
        PlainProbes.For(Model, Measure, windows, nearQuantile, onRecursion: !UsesCalendar);

    /// <summary>
    /// The response of plain averaging, against which the gain is measured. For a quantile, the share above a guess at
    /// it.
    /// </summary>
    internal Probe Plain { get; init; }

    /// <summary>
    /// Stands in for the engine and the response, where the estimator draws units in a way of its own.
    /// </summary>
    public UnitSampler? Sampler { get; init; }

    /// <summary>The estimators that have acted, joined with +.</summary>
    internal string Name { get; init; } = "";
}
