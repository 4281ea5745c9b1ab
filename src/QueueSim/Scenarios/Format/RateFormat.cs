using QueueSim.Numerics.Processes;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A rate: a number, or a function of time. It is read as a <see cref="RateFunction"/>.</summary>
internal static class RateFormat
{
    private static readonly Shape Rate = Quantities.Rate(Bounds.NotNegative);

    private static readonly Key Period = new(
        "period",
        Quantities.Duration,
        "The time after which it repeats. Default: the last value holds on."
    );

    private static readonly Key[] Points =
    [
        Key.Required("times", Schedule.Times, "The times of the values, rising from 0."),
        Key.Required("values", Rate.List<double>(), "The rate at each of the times."),
        Period,
    ];

    private static readonly Variant[] Functions =
    [
        new("steps", "Each value holds from its time until the next.", Points, f =>
            Schedule.Fits(f, "values", f.Numbers("values").Length)
                ? new StepRate(f.Numbers("times"), f.Numbers("values"), f.Optional<double>("period"))
                : null
        ),
        new("linear", "Straight lines from value to value.", Points, f =>
            Schedule.Fits(f, "values", f.Numbers("values").Length, mayEndAtPeriod: true)
                ? new LinearRate(f.Numbers("times"), f.Numbers("values"), f.Optional<double>("period"))
                : null
        ),
        new(
            "sine",
            "A wave: mean + amplitude·sin(2πt/period).",
            [
                Key.Required("mean", Rate, "The average rate."),
                Key.Required(
                    "amplitude",
                    Quantities.Rate(Bounds.Any),
                    "How far the rate swings to each side; at most the mean."
                ),
                Key.Required("period", Quantities.Duration, "The length of one wave."),
            ],
            f => new SineRate(f.Number("mean"), f.Number("amplitude"), f.Number("period"))
        ),
        new(
            "counts",
            "Steps, from a file with the number of arrivals in each interval.",
            [
                DataColumn.File with
                {
                    IsRequired = true,
                },
                .. DataColumn.Details,
                Key.Required("interval", Quantities.Duration, "The time that each row covers."),
                Period with
                {
                    Description =
                        "The time after which it repeats. Rows of later periods are averaged in. Default: "
                        + "the last value holds on.",
                },
            ],
            FromCounts
        ),
    ];

    public static Shape Shape { get; } =
        Shape.Named("rate", () =>
            Shape.Either(
                node => !node.IsObject,
                Rate.Then<double>((rate, _) => new ConstantRate(rate)),
                Variant.Choice("rate function", Functions)
            )
        );

    private static StepRate FromCounts(Fields fields)
    {
        double interval = fields.Number("interval");
        double? period = fields.Optional<double>("period");
        double[] counts = DataColumn.Of(fields, "file")!.Counts(fields.At, interval, period);
        return new StepRate(
            [.. counts.Select((_, row) => row * interval)],
            [.. counts.Select(count => count / interval)],
            period
        );
    }
}
