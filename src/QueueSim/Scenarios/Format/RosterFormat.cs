using QueueSim.Model;
using QueueSim.Scenarios.Shapes;

namespace QueueSim.Scenarios.Format;

/// <summary>The key roster. It is read as <see cref="RosterRules"/>.</summary>
internal static class RosterFormat
{
    // Of a day: a last start by this much before midnight is still before it.
    private const double LastMoment = 1e-6;

    private static readonly Shape Into = Quantities.Time(Bounds.NotNegative);

    private static readonly Shape Break = new Form(
        Key.Required("from", Into, "The least time into the shift at which it begins."),
        new("to", Into, "The greatest. Default: the same."),
        Key.Required("length", Quantities.Duration, "How long it lasts.")
    ).Build(fields =>
        (fields.Optional<double>("to") ?? fields.Number("from")) is var to && to < fields.Number("from")
            ? fields.Refuse("to", "this is before `from`; swap them.")
            : new ShiftBreak(fields.Number("from"), to, fields.Number("length"))
    );

    private static readonly Shape Shift = new Form(
        Key.Required("name", Scalars.Name, "The shift's name, as the roster shows it."),
        Key.Required("length", Quantities.Duration, "From its start to its end, breaks included.") with
        {
            Mistaken = ["duration", "hours"],
        },
        new(
            "breaks",
            Break.List<ShiftBreak>(ShiftKind.MostBreaks, least: 0),
            "Its breaks. The roster chooses when each begins."
        ),
        new(
            "cost",
            Scalars.Number(Bounds.Positive),
            "What one costs. Default: its length times costs.server, or else its length in hours."
        ),
        new("earliest", Quantities.Instant, "Its first start on each day. Default: wherever it fits.")
        {
            Mistaken = ["start", "from"],
        },
        new("latest", Quantities.Instant, "Its last start on each day. Default: wherever it fits."),
        new("most", Scalars.Whole(0, Limits.Servers), "The most that start in one day. Default: no limit.")
        {
            Mistaken = ["max", "limit", "count"],
        }
    ).Build(BuildShift);

    public static Key Roster { get; } =
        new(
            "roster",
            new Form(
                Key.Required(
                    "shifts",
                    Shift.List<ShiftKind>(RosterRules.MostKinds),
                    "The kinds of shift that people can work."
                ),
                new(
                    "shrinkage",
                    Scalars.Number(new Bounds(0, RosterRules.MostShrinkage)),
                    "The share of those at work who are not there to serve. Default: 0."
                ),
                new(
                    "period",
                    Quantities.Duration,
                    "With --needs and no model: the time after which the needs repeat, so that shifts may wrap round."
                )
            ).Build(BuildRoster),
            "The shifts from which the command roster chooses."
        )
        {
            Mistaken = ["shifts", "rota", "schedule"],
        };

    public static RosterRules? In(Fields top) =>
        top.Find<RosterRules>(Roster.Name) is { } rules
            ? rules with
            {
                ServerCost = top.Find<Fields>("costs")?.Optional<double>("server") ?? 0,
            }
            : null;

    private static object? BuildRoster(Fields roster)
    {
        var shifts = roster.Get<ShiftKind[]>("shifts");
        return
            shifts.GroupBy(shift => shift.Name, Spelling.Comparer).FirstOrDefault(same => same.Count() > 1) is { } twins
            ? roster.Refuse("shifts", $"two shifts are called \"{twins.Key}\"; rename one.")
            : new RosterRules(shifts)
            {
                Shrinkage = roster.Optional<double>("shrinkage") ?? 0,
                Period = roster.Optional<double>("period"),
            };
    }

    private static object? BuildShift(Fields shift)
    {
        var kind = new ShiftKind(shift.Get<string>("name"), shift.Number("length"))
        {
            Breaks = [.. (shift.Find<ShiftBreak[]>("breaks") ?? []).OrderBy(each => (each.From, each.To))],
            Cost = shift.Optional<double>("cost"),
            Most = (int?)shift.Optional<long>("most"),
        };
        if (!kind.BreaksFit())
        {
            return shift.Refuse(
                "breaks",
                "the breaks do not fit in the shift one after another; `from` and `to` count from the shift's start."
            );
        }

        // A clock time with no partner reaches to midnight, and a plain one to the end of its day from time 0.
        var reading = shift.At.Reading;
        bool IsClock(string key) => shift.Has(key) && ClockText.Resembles(shift[key]!.At.Node.Text);
        double day = Units.DayIn(reading.TimeUnit) ?? double.PositiveInfinity,
            midnight = IsClock("earliest") || IsClock("latest")
                ? ClockText.Elapsed("00:00", reading.Start, reading.TimeUnit)
                : 0;
        double? earliest = shift.Optional<double>("earliest"),
            latest = shift.Optional<double>("latest");
        if (
            earliest > latest
            && (earliest > day || !double.IsFinite(day) || !(IsClock("earliest") && IsClock("latest")))
        )
        {
            return shift.Refuse("latest", "this is before `earliest`; swap them.");
        }

        return kind with
        {
            Earliest = earliest ?? (latest < day && latest != midnight ? midnight : 0),
            Latest = latest
                ?? (midnight > 0 && earliest <= day ? midnight - LastMoment * day : double.PositiveInfinity),
        };
    }
}
