using QueueSim.Model;
using static QueueSim.Model.Features;

namespace QueueSim.Theory.Solutions;

/// <summary>
/// Any stable system that serves everyone: what flows in flows out. That gives throughput, utilization, and all of
/// G/G/∞.
/// </summary>
internal static class FlowBalance
{
    private const Features ValidFor =
        Solution.Harmless
        | Renewal
        | VaryingRate
        | MarkovModulated
        | Batches
        | SeveralServers
        | InfiniteServers
        | Shifts
        | BlindOrder
        | OrderBySize
        | Priorities
        | Preemption
        | Sharing
        | Dispatch
        | WrapUp
        | Classes
        | Network
        | Autocorrelation;

    public static Solution[]? Solve(QueueModel model) =>
        ModelFeatures.Of(model).IsWithin(ValidFor) && ModelCheck.IsSurelyStable(model)
            ? [.. model.Stations.Select((_, station) => At(model, station))]
            : null;

    /// <summary>A station of such a system.</summary>
    public static Solution At(QueueModel model, int index)
    {
        var (station, traffic) = (model.Stations[index], Traffic.Of(model));
        var solution = new Solution(cls => traffic.VisitRate(cls, index), _ => null);
        return !station.Servers.IsInfinite
            ? solution
            : solution.WithoutWaiting(
                traffic.Visitors(index).ToList() is [var cls] ? station.ByClass[cls].Service.Distribution : null
            );
    }
}
