using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Studies.Plotting;

/// <summary>The wait and the queue through a day or a period, beside what drives them.</summary>
internal static class DayProfiles
{
    private const int UsualWindows = 48;
    private const int MostWindows = 200;
    private const int RateStepsInWindow = 6;
    private const int MostStations = 4;
    private const int MostShifts = 2000;

    /// <summary>Null for a model with no day: a plain steady state, or a number of customers.</summary>
    public static DayProfile? Of(SideRuns runs)
    {
        QueueModel model = runs.Model;
        double span = model.Horizon switch
        {
            UntilClose close => close.Time,
            SteadyState => Traffic.Of(model).Period ?? 0,
            UntilAllLeave => model.Classes.Max(customers => customers.Arrivals.EndsAt()),
            _ => 0,
        };
        if (!(span > 1e-300))
        {
            return null;
        }

        // The scenario's own windows are kept, and halved or quartered where they are few.
        double window =
            runs.Scenario.Window is { } asked && span / asked is >= 6 and <= MostWindows
                ? asked
                    / (
                        span / asked < 16 ? 4
                        : span / asked < 32 ? 2
                        : 1
                    )
            : runs.Scenario.TimeUnit is { } unit ? RoundSteps.OnTheClock(span / UsualWindows, unit)
            : RoundSteps.AtLeast(span / UsualWindows);
        var groups = model
            .Groups()
            .Index()
            .Where(each =>
                !each.Item.Servers.IsEverInfinite
                && model.Stations.ElementAtOrDefault(each.Index)?.HasOwnServers() != false
            )
            .OrderBy(each => each.Item.Servers.IsFixed)
            .Take(MostStations)
            .Select(each =>
                (
                    each.Item.Name,
                    each.Item.Servers,
                    Mean: each.Index < model.Stations.Count
                        ? new Measure(MeasureKind.MeanServers) { Station = each.Item.Name }
                        : new Measure(MeasureKind.MeanServers) { Pool = each.Item.Name }
                )
            )
            .ToList();
        Measure[] measures =
        [
            new(MeasureKind.MeanWait),
            new(MeasureKind.MeanQueueLength),
            .. groups.Where(group => group.Servers.Scaling is not null).Select(group => group.Mean),
        ];
        ILookup<string, Estimate> windows = runs.Run(measures, window: window).Windows.ToLookup(row => row.Measure);

        // The last arrival of a trace lies within a window, not at the end of one.
        span = model.Horizon is UntilAllLeave ? windows[measures[0].Name].Max(row => row.To) ?? span : span;
        return new DayProfile(
            [.. windows[measures[0].Name]],
            [.. windows[measures[1].Name]],
            ArrivalRate(model, span, window),
            [
                .. groups.Select(group =>
                    (
                        group.Name,
                        group.Servers.Scaling is null
                            ? Roster(group.Servers, span)
                            : new StepCurve(
                                [.. windows[group.Mean.Name].Select(row => (row.From!.Value, row.Value))],
                                span
                            )
                    )
                ),
            ]
        );
    }

    private static StepCurve? ArrivalRate(QueueModel model, double span, double window)
    {
        if (model.Classes.Any(customers => customers.Arrivals is PopulationArrivals))
        {
            return null;
        }

        // A trace has a rate only over a window; a rate function has one at each instant.
        double step = model.Classes.Any(customers => customers.Arrivals is TraceArrivals)
            ? window
            : window / RateStepsInWindow;
        double[] times = [.. Enumerable.Range(0, (int)Math.Ceiling((span / step) - 1e-9)).Select(i => i * step), span];
        double[] counts =
        [
            .. times.Select(time => model.Classes.Sum(customers => customers.Arrivals.ExpectedBefore(time))),
        ];
        return new(
            [.. times[..^1].Select((time, i) => (time, (counts[i + 1] - counts[i]) / (times[i + 1] - time)))],
            span
        );
    }

    private static StepCurve Roster(Servers servers, double span)
    {
        int periods = servers.Period is { } period ? (int)Math.Min(MostShifts, Math.Ceiling(span / period)) : 1;
        (double Time, double Count)[] shifts =
        [
            .. Enumerable
                .Range(0, periods)
                .SelectMany(n =>
                    servers.Times.Select(
                        (time, i) => (Time: time + (n * (servers.Period ?? 0)), (double)servers.Counts[i])
                    )
                )
                .TakeWhile(shift => shift.Time < span)
                .Take(MostShifts),
        ];
        return new(shifts, shifts.Length < MostShifts ? span : shifts[^1].Time);
    }
}
