using QueueSim.Scenarios;
using QueueSim.Scenarios.Json;

namespace QueueSim.Studies.Sensitivity;

/// <summary>Finds a scenario's rates and means.</summary>
internal static class DefaultParameters
{
    // Keys that hold a distribution of times, which may be written as a bare number.
    private static readonly string[] Times =
    [
        "service",
        "patience",
        "wrapUp",
        "interarrival",
        "think",
        "delay",
        "timeout",
        "setup",
        "uptime",
        "repair",
        "startUp",
        "idleFor",
    ];

    // Keys whose own keys are names of the user's choice.
    private static readonly string[] ByName = ["classes", "stations", "pools", "byClass"];
    private static readonly string[] WithoutTimes = ["policies", "run", "roster", "next", "becomes", "needs", "takes"];

    /// <summary>
    /// The paths, at the top level and in a policy. Arrivals and times with no one rate or mean go by their own path.
    /// </summary>
    public static IEnumerable<string> Of(Node root, int policy) =>
        new[] { root, root["policies"]?.Items[policy] }
            .OfType<Node>()
            .SelectMany(node => Within(node, ""))
            .Distinct(Spelling.Comparer);

    private static IEnumerable<string> Within(Node node, string prefix) =>
        node.Members.SelectMany(member =>
        {
            var (name, value, path) = (member.Name.Trim(), member.Value, prefix + member.Name.Trim());
            return Is(name, Times) ? OfTime(value, path)
                : Is(name, "arrivals") && value["interarrival"] is null && value["think"] is null ? OfTime(value, path)
                : Is(name, ByName) ? value.Members.SelectMany(each => Within(each.Value, $"{path}.{each.Name}."))
                : Is(name, WithoutTimes) ? []
                : Within(value, path + ".");
        });

    private static IEnumerable<string> OfTime(Node node, string path) =>
        node switch
        {
            { IsWord: true } => Units.TryParseNumber(node.Text, out double value) && value == 0 ? [] : [path],
            { IsObject: false } => [],
            _ when node["byClass"] is { } classes => classes.Members.SelectMany(each =>
                OfTime(each.Value, $"{path}.byClass.{each.Name}")
            ),
            _ when node["byTime"]?["values"] is { } stretches => stretches.Items.SelectMany(
                (law, index) => OfTime(law, $"{path}.byTime.values.{index}")
            ),
            _ when node["mean"] is { IsWord: true } => [path + ".mean"],
            _ when node["rate"] is { IsWord: true } => [path + ".rate"],
            _ => [path],
        };

    private static bool Is(string name, params string[] keys) => Spelling.Find(name, keys) is not null;
}
