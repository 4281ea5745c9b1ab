using System.Text.RegularExpressions;
using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Scenarios;

namespace QueueSim.Studies.Staffing;

/// <summary>
/// A level that more servers help to reach: a floor for serviceLevel, servedWithin, throughput and a measure of your
/// own of which more is better, and a ceiling for any other measure.
/// </summary>
/// <param name="Measure">What is measured.</param>
/// <param name="Bound">The floor or the ceiling, in the scenario's unit.</param>
public sealed partial record Target(Measure Measure, double Bound)
{
    // Of what the target allows.
    private const double NextToNothing = 0.1;

    /// <summary>Whether the bound itself is not good enough. It matters only where nothing is random.</summary>
    public bool IsStrict { get; init; }

    /// <summary>The quantile's target that this one stands in for.</summary>
    private Target? Asked { get; init; }

    internal bool IsFloor =>
        Measure.Kind is MeasureKind.ServiceLevel or MeasureKind.ServedWithin or MeasureKind.Throughput
        || Measure.Definition is { MoreIsBetter: true };

    /// <summary>The best that the measure could be.</summary>
    internal double Ideal =>
        !IsFloor ? 0
        : Measure.Kind is MeasureKind.Throughput or MeasureKind.OwnMean or MeasureKind.OwnTotal
            ? double.PositiveInfinity
        : 1;

    /// <summary>
    /// The size of what the target allows, against which a miss is large or small: 0.2 for a service level of 0.8.
    /// </summary>
    internal double Allowance => double.IsFinite(Ideal) ? Math.Abs(Bound - Ideal) : Bound;

    /// <summary>
    /// Reads a target such as serviceLevel(20s)&gt;=0.8, abandonProbability&lt;=3% or meanWait&lt;=30s.
    /// </summary>
    /// <exception cref="InputException">It is not a target for this scenario.</exception>
    public static Target Parse(string text, Scenario scenario)
    {
        ArgumentNullException.ThrowIfNull(text);
        ArgumentNullException.ThrowIfNull(scenario);
        string plain = text.Replace("≥", ">=", StringComparison.Ordinal).Replace("≤", "<=", StringComparison.Ordinal);
        try
        {
            return Read(Parts().Match(plain), scenario);
        }
        catch (InputException error)
        {
            throw new InputException($"--target \"{Spelling.Excerpt(text)}\": {error.Problems[0].Message}");
        }
    }

    /// <summary>As it would be written.</summary>
    public override string ToString() => Describe(_ => "");

    /// <summary>The same, with whatever is to follow the bound of each measure, such as its unit.</summary>
    internal string Describe(Func<Measure, string> after) =>
        Asked is null ? Inequality() + after(Measure) : $"{Asked.Describe(after)} (that is, {Inequality()})";

    /// <summary>
    /// A quantile is within a bound just when few enough exceed the bound. That share has no bins, and always an upper
    /// limit.
    /// </summary>
    internal Target AsShare()
    {
        if (!Measure.Kind.IsQuantile() || !Accepts(0) || Measure.Argument is not (> 0 and < 1))
        {
            return this;
        }

        var kind = Measure.Kind == MeasureKind.WaitQuantile ? MeasureKind.WaitExceeds : MeasureKind.SojournExceeds;
        var share = Measure with { Kind = kind, Argument = Bound, Spelling = null };
        return new(
            IsStrict ? share with { Argument = Bound * (1 - 1e-7), Spelling = share.Name } : share,
            (double)(1 - (decimal)Measure.Argument)
        )
        {
            Asked = this,
        };
    }

    /// <summary>
    /// Whether the run has seen next to nothing against the target, but is too short to vouch for it. More servers
    /// would not help.
    /// </summary>
    internal bool LacksEvidence(Estimate estimate) =>
        Judge(estimate, 1) == Verdict.Unsure
        && (
            double.IsNaN(estimate.Value)
            || Math.Abs(estimate.Value - Ideal) <= NextToNothing * Allowance
            || (Accepts(estimate.Value) && !double.IsFinite(estimate.Upper))
        );

    /// <summary>
    /// How far a value is on the good side of the bound. Values that differ from it only by rounding are on it.
    /// </summary>
    internal double Slack(double value) =>
        Math.Abs(value - Bound) <= 1e-12 * Math.Abs(Bound) ? 0
        : IsFloor ? value - Bound
        : Bound - value;

