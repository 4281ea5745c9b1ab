using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies.Plotting;

namespace QueueSim.Reporting.Charts;

/// <summary>How each policy fares through the day, from its start, and along one path.</summary>
internal sealed class TimeCharts(PlotData data, Scenario scenario, string bands)
{
    private bool HasPolicies => data.Policies.Count > 1;

    public Chart? ByTimeOfDay()
    {
        (int Index, string Name, DayProfile Day)[] days = Having(policy => policy.Day);
        if (days.Length == 0)
        {
            return null;
        }

        var time = Axis.Time(scenario.Start, scenario.TimeUnit) with
        {
            Min = 0,
            Max = days.SelectMany(day => day.Day.Wait).Max(row => row.To),
        };

        // Those who plan by the clock count arrivals by the hour.
        (string per, double units) = scenario is { Start: not null, TimeUnit: { } unit }
            ? ("hour", 3600 / Units.SecondsIn(unit))
            : (scenario.TimeUnit ?? "time unit", 1);
        List<Panel> panels =
        [
            Windows(Axis.Duration("Mean wait of those who arrive", scenario.TimeUnit), day => day.Wait),
            Windows(new Axis("Mean queue length (customers)"), day => day.Queue),
            .. Driver(new Axis($"Arrival rate (per {per})"), day =>
                day.ArrivalRate is { } rate
                    ? rate with
                    {
                        Steps = [.. rate.Steps.Select(step => (step.Time, units * step.Value))],
                    }
                    : null
            ),
        ];
        string[] stations = [.. days.SelectMany(day => day.Day.Servers).Select(roster => roster.Station).Distinct()];
        bool isNetwork = scenario.Policies.Any(policy => policy.Model.Stations.Count + policy.Model.Pools.Count > 1);
        panels.AddRange(
            stations.SelectMany(station =>
                Driver(new Axis(isNetwork ? $"Servers: {station}" : "Servers") { IsWhole = true }, day =>
                    day.Servers.FirstOrDefault(roster => roster.Station == station).Count
                )
            )
        );
        return new Chart(scenario.Start is null ? "Wait and queue over time" : "Wait and queue by time of day", panels)
        {
            Note = bands + (HasPolicies ? " Grey is the same for all policies." : ""),
        };

        Panel Windows(Axis axis, Func<DayProfile, IReadOnlyList<Estimate>> rows) =>
            new(
                time,
                axis with
                {
                    Min = 0,
                },
                [
                    .. days.Select(day => new Steps(
                        [.. rows(day.Day).Select(row => new Point(row.From!.Value, row.Value, row.Lower, row.Upper))],
                        rows(day.Day).Max(row => row.To) ?? 0
                    )
                    {
                        Label = HasPolicies ? day.Name : null,
                        Ink = Ink.Of(day.Index),
                    }),
                ]
            )
            {
                Height = 170,
            };

        Panel[] Driver(Axis axis, Func<DayProfile, StepCurve?> curveOf)
        {
            (int Index, StepCurve Curve)[] curves =
            [
                .. days.Where(day => curveOf(day.Day) is not null).Select(day => (day.Index, curveOf(day.Day)!)),
            ];
            bool isShared =
                curves.Length == days.Length && curves.All(one => one.Curve.Steps.SequenceEqual(curves[0].Curve.Steps));
            Mark[] marks = isShared
                ? [ToSteps(curves[0].Curve, Ink.Guide with { Thickness = 1.8 })]
                : [.. curves.Select(one => ToSteps(one.Curve, Ink.Of(one.Index)))];
            string title = curves
                .SelectMany(one => one.Curve.Steps)
                .Select(step => Numbers.Plain(step.Value))
                .Distinct()
                .ToList()
                is [var constant]
                ? $"{axis.Title}: {constant}"
                : axis.Title;
            return marks.Length == 0
                ? []
                : [new Panel(time, axis with { Title = title, Min = 0 }, marks) { Height = 90 }];
        }
    }

