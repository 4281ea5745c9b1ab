using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Reporting.Charts;
using QueueSim.Reporting.Text;
using QueueSim.Studies.Staffing;

namespace QueueSim.Reporting.Staffing;

/// <summary>The servers of a plan, and how near each target they come.</summary>
internal static class StaffingChart
{
    public static Chart Of(StaffingPlan plan, IReadOnlyList<Target> targets, ClockStart? start) =>
        plan.Intervals.Count == 0 && plan.IsCheapest ? OfMix(plan)
        : plan.Intervals.Count == 0 ? OfCount(plan, targets)
        : OfShifts(plan, targets, start);

    private static Point At(double x, Estimate? estimate) =>
        estimate is null ? new(x, double.NaN) : new(x, estimate.Value, estimate.Lower, estimate.Upper);

    private static string NoteOn(string marks, StaffingPlan plan) =>
        plan.IsOneReplay ? StaffingText.OneReplay : $"{marks} are {Numbers.Percent(plan.Result.Confidence)} intervals.";

    private static YRule Rule(Target target) => new(target.Bound) { Label = "the target", Ink = Ink.Formula };

    private static Chart OfMix(StaffingPlan plan)
    {
        var groups = plan.Pools.DefaultIfEmpty(new("servers", plan.Servers)).ToList();
        return new(
            "The cheapest plan",
            new Panel(
                new Axis("Servers") { IsWhole = true, Min = 0 },
                new Axis("") { Rows = [.. groups.Select(pool => pool.Name)] },
                new Spans([.. groups.Select((pool, row) => (row, 0.0, (double)pool.Servers.Counts[0]))])
            )
        );
    }

    private static Chart OfCount(StaffingPlan plan, IReadOnlyList<Target> targets)
    {
        int count = plan.Servers.Counts[0];
        Estimate[][] rows = [.. plan.Result.Results.Chunk(targets.Count)];
        var servers = new Axis("Servers")
        {
            IsWhole = true,
            Min = count - 1.5,
            Max = count + 0.5,
        };
        Panel PanelOf(Target target, int index) =>
            new(
                servers,
                Axis.Measure(target.Measure.Name, plan.Result.TimeUnit),
                Rule(target),
                new Dots([.. rows.Select((row, i) => At(count - rows.Length + 1 + i, row[index]))])
            )
            {
                Height = 170,
            };
        return new Chart($"{Numbers.Count(count, "server")} against the targets", [.. targets.Select(PanelOf)])
        {
            Note = NoteOn("Whiskers", plan),
        };
    }

    private static Chart OfShifts(StaffingPlan plan, IReadOnlyList<Target> targets, ClockStart? start)
    {
        double end = plan.Intervals[^1].To;
        var time = Axis.Time(start, plan.Result.TimeUnit) with { Min = 0, Max = end };
        var servers = new Panel(
            time,
            new Axis("Servers") { IsWhole = true, Min = 0 },
            plan.Pools.Count > 1
                ?
                [
                    .. plan.Pools.Select(
                        (pool, index) =>
                            new Steps(
                                [
                                    .. plan.Intervals.Zip(pool.Servers.Counts, (row, count) =>
                                        new Point(row.From, count)
                                    ),
                                ],
                                end
                            )
                            {
                                Label = pool.Name,
                                Ink = Ink.Of(index + 2),
                            }
                    ),
                ]
                :
                [
                    new Bars([
                        .. plan.Intervals.Select(interval => (interval.From, interval.To, (double)interval.Servers)),
                    ]),
                ]
        )
        {
            Height = 200,
        };
        Panel PanelOf(Target target, int index) =>
            new(
                time,
                Axis.Measure(target.Measure.Name, plan.Result.TimeUnit),
                Rule(target),
                new Steps(
                    [
                        .. plan.Intervals.Select(interval =>
                            At(interval.From, interval.Estimates.ElementAtOrDefault(index))
                        ),
                    ],
                    end
                )
                {
                    Label = "the plan",
                },
                new Dots([
                    .. plan.Intervals.Select(interval =>
                        At((interval.From + interval.To) / 2, interval.WithOneFewer.ElementAtOrDefault(index))
                    ),
                ])
                {
                    Label = plan.IsCheapest ? null : "with one fewer",
                    Ink = Ink.Of(1),
                }
            )
            {
                Height = 200,
            };
        return new Chart("Servers for each interval", [servers, .. targets.Select(PanelOf)])
        {
            Note =
                "Customers count in the interval in which they arrive. "
                + (plan.IsCheapest ? "" : "A dot is the worst interval nearby if this one had a server fewer. ")
                + NoteOn("Bands and whiskers", plan),
        };
    }
}
