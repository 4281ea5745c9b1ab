namespace QueueSim.Estimation;

/// <summary>One measure of one policy. A number that the run could not give is NaN, or infinite for a bound.</summary>
public sealed record Estimate
{
    /// <summary>The policy's name.</summary>
    public required string Policy { get; init; }

    /// <summary>The measure's name.</summary>
    public required string Measure { get; init; }

    /// <summary>The estimators that were used, joined with +.</summary>
    public required string Estimator { get; init; }

    /// <summary>The estimate itself.</summary>
    public required double Value { get; init; }

    /// <summary>Its standard error.</summary>
    public required double StandardError { get; init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public required double Lower { get; init; }

    /// <summary>The upper end of the confidence interval.</summary>
    public required double Upper { get; init; }

    /// <summary>For a fitted model, the lower end of an interval that allows for the fit's error too.</summary>
    public double? FitLower { get; init; }

    /// <summary>The upper end of that interval.</summary>
    public double? FitUpper { get; init; }

    /// <summary>The fitted input whose error counts most, and so the one that more data would help most.</summary>
    public string? FitLimitedBy { get; init; }

    /// <summary>A formula's value, where one is known. It never feeds the estimate.</summary>
    public double? Exact { get; init; }

    /// <summary>The plain estimator's variance over this one's, for as many runs.</summary>
    public double? VarianceRatio { get; init; }

    /// <summary>Under likelihood ratios, how many equally weighted runs these are worth.</summary>
    public double? EffectiveSampleSize { get; init; }

    /// <summary>
    /// The rare inputs that were drawn more often than they come, and weighted back; null if none were.
    /// </summary>
    public string? Oversampled { get; init; }

    /// <summary>The replications, or in the steady state the independent chains.</summary>
    public long Replications { get; init; }

    /// <summary>All who were simulated for this policy, warm-up and pilots included.</summary>
    public long Customers { get; init; }

    /// <summary>In the steady state, the customers discarded at the start of each chain.</summary>
    public long? WarmUp { get; init; }

    /// <summary>For a window, the time at which it begins.</summary>
    public double? From { get; init; }

    /// <summary>For a window, the time at which it ends.</summary>
    public double? To { get; init; }
}

/// <summary>A measure of one policy less that of the baseline, on common random numbers.</summary>
public sealed record Difference
{
    /// <summary>The policy's name.</summary>
    public required string Policy { get; init; }

    /// <summary>The baseline's name.</summary>
    public required string Baseline { get; init; }

    /// <summary>The measure's name.</summary>
    public required string Measure { get; init; }

    /// <summary>The estimated difference.</summary>
    public required double Value { get; init; }

    /// <summary>Its standard error.</summary>
    public required double StandardError { get; init; }

    /// <summary>The lower end of the confidence interval.</summary>
    public required double Lower { get; init; }

    /// <summary>The upper end of the confidence interval.</summary>
    public required double Upper { get; init; }

    /// <summary>The variance that independent runs would give, over this one's.</summary>
    public double? VarianceRatio { get; init; }
}