    public Chart? ByCustomer()
    {
        (int Index, string Name, StartProfile Start)[] starts = Having(policy => policy.Start);
        if (starts.Length == 0)
        {
            return null;
        }

        List<Mark> marks =
        [
            .. starts.Select(one => new Line([.. one.Start.Wait.Select(PolicyCharts.ToPoint)])
            {
                Label = HasPolicies ? one.Name : null,
                Ink = Ink.Of(one.Index),
            }),
        ];
        string beyond = "";
        double last = starts.Max(one => one.Start.Wait[^1].X);
        foreach (var same in starts.Where(one => one.Start.WarmUp is not null).GroupBy(one => one.Start.WarmUp!.Value))
        {
            bool isShared = same.Count() == starts.Length;
            string whose = isShared ? "" : " for " + string.Join(", ", same.Select(one => one.Name));
            string label = $"warm-up ends at {Numbers.Count(same.Key)}{whose}";
            if (same.Key <= 10 * last)
            {
                marks.Add(
                    new XRule(Math.Max(1, same.Key))
                    {
                        Label = label,
                        Ink = (isShared ? Ink.Guide : Ink.Of(same.First().Index)) with
                        {
                            Thickness = 1,
                            Dashes = [4, 2],
                        },
                    }
                );
            }
            else
            {
                beyond += $" The {label}, beyond this plot.";
            }
        }

        var number = new Axis("Customer, in order of arrival")
        {
            IsWhole = true,
            IsLog = starts.Any(one => one.Start.WarmUp is not null),
        };
        return new Chart(
            "Wait by customer number",
            new Panel(number, Axis.Duration("Mean wait", scenario.TimeUnit) with { Min = 0 }, marks)
        )
        {
            Note =
                $"Averaged over {Numbers.Count(starts.Min(one => one.Start.Replications))} or more "
                + $"independent starts. {bands}"
                + (
                    starts.Any(one => one.Start.WarmUp is not null)
                        ? " The axis is logarithmic. The estimates leave out the warm-up."
                        : ""
                )
                + beyond,
        };
    }

    public Chart? SamplePath()
    {
        (int Index, string Name, PathOutline Path)[] paths = Having(policy => policy.Path);
        if (paths.Length == 0)
        {
            return null;
        }

        var time = Axis.Time(scenario.Start, scenario.TimeUnit) with { Min = 0 };
        double most = 1.05 * Math.Max(1, paths.SelectMany(one => one.Path.Corners).Max(corner => corner.Value));
        Panel[] panels =
        [
            .. paths.Select(one => new Panel(
                time,
                new Axis(HasPolicies ? $"Customers inside: {one.Name}" : "Customers inside")
                {
                    Min = 0,
                    Max = most,
                    IsWhole = true,
                },
                new Line([.. one.Path.Corners.Select(corner => new Point(corner.Time, corner.Value))])
                {
                    Ink = Ink.Of(one.Index) with { Dashes = null, Thickness = 1.2 },
                }
            )
            {
                Height = Math.Max(80, 220 / paths.Length),
            }),
        ];
        Mark[] servers =
        [
            .. paths
                .Where(one => one.Path.Servers is not null)
                .Select(one => new Line([
                    .. one.Path.Servers!.Corners.Select(corner => new Point(corner.Time, corner.Value)),
                ])
                {
                    Ink = Ink.Of(one.Index) with { Dashes = null, Thickness = 1.2 },
                }),
        ];
        Panel[] working =
            servers.Length == 0
                ? []
                :
                [
                    new(time, new Axis("Servers on duty and not broken") { Min = 0, IsWhole = true }, servers)
                    {
                        Height = 110,
                    },
                ];
        return new Chart("One sample path", [.. panels, .. working])
        {
            Note =
                (HasPolicies ? "The same customers under each policy. " : "")
                + "One path shows what can happen, not what is usual.",
        };
    }

    private static Steps ToSteps(StepCurve curve, Ink ink) =>
        new([.. curve.Steps.Select(step => new Point(step.Time, step.Value))], curve.End) { Ink = ink };

    private (int Index, string Name, T Part)[] Having<T>(Func<PolicyPlots, T?> part)
        where T : class =>
        [
            .. data
                .Policies.Index()
                .Where(entry => part(entry.Item) is not null)
                .Select(entry => (entry.Index, entry.Item.Name, part(entry.Item)!)),
        ];
}
