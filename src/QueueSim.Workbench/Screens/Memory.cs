using System.Text.Json;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Logs;

namespace QueueSim.Workbench.Screens;

public enum Screen
{
    Start,
    Log,
    Scenario,
}

/// <summary>All that a tab needs to carry on after a reload. The browser keeps it, so no two tabs share any.</summary>
public sealed record Memory(Screen Screen, Draft? Draft, int? Policy, bool ShowsJson, LogChoices Log)
{
    private static readonly JsonSerializerOptions Compact = new()
    {
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static Memory? Parse(string? json) => json is null ? null : JsonSerializer.Deserialize<Memory>(json);

    public string ToJson() => JsonSerializer.Serialize(this, Compact);
}
