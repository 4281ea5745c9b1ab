using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>A distribution for each stretch of the clock. It is read as a <see cref="Law"/>.</summary>
internal static class ByTimeFormat
{
    public static Shape Of(Shape law)
    {
        Shape stretch = law.Then<Law>(
            (each, at) =>
                each is { IsIndependent: true, GapCorrelation: 0 }
                    ? each
                    : at.Refuse("a stretch can have neither a `sequence` nor a correlation; use a plain distribution.")
        );
        Shape schedule = new Form(
            Key.Required("times", Schedule.Times, "When each stretch begins, rising from 0."),
            Key.Required("values", stretch.List<Law>(Limits.LawParts), "The distribution for those who come in each."),
            new("period", Quantities.Duration, "The time after which it repeats. Default: the last one holds on.")
        ).Build(Build);
        return new Form(
            Key.Required(
                "byTime",
                schedule,
                "A distribution for each stretch, by a customer's arrival at the station."
            ),
            LawFormat.MultiplyBy,
            LawFormat.Add
        ).Build(fields => LawFormat.Scale(fields.Get<Law>("byTime"), fields));
    }

    private static Law? Build(Fields fields) =>
        fields.Get<Law[]>("values") is var laws && Schedule.Fits(fields, "values", laws.Length)
            ? new LawSchedule(fields.Numbers("times"), laws) { Period = fields.Optional<double>("period") }.ToLaw()
            : null;
}
