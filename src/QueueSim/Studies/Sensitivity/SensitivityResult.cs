using QueueSim.Estimation;

namespace QueueSim.Studies.Sensitivity;

/// <summary>The scenario as it stands, and how its measures move.</summary>
public sealed record SensitivityResult
{
    internal SensitivityResult(RunResult result, IReadOnlyList<Slope> slopes) => (Result, Slopes) = (result, slopes);

    /// <summary>The measures as they stand, with the warnings of the whole study and the reason why it ended.</summary>
    public RunResult Result { get; }

    /// <summary>Measure by measure, the largest first.</summary>
    public IReadOnlyList<Slope> Slopes { get; }
}

/// <summary>How one measure of one policy moves with one number. What the run could not give is NaN.</summary>
public sealed record Slope
{
    internal Slope(
        Estimate level,
        Parameter parameter,
        double value,
        double standardError,
        double lower,
        double upper
    ) =>
        (Level, Parameter, Value, StandardError, Lower, Upper) = (level, parameter, value, standardError, lower, upper);

    /// <summary>The policy's measure as the scenario stands.</summary>
    public Estimate Level { get; internal init; }

    /// <summary>The number's key in the scenario.</summary>
    public string Path => Parameter.Path;

    /// <summary>The derivative; for a whole number, the effect of the <see cref="Change"/>.</summary>
    public double Value { get; internal init; }

    /// <summary>Its standard error.</summary>
    public double StandardError { get; internal init; }

    /// <summary>The lower end of its interval.</summary>
    public double Lower { get; internal init; }

    /// <summary>The upper end of its interval.</summary>
    public double Upper { get; internal init; }

    /// <summary>For a whole number, 1 or −1.</summary>
    public int? Change { get; internal init; }

    /// <summary>For a derivative, how far the number was moved to each side.</summary>
    public double? Step { get; internal init; }

    /// <summary>The measure's relative change over the number's.</summary>
    public double Elasticity => ElasticityOf(Value);

    internal Parameter Parameter { get; init; }

    internal double ElasticityOf(double value) =>
        Level.Value > 0 ? value / Level.Value * Parameter.Value / (Change ?? 1) + 0.0 : double.NaN;
}
