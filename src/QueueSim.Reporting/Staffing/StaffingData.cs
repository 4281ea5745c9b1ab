using System.Text.Json;
using QueueSim.Model;
using QueueSim.Reporting.Data;
using QueueSim.Reporting.Text;
using QueueSim.Scenarios;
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
        writer.WriteString("station", plan.Station);
        writer.WriteObjects("targets", targets, (_, target) =>
        {
            writer.WriteString("measure", target.Measure.Name);
            writer.WriteFinite(target.IsFloor ? "atLeast" : "atMost", target.Bound);
        });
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

    /// <summary>A row for each interval and target, for a rota's spreadsheet.</summary>
    public static void WriteShifts(TextWriter output, StaffingPlan plan, ClockStart? start)
    {
        using var table = new CsvTable(output);
        table.Row("from", "to", "clock", "servers", "decided", "measure", "estimate", "lower", "upper");
        foreach (var interval in plan.Intervals)
        {
            string? clock = start is null ? null : ResultText.Clock(start, plan.Result.TimeUnit, interval.From);
            foreach (var estimate in interval.Estimates.DefaultIfEmpty())
            {
                table.Row(
                    interval.From,
                    interval.To,
                    clock,
                    interval.Servers,
                    interval.Decided ? "true" : "false",
                    estimate?.Measure,
                    Short(estimate?.Value),
                    Short(estimate?.Lower),
                    Short(estimate?.Upper)
                );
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
