namespace QueueSim.Model;

/// <summary>A quantity to estimate.</summary>
/// <param name="Kind">What is measured.</param>
/// <param name="Argument">
/// The threshold of a share, in the scenario's time unit, or the probability of a quantile.
/// </param>
public sealed record Measure(MeasureKind Kind, double Argument = 0)
{
    /// <summary>The name of the class that it is narrowed to.</summary>
    public string? Class { get; init; }

    /// <summary>The name of the station that it is narrowed to; it is then per visit.</summary>
    public string? Station { get; init; }

    /// <summary>The name of the pool that a measure of servers is narrowed to, in place of a station.</summary>
    public string? Pool { get; init; }

    /// <summary>How the scenario spelt it.</summary>
    public string? Spelling { get; init; }

    /// <summary>Set for a measure of the user's own.</summary>
    internal MeasureDefinition? Definition { get; init; }

    internal bool MoreIsBetter => Definition?.MoreIsBetter ?? Kind.MoreIsBetter();

    /// <summary>The name that results give it: its spelling, or else the usual one.</summary>
    public string Name
    {
        get
        {
            string scope = string.Join(',', new[] { Class, Station, Pool }.OfType<string>());
            string argument = Kind.TakesArgument() ? FormattableString.Invariant($"({Argument})") : "";
            return Spelling ?? (Definition?.Name ?? Kind.Keyword()) + argument + (scope.Length > 0 ? $"[{scope}]" : "");
        }
    }
}

/// <summary>What the model needs to know of a measure of the user's own.</summary>
internal abstract record MeasureDefinition
{
    public string Name { get; init; } = "";

    public bool MoreIsBetter { get; init; }

    /// <summary>Whether it is read off the changes of state, and not off visits.</summary>
    public virtual bool IsOfState => false;
}
