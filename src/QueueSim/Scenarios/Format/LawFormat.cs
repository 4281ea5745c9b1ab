using System.Text.Json.Nodes;
using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A law that has been read.</summary>
/// <param name="Law">The law.</param>
/// <param name="IsWhole">Whether all its values are whole numbers.</param>
internal sealed record ParsedLaw(Law Law, bool IsWhole);

/// <summary>
/// Distributions in their various roles, and the keys that all take. <see cref="LawTable"/> has the types.
/// </summary>
internal static class LawFormat
{
    private static readonly Key Method = new(
        "method",
        new Shape(Scalars.Text.Read, _ => new JsonObject { ["type"] = "string", ["default"] = "inversion" }),
        "How values are drawn. All methods give the same law. Default: inversion."
    );

    private static readonly Key GapCorrelation = new(
        "gapCorrelation",
        Scalars.Number(new Bounds(-1, 1, ExcludesLeast: true, ExcludesMost: true)),
        "For a service: Pearson's correlation with the gap before its customer's arrival. Default: 0."
    );

    private static readonly Key Autocorrelation = new(
        "autocorrelation",
        Scalars.Number(new Bounds(-1, 1, ExcludesLeast: true, ExcludesMost: true)),
        "Pearson's correlation between successive values. Default: 0."
    );

    public static readonly Key MultiplyBy = new(
        "multiplyBy",
        Scalars.Number(Bounds.NotNegative),
        "Each value is multiplied by this. Default: 1."
    )
    {
        Mistaken = ["factor", "multiply", "multiplier"],
    };

    public static readonly Key Add = new(
        "add",
        Quantities.Time(Bounds.Any),
        "Then this is added to each value. No time falls below 0. Default: 0."
    )
    {
        Mistaken = ["shift", "offset", "plus"],
    };

    private static readonly Key FittedTo = new(
        "fittedTo",
        Scalars.Whole(1, Limits.RunSize),
        "How many values it was fitted to; for a patience, how many gave up. Results then allow for the fit's error."
    );

    private static readonly Shape Parsed = Shape.Named("distribution", () =>
        Shape
            .Either(
                node => !node.IsObject,
                Quantities
                    .Time(Bounds.Any)
                    .Then<double>(
                        (value, _) =>
                            new ParsedLaw(new Law(new DeterministicDistribution(value)), double.IsInteger(value))
                    ),
                Variant.Choice("distribution", LawTable.Types(Part()).Select(Complete))
            )
            .Shared()
    );

    public static Law Zero { get; } = new(new DeterministicDistribution(0));

    /// <summary>Any law, negative values allowed.</summary>
    public static Shape Any { get; } =
        Parsed
            .Then<ParsedLaw>((parsed, _) => parsed.Law)
            .Within(at => at with { MayBeNegative = true, IsSigned = true });

    public static Shape Time { get; } = Parsed.Then<ParsedLaw>((parsed, at) => NotNegative(parsed.Law, at, "a time"));

    /// <summary>A time whose law may go by the clock.</summary>
    public static Shape TimeByClock { get; } =
        Shape.Named("distributionByTime", () =>
            Shape.Either(node => node["byTime"] is null, Time, ByTimeFormat.Of(Time).Shared())
        );

    public static Shape Batch { get; } =
        Parsed
            .Within(at => at with { IsUnitless = true })
            .Annotated("quantity", "none")
            .Then<ParsedLaw>(
                (parsed, at) =>
                    parsed switch
                    {
                        { IsWhole: false } => at.Refuse(
                            "a batch is a whole number of customers; "
                                + "use whole values, or a type such as `geometric`, `poisson` or `discreteUniform`."
                        ),
                        { Law.Distribution.Maximum: 0 } => at.Refuse(
                            "every batch is empty, so nobody comes; give sizes above 0."
                        ),
                        { Law.Distribution: var sizes } when sizes.SurvivalQuantile(1e-9) > Limits.CustomersAtOnce =>
                            at.Refuse(
                                "a batch can be larger than the limit of "
                                    + $"{Spelling.Show(Limits.CustomersAtOnce)} customers; give smaller sizes."
                            ),
                        _ => NotNegative(parsed.Law, at, "a batch"),
                    }
            );

    public static Shape Factor { get; } =
        Parsed
            .Within(at => at with { IsUnitless = true })
            .Annotated("quantity", "none")
            .Then<ParsedLaw>(
                (parsed, at) =>
                    parsed.Law.IsIndependent
                        ? NotNegative(parsed.Law, at, "a factor of a rate")
                        : at.Refuse(
                            "replications are independent, so the factor can be neither a `sequence` nor "
                                + "autocorrelated; use `empirical` or another plain distribution."
                        )
            );

