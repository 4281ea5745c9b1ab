namespace QueueSim.Numerics.MonteCarlo;

/// <summary>An estimate of an expected value, with its confidence interval.</summary>
public sealed record MonteCarloResult
{
    internal MonteCarloResult() { }

    /// <summary>The estimate.</summary>
    public double Value { get; internal init; }

    /// <summary>The estimate's standard error.</summary>
    public double StandardError { get; internal init; }

    /// <summary>The interval's lower end.</summary>
    public double Lower { get; internal init; }

    /// <summary>The interval's upper end.</summary>
    public double Upper { get; internal init; }

    /// <summary>The number of runs. An antithetic pair is two, and a pilot's runs count.</summary>
    public long Runs { get; internal init; }

    /// <summary>
    /// The variance of a plain average of as many runs, over this estimate's; null where that cannot be measured.
    /// </summary>
    public double? VarianceRatio { get; internal init; }

    /// <summary>Why the precision was not reached or the interval is in doubt; null if all is well.</summary>
    public string? Warning { get; internal init; }

    /// <summary>The estimate and its interval.</summary>
    public override string ToString()
    {
        double digits =
            Math.Floor(Math.Log10(Math.Max(Math.Abs(Lower), Math.Abs(Upper))))
            - Math.Floor(Math.Log10((Upper - Lower) / 2))
            + 2;
        string Rounded(double x) =>
            x.ToString(
                $"G{(double.IsFinite(digits) ? Math.Clamp(digits, 2, 15) : 6)}",
                System.Globalization.CultureInfo.InvariantCulture
            );
        return $"{Rounded(Value)} ({Rounded(Lower)} to {Rounded(Upper)}){(Warning is null ? "" : ". " + Warning)}";
    }
}
