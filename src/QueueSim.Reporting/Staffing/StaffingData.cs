using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
using QueueSim.Studies;
using QueueSim.Studies.Staffing;
using static System.Globalization.CultureInfo;

namespace QueueSim.Reporting.Staffing;

/// <summary>A staffing plan for programs.</summary>
internal static class StaffingData
{
    /// <summary>
    /// The value of a scenario's servers key, on one line. With a start, shifts within a day go by the clock.
    /// </summary>
    public static string ServersJson(Servers servers, ClockStart? start = null, string? unit = null) =>
        servers.IsFixed
            ? Numbers.RoundTrip(servers.Counts[0])
            : $"{{\"times\": [{string.Join(", ", Times(servers, start, unit))}], \"counts\": "
                + $"[{string.Join(", ", servers.Counts)}]"
                + (servers.Period is { } period ? $", \"period\": {Numbers.RoundTrip(period)}" : "")
                + (servers.Interrupts ? ", \"atShiftEnd\": \"interrupt\"}" : "}");

    /// <summary>The fields that staff adds to a result.</summary>
    public static void WriteFields(Utf8JsonWriter writer, StaffingPlan plan, IReadOnlyList<Target> targets)
    {
        writer.WritePropertyName("servers");
        writer.WriteRawValue(ServersJson(plan.Servers));
        writer.WriteBoolean("decided", plan.Decided);
        WriteGoal(writer, plan, targets);
        if (plan.Intervals.Count > 0)
        {
            writer.WriteObjects("intervals", plan.Intervals, (_, interval) =>
            {
                writer.WriteFinite("from", interval.From);
                writer.WriteFinite("to", interval.To);
                writer.WriteNumber("servers", interval.Servers);
                writer.WriteBoolean("decided", interval.Decided);
                writer.WriteObjects("withOneFewer", interval.WithOneFewer, ResultJson.WriteFields);
            });
        }
    }

    /// <summary>Whose servers they are, and for what.</summary>
    public static void WriteGoal(Utf8JsonWriter writer, StaffingPlan plan, IReadOnlyList<Target> targets)
    {
        if (plan.Pools.Count == 0)
        {
            writer.WriteString("station", plan.Station);
        }
        else
        {
            writer.WriteStartObject("pools");
            foreach (var pool in plan.Pools)
            {
                writer.WritePropertyName(pool.Name);
                writer.WriteRawValue(ServersJson(pool.Servers));
            }

            writer.WriteEndObject();
        }

        writer.WriteObjects("targets", targets, (_, target) =>
        {
            writer.WriteString("measure", target.Measure.Name);
            writer.WriteFinite(target.IsFloor ? "atLeast" : "atMost", target.Bound);
        });
    }

    /// <summary>The counts: in one row, or in one for each interval.</summary>
    public static Sheet Sheet(StaffingPlan plan, IReadOnlyList<Target> targets, ClockStart? start)
    {
        var groups = plan.Pools.DefaultIfEmpty(new("Servers", plan.Servers)).ToList();
        if (plan.Intervals.Count == 0)
        {
            return new(
                "Plan",
                [.. groups.Select(pool => pool.Name)],
                [
                    [.. groups.Select(pool => (object)pool.Servers.Counts[0])],
                ]
            );
        }

        var (clock, words) = (
            new WallClock(start, plan.Result.TimeUnit, plan.Intervals[^1].To),
            new GoalWords(plan.Result.TimeUnit)
        );
        object At(double time) => start is null ? time : new Moment(clock, time);
        return new(
            "Plan",
            [
                "From",
                "To",
                .. groups.Select(pool => pool.Name),
                "Decided",
                .. targets.Select(target => words.TitleWithUnit(target.Measure)),
            ],
            [
                .. plan.Intervals.Select(
                    (row, i) =>
                        (object?[])
                            [
                                At(row.From),
                                At(row.To),
                                .. groups.Select(pool => (object)pool.Servers.Counts[i]),
                                row.Decided,
                                .. targets.Select(
                                    (target, index) =>
                                        CellOf(target, row.Estimates.ElementAtOrDefault(index)?.Value ?? double.NaN)
                                ),
                            ]
                ),
            ]
        );
    }

    /// <summary>A value of a target's measure, for a workbook.</summary>
    public static object CellOf(Target target, double value) =>
        target.Measure.Kind.DimensionOf() == Dimension.Share ? new Share(value) : value;

    /// <summary>A row for each interval and target, for a rota's spreadsheet.</summary>
    public static void WriteShifts(TextWriter output, StaffingPlan plan, ClockStart? start)
    {
        using var table = new CsvTable(output);
        table.Row([
            "from",
            "to",
            "clock",
            "servers",
            "decided",
            "measure",
            "estimate",
            "lower",
            "upper",
            .. plan.Pools.Select(pool => $"servers[{pool.Name}]"),
        ]);
        foreach (var (row, interval) in plan.Intervals.Index())
        {
            string? clock = start is null ? null : ResultText.Clock(start, plan.Result.TimeUnit, interval.From);
            foreach (var estimate in interval.Estimates.DefaultIfEmpty())
            {
                table.Row([
                    interval.From,
                    interval.To,
                    clock,
                    interval.Servers,
                    interval.Decided ? "true" : "false",
                    estimate?.Measure,
                    Short(estimate?.Value),
                    Short(estimate?.Lower),
                    Short(estimate?.Upper),
                    .. plan.Pools.Select(pool => (object)pool.Servers.Counts[row]),
                ]);
            }
        }
    }

    private static double? Short(double? value) =>
        value is { } number ? double.Parse(number.ToString("G6", InvariantCulture), InvariantCulture) : null;

    private static IEnumerable<string> Times(Servers servers, ClockStart? start, string? unit) =>
        start is not null
        && unit is not null
        && start.Time.Ticks % TimeSpan.TicksPerMinute == 0
        && servers
            .Times.Select(time => time * Units.SecondsIn(unit))
            .All(seconds => seconds % 60 == 0 && seconds < TimeSpan.SecondsPerDay)
            ? servers.Times.Select(time => $"\"{ResultText.Clock(start, unit, time)[..5]}\"")
            : servers.Times.Select(Numbers.RoundTrip);
}
