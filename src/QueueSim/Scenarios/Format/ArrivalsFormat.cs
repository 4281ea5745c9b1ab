using QueueSim.Model;
using QueueSim.Numerics.Processes;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>The kinds of arrivals. They are read as <see cref="Arrivals"/>.</summary>
internal static class ArrivalsFormat
{
    public static readonly Key Volume = new(
        "volume",
        Scalars.Number(Bounds.Positive).OrNull(),
        "So many times the arrivals. A trace is thinned, or overlaid with shifted copies of itself. Default: 1."
    )
    {
        Mistaken = ["multiplyBy", "growth", "traffic"],
    };

    private static readonly Key FittedTo = new(
        "fittedTo",
        Scalars.Whole(1, Limits.RunSize),
        "How many arrivals they were fitted to. Results then allow for the fit's error."
    );

    private static readonly Key Batch = new(
        "batch",
        LawFormat.Batch,
        "The distribution of how many come together, on whole numbers. Default: 1."
    );

    private static readonly Shape TraceTimes = Quantities
        .Instant.List<double>()
        .Then<double[]>(
            (times, at) =>
                Enumerable.Range(1, times.Length - 1).FirstOrDefault(i => times[i] < times[i - 1]) is > 0 and int fall
                    ? at.Item(fall)
                        .Refuse($"{at.Node.Items[fall]} follows {at.Node.Items[fall - 1]}; put the times in order.")
                    : times
        );

    private static readonly Variant[] Kinds =
    [
        new(
            "poisson",
            "Customers who come independently of each other, at a rate that may vary with time.",
            [
                Key.Required(
                    "rate",
                    RateFormat.Shape,
                    "Arrivals per unit of time: a number, or a function of time."
                ) with
                {
                    Mistaken = ["lambda", "mean"],
                },
                new(
                    "method",
                    Scalars.Word<PoissonMethod>(),
                    "How the times are drawn. All give the same law. Default: inversion."
                ),
                new(
                    "rateFactor",
                    LawFormat.Factor,
                    "A distribution that is drawn once for each replication, and multiplies the rate."
                ),
                Batch,
                FittedTo,
            ],
            f => new PoissonArrivals(f.Get<RateFunction>("rate"))
            {
                Method = f.Optional<PoissonMethod>("method") ?? PoissonMethod.Inversion,
                RateFactor = f.Find<Law>("rateFactor"),
            }
        ),
        new(
            "renewal",
            "Gaps from one distribution. The first customer comes after one gap.",
            [
                Key.Required("interarrival", LawFormat.Time, "The distribution of the gaps.") with
                {
                    Mistaken = ["gap", "gaps", "distribution"],
                },
                Batch,
                FittedTo,
            ],
            f => new RenewalArrivals(f.Get<Law>("interarrival"))
        ),
        new(
            "trace",
            "Given times, from a list or a log.",
            [
                new("times", TraceTimes, "The arrival times, in order."),
                .. DataColumn.Keys,
                Batch,
                new("speedUp", Scalars.Number(Bounds.Positive), "It is replayed so many times as fast. Default: 1."),
            ],
            f =>
                new TraceArrivals(DataColumn.ValuesOf(f, "times", column => column.Arrivals(f.At.Reading).Times))
                {
                    Day = Units.DayIn(f.At.Reading.TimeUnit),
                }.SpedUp(f.Optional<double>("speedUp") ?? 1)
        )
        {
            OneOf =
            [
                ["times"],
                ["file"],
            ],
        },
        new(
            "markovModulated",
            "Bursts: Poisson arrivals whose rate follows a Markov chain.",
            [
                Key.Required(
                    "rates",
                    Quantities.Rate(Bounds.NotNegative).List<double>(Limits.MarkovStates),
                    "The rate of arrivals in each state."
                ),
                Key.Required(
                    "switching",
                    Quantities.Rate(Bounds.Any).List<double>(Limits.MarkovStates).List<double[]>(Limits.MarkovStates),
                    "A row for each state, with its rates of switching to each other state."
                ),
                Batch,
                FittedTo,
            ],
            MarkovModulated
        ),
        new(
            "population",
            "A closed group. Each member thinks, arrives, and thinks again once it has left.",
            [
                Key.Required("size", Scalars.Whole(1, Limits.CustomersAtOnce), "The number of members."),
                Key.Required(
                    "think",
                    LawFormat.Time,
                    "The distribution of the time from leaving until the next arrival."
                ),
            ],
            f => new PopulationArrivals(f.Count("size"), f.Get<Law>("think"))
        ),
    ];

    public static Shape Shape { get; } =
        Shape.Named("arrivals", () =>
            Variant
                .Choice(
                    "arrivals",
                    Kinds.Select(kind =>
                        kind with
                        {
                            Keys = [.. kind.Keys, Volume],
                            Build = f =>
                                kind.Build(f) is Arrivals arrivals
                                    ? AtVolume(
                                        arrivals with
                                        {
                                            Batch = f.Find<Law>("batch"),
                                            FittedTo = f.Optional<long>("fittedTo"),
                                        },
                                        f
                                    )
                                    : null,
                        }
                    )
                )
                .Shared()
        );

    /// <summary>Applies an object's `volume`.</summary>
    public static Arrivals? AtVolume(Arrivals? arrivals, Fields fields) =>
        fields["volume"] is { Value: double volume, At: var at }
            ? at.Reading.Guard(at, () => arrivals?.WithVolume(volume)) as Arrivals ?? arrivals
            : arrivals;

    private static object? MarkovModulated(Fields fields)
    {
        (double[] rates, double[][] rows) = (fields.Numbers("rates"), fields.Get<double[][]>("switching"));
        if (rows.Length != rates.Length || rows.Any(row => row.Length != rates.Length))
        {
            return fields.Refuse(
                "switching",
                $"there are {rates.Length} `rates`; give {rates.Length} rows of {rates.Length} numbers."
            );
        }

        double[][] switching =
        [
            .. rows.Select((row, from) => row.Select((rate, to) => to == from ? 0 : rate).ToArray()),
        ];
        foreach ((int state, double[] row) in switching.Index())
        {
            Place at = fields["switching"]!.At.Item(state);
            if (row.Min() < 0)
            {
                return at.Refuse("a rate of switching to another state cannot be negative; give 0 or more.");
            }

            if (rows[state][state] != 0 && Math.Abs(rows[state].Sum()) > Lists.Rounding * row.Sum())
            {
                return at.Refuse(
                    "these are rates, not probabilities; on the diagonal put 0, or minus the sum of the others."
                );
            }
        }

        // The chain starts in its steady state, so it must have just one.
        return
            fields.At.Reading.Guard(fields["switching"]!.At, () => new ContinuousMarkovChain(switching).Stationary)
                is null
            ? null
            : new MarkovModulatedArrivals(rates, switching);
    }
}
