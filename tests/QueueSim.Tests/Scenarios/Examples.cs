namespace QueueSim.Tests.Scenarios;

/// <summary>The files in the project's scenarios folder.</summary>
internal static class Examples
{
    public const string SchemaName = "scenario.schema.json";

    public static IEnumerable<string> Names =>
        Directory.GetFiles(PathOf(""), "*.json").Select(Path.GetFileName).Where(name => name != SchemaName).Order();

    public static string PathOf(string name) => ProjectFolder.Of($"scenarios/{name}");
}
