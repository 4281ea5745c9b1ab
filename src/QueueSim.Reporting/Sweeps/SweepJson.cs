using System.Text.Json;
using QueueSim.Reporting.Data;
using QueueSim.Studies.Sweeps;

namespace QueueSim.Reporting.Sweeps;

/// <summary>A sweep's output as JSON.</summary>
internal static class SweepJson
{
    public static string Text(SweepResult sweep) =>
        JsonOutput.Text(writer =>
        {
            writer.WriteStartObject();
            writer.WriteFormatVersion();
            writer.WriteObjects("points", sweep.Points, (_, point) => WriteFields(writer, sweep.Grid, point));
            writer.WriteEndObject();
        });

    public static void WriteFields(Utf8JsonWriter writer, SweepGrid grid, SweepPoint point)
    {
        writer.WriteStartObject("values");
        foreach ((SweepAxis axis, SweepValue value) in grid.Axes.Zip(grid.ValuesAt(point.Index)))
        {
            writer.WritePropertyName(axis.Path);
            writer.WriteRawValue(value.Json);
        }

        writer.WriteEndObject();
        if (point.Result is null)
        {
            writer.WriteString("error", point.Error);
        }
        else
        {
            writer.WritePropertyName("result");
            ResultJson.Write(writer, point.Result);
        }
    }

    public static SweepPoint ReadPoint(JsonElement json, int index) =>
        json.TryGetProperty("result", out JsonElement result)
            ? new SweepPoint(index, ResultJson.Read(result), null)
            : new SweepPoint(index, null, json.GetProperty("error").GetString());
}
