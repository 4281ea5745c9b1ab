using QueueSim.Model;
using QueueSim.Numerics.Distributions;
using QueueSim.Numerics.Processes;
using QueueSim.Scenarios.Shapes;
using static QueueSim.Scenarios.Shapes.Key;

namespace QueueSim.Scenarios.Format;

/// <summary>
/// The types of distribution, each with its keys. Each builds a <see cref="Distribution"/>, or for a sequence a
/// <see cref="Law"/>.
/// </summary>
internal static class LawTable
{
    private const int MostTrials = 1_000_000_000;
    private const long LargestWhole = 1_000_000_000_000_000;

    private static readonly Shape Value = Quantities.Time(Bounds.Any);
    private static readonly Shape Positive = Scalars.Number(Bounds.Positive);
    private static readonly Key Mean = Required("mean", Quantities.Duration, "The mean.") with
    {
        Mistaken = ["average", "avg"],
    };
    private static readonly Key Sd = Required("sd", Quantities.Time(Bounds.NotNegative), "The standard deviation.") with
    {
        Mistaken = ["std", "stdev", "stddev", "standardDeviation"],
    };
    private static readonly Key Min = Required("min", Value, "The least value.") with
    {
        Mistaken = ["low", "lower", "minimum"],
    };
    private static readonly Key Max = Required("max", Value, "The greatest value.") with
    {
        Mistaken = ["high", "upper", "maximum"],
    };
    private static readonly Key Form = Required("shape", Positive, "The shape.");
    private static readonly Key Scale = Required("scale", Quantities.Duration, "The scale.");
    private static readonly Key Success = Required(
        "p",
        Scalars.Number(new Bounds(0, 1, ExcludesLeast: true)),
        "The chance of success in a trial."
    );
    private static readonly Key Df = Required("df", Positive, "The degrees of freedom.");
    private static readonly Key Values = Required("values", Value.List<double>(), "The values.");
    private static readonly Key Cumulative = Required(
        "cumulative",
        Scalars.Probability.List<double>(),
        "The chance of being at most each value, rising from 0 to 1."
    );
    private static readonly Key Location = Required("location", Value, "The shift.");
    private static readonly Key[] JohnsonShapes =
    [
        Required("gamma", Scalars.Number(Bounds.Any), "The first shape."),
        Required("delta", Positive, "The second shape."),
    ];

    /// <summary>All the types, given the shape of a distribution within another.</summary>
    public static IEnumerable<Variant> Types(Shape part) =>
        [.. Continuous(), .. Listed(), .. Counting(), .. Combined(part)];

