using OxyPlot;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Rosters;

namespace QueueSim.Reporting.Rosters;

/// <summary>A roster's shifts, its people against the need, and its service, on one axis of time.</summary>
internal sealed class RosterCharts(RosterPlan plan)
{
    private const double Headroom = 1.02;

    private static readonly Ink BreakInk = Ink.Of(0) with { Colour = OxyColors.Black };
    private static readonly Ink PeopleInk = Ink.Of(2);

    private readonly RosterText text = new(plan);

    private Roster Roster => plan.Roster;

    private RosterGrid Grid => plan.Grid;

    /// <summary>The days on which anybody works.</summary>
    public IEnumerable<int> Days =>
        Enumerable.Range(0, Grid.Count).Where(IsActive).Select(Roster.Table.DayOf).Distinct();

    /// <summary>One day's chart if that is all, and otherwise all days without their shifts.</summary>
    public Chart Whole()
    {
        if (Grid.Clock.Days == 1)
        {
            return Day(0);
        }

        var time = TimeAxis(0, Grid.Span) with
        {
            Words = at => Grid.Clock.TimeOfDay(at) == "00:00" ? Grid.Clock.At(at) : Grid.Clock.TimeOfDay(at),
        };
        return new($"The whole {text.Whole}", [.. Panels(time, [.. Enumerable.Range(0, Grid.Count)])])
        {
            Note = Note(),
        };
    }

    public Chart Day(int day)
    {
        int[] own = [.. Enumerable.Range(0, Grid.Count).Where(i => Roster.Table.DayOf(i) == day)];
        int[] active = [.. own.Where(IsActive).DefaultIfEmpty(own[0])];
        var time = TimeAxis(active[0] * Grid.Length, (active[^1] + 1) * Grid.Length);
        return new(
            Grid.Clock.Days == 1 ? "The roster" : text.DayName(day),
            [.. Shifts(time), .. Panels(time, own[(active[0] - own[0])..(active[^1] - own[0] + 1)])]
        )
        {
            Note = Grid.Clock.Days == 1 ? Note() : null,
        };
    }

    private bool IsActive(int interval) => Roster.People[interval] + plan.Needs[interval] > 0;

    private string Note() =>
        (
            Roster.Table.Shrinkage > 0
                ? $"The need includes {Numbers.Percent(Roster.Table.Shrinkage)} for those who are absent or have "
                    + "other work. "
                : ""
        )
        + (
            Roster.Servers.Zip(plan.Needs).All(each => each.First >= each.Second) ? ""
            : plan.IsOverall ? "Fewer may be at work than needed, as good times make up for poor ones. "
            : "Fewer may be at work than needed, next to a time with people to spare. "
        )
        + (
            plan.Staffing is null or { IsOneReplay: true }
                ? ""
                : "The band about a line is the simulation's margin of error."
        );

    private Axis TimeAxis(double from, double to) =>
        Axis.Time(Grid.Clock.Start ?? new(TimeOnly.MinValue), Grid.Clock.Unit) with
        {
            Title = Grid.Clock.Unit is null ? "Time" : "",
            Min = from,
            Max = to,
            Words = Grid.Clock.Unit is null ? null : Grid.Clock.TimeOfDay,
        };

    /// <summary>A row for each shift and start, those that began the day before included.</summary>
    private Panel[] Shifts(Axis time)
    {
        var rows = (
            from back in Grid.Wraps ? new[] { Grid.Span, 0 } : [0]
            from row in Roster.Rows
            where
                Roster.StartOf(row) - back < time.Max - Grid.Length / 2
                && Roster.EndOf(row) - back > time.Min + Grid.Length / 2
            group row by (Back: back, row.Placement)
        ).ToList();
        if (rows.Count == 0)
        {
            return [];
        }

        var breaks = rows.SelectMany(
                (alike, index) =>
                    alike
                        .SelectMany(Roster.BreaksOf)
                        .Distinct()
                        .Select(each => (index, each.From - alike.Key.Back, each.To - alike.Key.Back))
            )
            .ToList();
        Mark[] marks =
        [
            new Spans([
                .. rows.Select(
                    (alike, index) =>
                        (
                            index,
                            Roster.StartOf(alike.First()) - alike.Key.Back,
                            Roster.EndOf(alike.First()) - alike.Key.Back
                        )
                ),
            ])
            {
                Label = "a shift",
            },
            new Spans(breaks) { Label = breaks.Count > 0 ? "a break for some of them" : null, Ink = BreakInk },
        ];
        string[] labels =
        [
            .. rows.Select(alike => $"{Numbers.Count(alike.Sum(row => row.Count))} × {text.NameOf(alike.First())}"),
        ];
        return [new(time, new Axis("Shifts") { Rows = labels }, marks)];
    }

    private IEnumerable<Panel> Panels(Axis time, int[] intervals)
    {
        double From(int i) => i * Grid.Length;
        yield return new(
            time,
            new Axis("People")
            {
                IsWhole = true,
                Min = 0,
                Max =
                    1
                    + Headroom * intervals.Max(i => Math.Max(Roster.People[i], Roster.Table.PeopleFor(plan.Needs[i]))),
            },
            new Bars([.. intervals.Select(i => (From(i), From(i + 1), (double)Roster.People[i]))])
            {
                Label = "at work",
                Ink = PeopleInk,
            },
            new Steps(
                [.. intervals.Select(i => new Point(From(i), Roster.Table.PeopleFor(plan.Needs[i])))],
                time.Max!.Value
            )
            {
                Label = plan.IsOverall ? $"needed for the target in every {text.Stretch}" : "needed",
                Ink = Ink.Of(1),
            }
        )
        {
            Height = 150,
        };
        foreach (var (index, target) in plan.Targets.Index())
        {
            Point At(int i) =>
                plan.Staffing!.Intervals[i].Estimates.ElementAtOrDefault(index) is { } row
                    ? new(From(i), row.Value, row.Lower, row.Upper)
                    : new(From(i), double.NaN);
            yield return new(
                time,
                new Axis(text.Words.TitleWithUnit(target.Measure))
                {
                    IsShare = target.Measure.Kind.DimensionOf() == Dimension.Share,
                },
                new YRule(target.Bound) { Label = "the target", Ink = Ink.Formula },
                new Steps([.. intervals.Select(At)], time.Max!.Value)
            )
            {
                Height = 150,
            };
        }
    }
}
