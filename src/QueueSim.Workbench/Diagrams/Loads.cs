using QueueSim.Estimation;
using QueueSim.Model;
using QueueSim.Workbench.Editing;
using QueueSim.Workbench.Running;

namespace QueueSim.Workbench.Diagrams;

/// <summary>How busy each station and pool is, from a short run of its own.</summary>
public static class Loads
{
    /// <summary>The lower ends of the colours, from the second on.</summary>
    public static IReadOnlyList<double> Bands { get; } = [0.5, 0.7, 0.85, 0.95];

    /// <summary>The utilization by name. A station that pools serve has none, nor has one with no limit.</summary>
    public static Dictionary<string, Estimate> Of(
        Simulator simulator,
        Scenario scenario,
        int policy,
        RunOptions options
    )
    {
        static bool IsLimited(Servers servers) =>
            !servers.Counts.Contains(int.MaxValue)
            && (servers.Scaling is not null || servers.Counts.Any(count => count > 0));
        QueueModel model = scenario.Policies[policy].Model;
        var busy = new Measure(MeasureKind.Utilization);
        Measure[] measures =
        [
            .. model
                .Stations.Where(each => each.ServedBy.Count == 0 && IsLimited(each.Servers))
                .Select(each => busy with { Station = each.Name }),
            .. model.Pools.Where(each => IsLimited(each.Servers)).Select(each => busy with { Pool = each.Name }),
        ];
        var side = new Scenario
        {
            Policies = [scenario.Policies[policy]],
            Measures = measures,
            Estimator = "raw",
            Run = new() { Seed = scenario.Run.Seed, WarmUp = scenario.Run.WarmUp },
        };
        return measures.Length == 0
            ? []
            : measures
                .Zip(ShortRuns.FirstRound(simulator, side, options.Cancellation).Results)
                .Where(each => double.IsFinite(each.Second.Value))
                .ToDictionary(each => each.First.Station ?? each.First.Pool!, each => each.Second);
    }

    /// <summary>A node's band. A station that pools serve is as loaded as the least loaded of them.</summary>
    public static int? BandOf(Node node, Network network, IReadOnlyDictionary<string, Estimate> loads)
    {
        double? load =
            node.Kind == Parts.Classes ? null
            : loads.TryGetValue(node.Name, out Estimate? own) ? own.Value
            : network
                .Arrows.Where(arrow => arrow is { Style: "use", Label: "" } && arrow.To == node)
                .Min(arrow => loads.GetValueOrDefault(arrow.From.Name)?.Value);
        return load is null ? null : Bands.Count(band => load >= band);
    }
}