    /// <summary>A distribution within another, which draws from it in its own way.</summary>
    private static Shape Part() =>
        new Shape(
            at =>
                at.LawDepth < Limits.LawDepth
                    ? Parsed.Read(at with { LawDepth = at.LawDepth + 1, MayBeNegative = true })
                    : at.Refuse(
                        $"distributions are nested more than {Limits.LawDepth} deep, which is the limit; flatten them."
                    ),
            definitions => Parsed.Schema(definitions)
        ).Then<ParsedLaw>(
            (part, at) =>
                part.Law switch
                {
                    { Sequence: not null } => at.Refuse(
                        "a `sequence` cannot be part of another distribution; use `empirical` here."
                    ),
                    { GapCorrelation: not 0 } => at.Refuse(
                        "a part of a distribution cannot have its own `gapCorrelation`; "
                            + "move that key to the outermost one."
                    ),
                    { Autocorrelation: not 0 } => at.Refuse(
                        "a part of a distribution cannot have its own `autocorrelation`; "
                            + "move that key to the outermost one."
                    ),
                    { FittedTo: not null } => at.Refuse(
                        "a part of a distribution cannot have its own `fittedTo`; move that key to the outermost one."
                    ),
                    { Method: not "inversion" } => at.Refuse(
                        "a part of a distribution cannot have its own `method`; remove that key."
                    ),
                    _ => part,
                }
        );

    private static object? NotNegative(Law law, Place at, string role) =>
        law.Distribution.Minimum >= 0 ? law
        : law.IsRandom && at.Node["values"] is null
            ? at.Refuse(
                $"this distribution can be negative, and {role} cannot; cut it off with {{ \"type\": "
                    + $"\"truncated\", \"min\": 0, \"of\": ... }}, or use another, such as `lognormal`."
            )
        : at.Refuse(
            $"{role} cannot be negative, as {Spelling.Show(law.Distribution.Minimum)} is; "
                + $"give 0 or more{(law.IsRandom ? ", or use `truncated`" : "")}."
        );

    private static Variant Complete(Variant type) =>
        type with
        {
            Keys = [.. type.Keys, Method, Autocorrelation, GapCorrelation, MultiplyBy, Add, FittedTo],
            Build = fields =>
                type.Build(fields) switch
                {
                    Law law => WithOptions(law, fields),
                    Distribution distribution => WithOptions(new Law(distribution), fields),
                    _ => null,
                },
        };

    /// <summary>Applies an object's `multiplyBy` and `add`.</summary>
    public static Law Scale(Law law, Fields fields)
    {
        law = law with { FlooredShare = Parts(fields).Select(part => part.Law.FlooredShare).Append(0).Max() };
        if (!fields.Has(MultiplyBy.Name) && !fields.Has(Add.Name))
        {
            return law;
        }

        // A part that could be negative already is the business of the law around it, which may cut it off.
        bool isSigned = fields.At.IsSigned || (fields.At.LawDepth > 0 && law.Distribution.Minimum < 0);
        return law.Scaled(
            fields.Optional<double>(MultiplyBy.Name) ?? 1,
            fields.Optional<double>(Add.Name) ?? 0,
            isSigned ? double.NegativeInfinity : 0
        );
    }

    private static IEnumerable<ParsedLaw> Parts(Fields fields) =>
        fields.All.SelectMany(field => field.Value as ParsedLaw[] ?? (field.Value is ParsedLaw part ? [part] : []));

    private static object? WithOptions(Law given, Fields fields)
    {
        Law law = Scale(given, fields);
        string written = fields.Find<string>("method") ?? law.Method;
        IReadOnlyList<string> methods = law.Sequence is null ? law.Distribution.Methods : [law.Method];
        if (Spelling.Find(written, methods) is not { } method)
        {
            return fields.Refuse(
                "method",
                $"this distribution has no method `{Spelling.Excerpt(written)}`; {Spelling.Cure(written, methods)}"
            );
        }

        double correlation = fields.Optional<double>("autocorrelation") ?? 0;
        if (correlation != 0 && (!law.IsRandom || method != law.Method))
        {
            return fields.Refuse(
                "autocorrelation",
                law.IsRandom
                    ? "correlated values are drawn by inversion only; remove this key or `method`."
                    : "these values are not random, so they cannot be given a correlation; remove this key."
            );
        }

        // Building the process finds out whether the law can reach the correlation.
        if (
            correlation != 0
            && fields.At.Reading.Guard(fields["autocorrelation"]!.At, () =>
                new ArtaProcess(law.Distribution, correlation)
            )
                is null
        )
        {
            return null;
        }

        return new ParsedLaw(
            law with
            {
                GapCorrelation = fields.Optional<double>(GapCorrelation.Name) ?? 0,
                Method = method,
                Autocorrelation = correlation,
                FittedTo = fields.Optional<long>(FittedTo.Name),
            },
            IsWhole(law.Distribution, fields)
        );
    }

    private static bool IsWhole(Distribution distribution, Fields fields) =>
        distribution switch
        {
            _ when distribution.Minimum == distribution.Maximum => double.IsInteger(distribution.Minimum),
            DiscreteDistribution listed => listed.Values.All(double.IsInteger),
            _ => distribution.IsDiscrete
                && Parts(fields).All(part => part.IsWhole)
                && double.IsInteger(fields.Optional<double>(MultiplyBy.Name) ?? 1)
                && double.IsInteger(fields.Optional<double>(Add.Name) ?? 0),
        };
}
