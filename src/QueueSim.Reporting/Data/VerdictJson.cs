using System.Text.Json;
using QueueSim.Studies.Comparison;

namespace QueueSim.Reporting.Data;

internal static class VerdictJson
{
    /// <summary>Adds the field "verdict" to a result.</summary>
    public static void Write(Utf8JsonWriter writer, Verdict verdict)
    {
        writer.WriteStartObject("verdict");
        writer.WriteString("measure", verdict.Measure);
        writer.WriteString("best", verdict.Best);
        writer.WriteStartArray("tiedWith");
        foreach (string policy in verdict.TiedWith)
        {
            writer.WriteStringValue(policy);
        }

        writer.WriteEndArray();
        writer.WriteBoolean("decided", verdict.Decided);
        writer.WriteBoolean("moreIsBetter", verdict.MoreIsBetter);
        writer.WriteObjects("gaps", verdict.Gaps, ResultJson.WriteFields);
        writer.WriteObjects("tradeOffs", verdict.TradeOffs, ResultJson.WriteFields);
        writer.WriteEndObject();
    }
}
