using QueueSim.Model;

namespace QueueSim.Theory;

/// <summary>What patience does for a line that no server comes to.</summary>
internal static class Impatience
{
    /// <summary>Whether all who wait at a station give up in time, and do not come back to it by doing so.</summary>
    public static bool ClearsLine(QueueModel model, int index)
    {
        var station = model.Stations[index];
        HashSet<int> seen = [];
        var open = new Stack<int?>([station.IfAbandoned]);
        while (open.TryPop(out int? next))
        {
            if (next is { } other && seen.Add(other))
            {
                open.Push(model.Stations[other].IfAbandoned);
                open.Push(model.Stations[other].IfLost);
            }
        }

        return !seen.Contains(index)
            && station.Retry is not { IsEndless: true }
            && model.NeverPauses(station)
            && Traffic.Of(model).Visitors(index).All(cls => station.ByClass[cls].Patience is not null);
    }
}
