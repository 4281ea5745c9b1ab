using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using QueueSim.Scenarios.Format;
using QueueSim.Scenarios.Json;

namespace QueueSim.Scenarios;

/// <summary>The JSON Schema of scenarios, made from the tables of keys that the reader uses.</summary>
public static class ScenarioSchema
{
    /// <summary>The schema's text. It is in draft 7, which editors support best.</summary>
    public static string Json => field ??= Write();

    private static string Write()
    {
        var definitions = new JsonObject();
        JsonObject schema = ScenarioFormat.Scenario.Schema(definitions);
        schema.Insert(0, "$schema", "http://json-schema.org/draft-07/schema#");
        schema.Insert(1, "title", "QueueSim scenario");
        schema.Insert(2, "allowComments", true);
        schema.Insert(3, "allowTrailingCommas", true);
        schema["definitions"] = definitions;
        string json = schema.ToJsonString(
            new JsonSerializerOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }
        );
        return NodeWriter.Write(NodeParser.Parse(json, null));
    }
}