    internal bool Accepts(double value) => IsStrict ? Slack(value) > 0 : Slack(value) >= 0;

    /// <summary>
    /// The slack of the worse end of an interval that is stretched by a factor. It is negative if not met.
    /// </summary>
    internal double Room(Estimate estimate, double stretch)
    {
        double end = IsFloor ? estimate.Lower : estimate.Upper,
            slack = Slack(stretch == 0 ? estimate.Value : estimate.Value + stretch * (end - estimate.Value));
        return slack == 0 && IsStrict ? -double.Epsilon : slack;
    }

    /// <summary>
    /// The logarithm of what goes wrong over what may, which falls nearly in a straight line as servers are added. It
    /// is positive where the target is missed.
    /// </summary>
    internal double Excess(double value) =>
        Slack(value) == 0 ? 0
        : double.IsFinite(Ideal) ? Math.Log(Math.Abs(value - Ideal) / Allowance)
        : Math.Log(Bound / value);

    /// <summary>What an estimate says, with its interval made wider or narrower by a factor.</summary>
    internal Verdict Judge(Estimate estimate, double stretch)
    {
        if (double.IsNaN(estimate.Value))
        {
            // Where nobody arrives, nobody is failed; but a run that was cut short may just not have seen them.
            return estimate.Replications > 0 ? Verdict.Met : Verdict.Unsure;
        }

        double End(double end) => stretch == 0 ? estimate.Value : estimate.Value + stretch * (end - estimate.Value);
        double lower = Math.Max(0, End(estimate.Lower)),
            upper = End(estimate.Upper);
        return Accepts(lower) && Accepts(upper) ? Verdict.Met
            : double.IsNaN(lower + upper) || Accepts(lower) || Accepts(upper) ? Verdict.Unsure
            : Verdict.Missed;
    }

    private static Target Read(Match parts, Scenario scenario)
    {
        if (!parts.Success)
        {
            throw new InputException(
                "Write a measure, >= or <=, and a value, as in \"serviceLevel(20s)>=0.8\". "
                    + "Keep the quotes, or the shell takes > and < for itself."
            );
        }

        var measure = ScenarioText.ParseMeasure(parts.Groups["measure"].Value.Trim(), scenario);
        string text = parts.Groups["bound"].Value.Trim();
        double bound = measure.Kind.DimensionOf() switch
        {
            Dimension.Time => Units.ParseTime(text, scenario.TimeUnit),
            Dimension.Rate => Units.ParseRate(text, scenario.TimeUnit),
            var dimension
                when Units.TryParseNumber(dimension == Dimension.Share ? text.TrimEnd('%') : text, out double number) =>
                number / (text.EndsWith('%') ? 100 : 1),
            _ => throw new InputException($"\"{Spelling.Excerpt(text)}\" is not a number; write one such as 0.8."),
        };
        var target = new Target(measure, bound) { IsStrict = !parts.Groups["equal"].Success };
        return measure.Kind == MeasureKind.Arrivals
                ? throw new InputException(
                    "Servers have no say in how many arrive. Choose a measure such as serviceLevel or meanWait."
                )
            : measure.Kind is MeasureKind.Cost or MeasureKind.MeanServers or MeasureKind.Availability
                ? throw new InputException(
                    $"More servers do not improve {measure.Name}. For the least cost, give staff --minimize cost."
                )
            : target.IsFloor != (parts.Groups["side"].Value == ">")
                ? throw new InputException(
                    $"More servers {(target.IsFloor ? "raise" : "lower")} {measure.Name}, so its target needs "
                        + $"{(target.IsFloor ? ">=" : "<=")}."
                )
            : measure.Kind.DimensionOf() == Dimension.Share && bound > 1
                ? throw new InputException(
                    $"{measure.Name} is a share, and no count of servers takes it above 1. Write 0.8 or 80%."
                )
            : double.IsFinite(bound) ? target
            : throw new InputException("The value is too large.");
    }

    private string Inequality() =>
        FormattableString.Invariant($"{Measure.Name} {(IsFloor ? ">" : "<")}{(IsStrict ? "" : "=")} {Bound:g6}");

    [GeneratedRegex(@"^(?<measure>.+)(?<side>[<>])(?<equal>=)?(?<bound>[^<>=]+)$")]
    private static partial Regex Parts();
}

/// <summary>What a run says of a target. Of several, the greatest holds.</summary>
internal enum Verdict
{
    Met,
    Unsure,
    Missed,
}