    private static Variant[] Continuous() =>
        [
            new(
                "exponential",
                "Memoryless times.",
                [
                    Optional(Mean),
                    new("rate", Quantities.Rate(Bounds.Positive), "One over the mean.") { Mistaken = ["lambda", "mu"] },
                ],
                f => new ExponentialDistribution(f.Optional<double>("mean") ?? 1 / f.Number("rate"))
            )
            {
                OneOf =
                [
                    ["mean"],
                    ["rate"],
                ],
            },
            new(
                "deterministic",
                "Always the same value. A bare number does too.",
                [Required("value", Value, "The value.")],
                f => new DeterministicDistribution(f.Number("value"))
            ),
            new("uniform", "Any value between two is as likely as another.", [Min, Max], f =>
                f.Number("min") == f.Number("max")
                    ? new DeterministicDistribution(f.Number("min"))
                    : new UniformDistribution(f.Number("min"), f.Number("max"))
            ),
            new(
                "triangular",
                "From the least, the likeliest and the greatest value.",
                [Min, Required("mode", Value, "The likeliest value."), Max],
                f => new TriangularDistribution(f.Number("min"), f.Number("mode"), f.Number("max"))
            ),
            new(
                "erlang",
                "A sum of equal exponential phases.",
                [
                    Required("phases", Scalars.Whole(1, MostTrials), "The number of phases.") with
                    {
                        Mistaken = ["k", "shape"],
                    },
                    Mean,
                ],
                f => GammaDistribution.Erlang(f.Count("phases"), f.Number("mean"))
            ),
            OrByMoments(
                "gamma",
                "Light-tailed times of any spread.",
                Form,
                Scale,
                (shape, scale) => new GammaDistribution(shape, scale),
                GammaDistribution.FromMoments
            ),
            OrByMoments(
                "weibull",
                "Times whose hazard rises or falls as a power.",
                Form,
                Scale,
                (shape, scale) => new WeibullDistribution(shape, scale),
                WeibullDistribution.FromMoments
            ),
            OrByMoments(
                "lognormal",
                "Skewed times, whose logarithm is normal.",
                new("mu", Scalars.Number(new Bounds(-69, 69)), "The mean of the logarithm."),
                new(
                    "sigma",
                    Scalars.Number(new Bounds(0, 8, ExcludesLeast: true)),
                    "The standard deviation of the logarithm."
                ),
                (mu, sigma) => new LognormalDistribution(mu, sigma),
                LognormalDistribution.FromMoments
            ),
            new("normal", "The bell curve. As a time it must be truncated.", [Mean with { Shape = Value }, Sd], f =>
                ByMoments(f, (mean, sd) => new NormalDistribution(mean, sd))
            ),
            new(
                "beta",
                "A flexible law between two bounds, by default 0 and 1.",
                [
                    Required("alpha", Positive, "The first shape."),
                    Required("beta", Positive, "The second shape."),
                    Optional(Min),
                    Optional(Max),
                ],
                f => new BetaDistribution(
                    f.Number("alpha"),
                    f.Number("beta"),
                    f.Optional<double>("min") ?? 0,
                    f.Optional<double>("max") ?? 1
                )
            ),
            new(
                "pareto",
                "A heavy tail. Only moments of an order below the shape are finite.",
                [Form, Min with { Shape = Quantities.Duration }],
                f => new ParetoDistribution(f.Number("shape"), f.Number("min"))
            ),
            new(
                "hyperexponential",
                "One of several exponentials, picked at random.",
                [
                    Required("probabilities", Lists.Probabilities, "The chance of each exponential."),
                    Required("means", Quantities.Duration.List<double>(Limits.LawParts), "The mean of each."),
                ],
                f =>
                    Lists.Match(f, "means", f.Numbers("means").Length, "probabilities")
                        ? MixtureDistribution.Hyperexponential(f.Numbers("probabilities"), f.Numbers("means"))
                        : null
            ),
            new("chiSquared", "A sum of squares of standard normals.", [Df], f =>
                GammaDistribution.ChiSquared(f.Number("df"))
            ),
            new("studentT", "Student's t.", [Df], f => new StudentTDistribution(f.Number("df"))),
            new(
                "fisherF",
                "Fisher's F.",
                [
                    Required("df1", Positive, "The numerator's degrees of freedom."),
                    Required("df2", Positive, "The denominator's degrees of freedom."),
                ],
                f => new FisherFDistribution(f.Number("df1"), f.Number("df2"))
            ),
            new(
                "cauchy",
                "A bell with tails so heavy that it has no mean.",
                [Required("location", Value, "The median."), Scale],
                f => new CauchyDistribution(f.Number("location"), f.Number("scale"))
            ),
            new("johnsonSB", "Johnson's bounded family.", [.. JohnsonShapes, Min, Max], f =>
                JohnsonDistribution.Bounded(f.Number("gamma"), f.Number("delta"), f.Number("min"), f.Number("max"))
            ),
            new("johnsonSL", "Johnson's shifted lognormal family.", [.. JohnsonShapes, Location, Scale], f =>
                JohnsonDistribution.Lognormal(
                    f.Number("gamma"),
                    f.Number("delta"),
                    f.Number("location"),
                    f.Number("scale")
                )
            ),
            new("johnsonSU", "Johnson's unbounded family.", [.. JohnsonShapes, Location, Scale], f =>
                JohnsonDistribution.Unbounded(
                    f.Number("gamma"),
                    f.Number("delta"),
                    f.Number("location"),
                    f.Number("scale")
                )
            ),
            new(
                "bezier",
                "A distribution function that is a Bézier curve, given by its control points.",
                [Values, Cumulative],
                f => new BezierDistribution(f.Numbers("values"), f.Numbers("cumulative"))
            ),
            new(
                "hazard",
                "The time until an event whose rate depends on the time so far.",
                [Required("rate", RateFormat.Shape, "The hazard rate: a number, or a function of time.")],
                f => new HazardDistribution(f.Get<RateFunction>("rate"))
            ),
        ];

    private static Variant[] Listed() =>
        [
            new(
                "discrete",
                "Given values, each with its chance.",
                [Values, Required("probabilities", Lists.Probabilities, "The chance of each value.")],
                f =>
                    Lists.Match(f, "probabilities", f.Numbers("probabilities").Length, "values")
                        ? new DiscreteDistribution(f.Numbers("values"), f.Numbers("probabilities"))
                        : null
            ),
            new("empirical", "Observed values, resampled as they are.", [Optional(Values), .. DataColumn.Keys], f =>
                DiscreteDistribution.Empirical(DataColumn.ValuesOf(f, "values", column => column.Values(f.At)))
            )
            {
                OneOf =
                [
                    ["values"],
                    ["file"],
                ],
            },
            new(
                "interpolated",
                "Observed values, or given quantiles, with the gaps between them filled evenly.",
                [Optional(Values), Optional(Cumulative), .. DataColumn.Keys],
                f =>
                    Interpolated(
                        DataColumn.ValuesOf(f, "values", column => column.Values(f.At)),
                        f.Find<double[]>("cumulative")
                    )
            )
            {
                OneOf =
                [
                    ["values"],
                    ["file"],
                ],
            },
            new(
                "sequence",
                "Given values in turn: the k-th arrival gets the k-th. It cycles.",
                [Optional(Values), .. DataColumn.Keys],
                f => LongSequence.LawOf(DataColumn.ValuesOf(f, "values", column => column.ValuesByArrival(f.At)))
            )
            {
                OneOf =
                [
                    ["values"],
                    ["file"],
                ],
            },
        ];

