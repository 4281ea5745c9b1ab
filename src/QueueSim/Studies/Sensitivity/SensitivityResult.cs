using QueueSim.Estimation;

namespace QueueSim.Studies.Sensitivity;

/// <summary>The scenario as it stands, and how its measures move: measure by measure, largest first.</summary>
internal sealed record SensitivityResult(RunResult Result, IReadOnlyList<Slope> Slopes);

/// <summary>How one measure of one policy moves with one number. What the run could not give is NaN.</summary>
/// <param name="Level">The measure as the scenario stands.</param>
/// <param name="Parameter">The number.</param>
/// <param name="Value">The derivative; for a whole number, the effect of the change.</param>
/// <param name="StandardError">Its standard error.</param>
/// <param name="Lower">The lower end of its interval.</param>
/// <param name="Upper">The upper end.</param>
internal sealed record Slope(
    Estimate Level,
    Parameter Parameter,
    double Value,
    double StandardError,
    double Lower,
    double Upper
)
{
    /// <summary>For a whole number, 1 or −1.</summary>
    public int? Change { get; init; }

    /// <summary>For a derivative, how far the number was moved to each side.</summary>
    public double? Step { get; init; }

    /// <summary>The measure's relative change over the number's.</summary>
    public double Elasticity => ElasticityOf(Value);

    public double ElasticityOf(double value) =>
        Level.Value > 0 ? value / Level.Value * Parameter.Value / (Change ?? 1) + 0.0 : double.NaN;
}
