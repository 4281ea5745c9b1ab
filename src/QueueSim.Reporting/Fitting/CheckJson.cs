using System.Globalization;
using System.Text.Json;
using QueueSim.Reporting.Data;
using QueueSim.Studies.Fitting;

namespace QueueSim.Reporting.Fitting;

/// <summary>The check against the past, for programs.</summary>
internal static class CheckJson
{
    public static string Text(FitEvidence fit, PastCheck past) =>
        JsonOutput.Text(writer =>
        {
            writer.WriteStartObject();
            writer.WriteFormatVersion();
            writer.WriteString("timeUnit", fit.Log.TimeUnit);
            writer.WriteBoolean("agrees", past.Agrees);
            writer.WriteObjects("rows", past.Rows, (json, row) =>
            {
                WriteValues(json, row);
                json.WriteFinite("lower", row.Interval.Lower);
                json.WriteFinite("upper", row.Interval.Upper);
                WriteVerdict(json, row);
            });
            writer.WriteObjects("heldOut", fit.Tuning?.HeldOut ?? [], (json, row) =>
            {
                WriteValues(json, row);
                WriteVerdict(json, row);
            });
            WriteStretches(writer, "hours", past.Hours, (json, hour) => json.WriteNumber("hour", hour));
            WriteStretches(writer, "days", past.Days, (json, day) =>
            {
                json.WriteNumber("day", day + 1);
                json.WriteString("date", fit.DateOf(day)?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
            });
            writer.WriteEndObject();
        });

    private static void WriteValues(Utf8JsonWriter writer, CheckedMeasure row)
    {
        writer.WriteString("measure", row.Measure.Name);
        writer.WriteFinite("observed", row.Observed);
        writer.WriteFinite("estimate", row.Estimate);
    }

    private static void WriteVerdict(Utf8JsonWriter writer, CheckedMeasure row)
    {
        writer.WriteFinite("scatter", row.Scatter);
        writer.WriteBoolean("agrees", row.Agrees);
    }

    private static void WriteStretches(
        Utf8JsonWriter writer,
        string name,
        IReadOnlyList<CheckedStretch> stretches,
        Action<Utf8JsonWriter, int> writeNumber
    ) => writer.WriteObjects(name, stretches.SelectMany(each => each.Rows, (each, row) => (each, row)), (json, pair) =>
        {
            writeNumber(json, pair.each.Number);
            json.WriteNumber("customers", pair.each.Customers);
            WriteValues(json, pair.row);
        });
}