    private static Variant[] Counting() =>
        [
            new("geometric", "The trials up to the first success: 1, 2, ...", [Success], f => new GeometricDistribution(
                f.Number("p")
            )),
            new(
                "poisson",
                "A count of independent events: 0, 1, ...",
                [Mean with { Shape = Scalars.Number(Bounds.NotNegative) }],
                f => new PoissonDistribution(f.Number("mean"))
            ),
            new(
                "binomial",
                "The successes in some trials.",
                [Count("trials", 0, "The number of trials."), Success with { Shape = Scalars.Probability }],
                f => new BinomialDistribution(f.Count("trials"), f.Number("p"))
            ),
            new(
                "negativeBinomial",
                "The trials that some successes take.",
                [Count("successes", 1, "The number of successes."), Success],
                f => new NegativeBinomialDistribution(f.Count("successes"), f.Number("p"))
            ),
            new(
                "discreteUniform",
                "Any whole number from one to another, both included.",
                [
                    Min with
                    {
                        Shape = Scalars.Whole(-LargestWhole, LargestWhole),
                    },
                    Max with
                    {
                        Shape = Scalars.Whole(-LargestWhole, LargestWhole),
                    },
                ],
                f => new DiscreteUniformDistribution(f.Get<long>("min"), f.Get<long>("max"))
            ),
            new(
                "hypergeometric",
                "The marked items among some that are drawn without replacement.",
                [
                    Count("population", 1, "The number of items."),
                    Count("marked", 0, "How many of them are marked."),
                    Count("draws", 0, "How many are drawn."),
                ],
                f => new HypergeometricDistribution(f.Count("population"), f.Count("marked"), f.Count("draws"))
            ),
        ];

    private static Variant[] Combined(Shape part) =>
        [
            new(
                "mixture",
                "One of several distributions, picked at random.",
                [
                    Required("weights", Lists.Weights, "The chance of each component, or their proportions."),
                    Required("components", part.List<ParsedLaw>(Limits.LawParts), "The distributions."),
                ],
                f =>
                    Lists.Match(f, "weights", f.Numbers("weights").Length, "components")
                        ? new MixtureDistribution(f.Numbers("weights"), Parts(f, "components"))
                        : null
            ),
            new(
                "sum",
                "The sum of independent values.",
                [Required("terms", part.List<ParsedLaw>(Limits.SumTerms), "The distributions.")],
                f => new SumDistribution(Parts(f, "terms"))
            ),
            new(
                "truncated",
                "A distribution, given that its value lies in a range.",
                [Required("of", part, "The distribution."), Optional(Min), Optional(Max)],
                f => new TruncatedDistribution(
                    Of(f),
                    f.Optional<double>("min") ?? double.NegativeInfinity,
                    f.Optional<double>("max") ?? double.PositiveInfinity
                )
            ),
            new(
                "orderStatistic",
                "The k-th smallest of several independent values.",
                [
                    Required("of", part, "The distribution of each value."),
                    Count("rank", 1, "Which is taken, 1 being the smallest."),
                    Count("count", 1, "How many are drawn."),
                ],
                f => new OrderStatisticDistribution(Of(f), f.Count("rank"), f.Count("count"))
            ),
        ];

    private static Variant OrByMoments(
        string type,
        string description,
        Key first,
        Key second,
        Func<double, double, Distribution> byParameters,
        Func<double, double, Distribution> byMoments
    ) =>
        new(type, description, [Optional(Mean), Optional(Sd), Optional(first), Optional(second)], f =>
            f.Has("mean") ? ByMoments(f, byMoments) : byParameters(f.Number(first.Name), f.Number(second.Name))
        )
        {
            OneOf =
            [
                ["mean", "sd"],
                [first.Name, second.Name],
            ],
        };

    /// <summary>No spread gives a constant, so that a sweep over sd may begin at 0.</summary>
    private static Distribution ByMoments(Fields fields, Func<double, double, Distribution> make) =>
        fields.Number("sd") == 0
            ? new DeterministicDistribution(fields.Number("mean"))
            : make(fields.Number("mean"), fields.Number("sd"));

    private static Key Optional(Key key) => key with { IsRequired = false };

    private static Key Count(string name, int least, string description) =>
        Required(name, Scalars.Whole(least, MostTrials), description);

    private static InterpolatedDistribution Interpolated(IReadOnlyList<double> values, double[]? cumulative) =>
        cumulative is null
            ? InterpolatedDistribution.Empirical(values)
            : new InterpolatedDistribution(values, cumulative);

    private static Distribution Of(Fields fields) => fields.Get<ParsedLaw>("of").Law.Distribution;

    private static Distribution[] Parts(Fields fields, string name) =>
        [.. fields.Get<ParsedLaw[]>(name).Select(part => part.Law.Distribution)];
}
