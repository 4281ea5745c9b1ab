using QueueSim.Model;

namespace QueueSim.Theory.Checks;

/// <summary>Overflows in which a customer could go round for ever at one instant.</summary>
internal static class OverflowCheck
{
    public static void Check(QueueModel model, Findings findings)
    {
        int[] all = [.. Enumerable.Range(0, model.Stations.Count)];
        IEnumerable<int> IfLost(int index) => model.Stations[index].IfLost is { } next ? [next] : [];
        IEnumerable<int> AtOnce(int index) =>
            model.Stations[index] is { IfAbandoned: { } next } station
            && station.ByClass.Any(each =>
                each.Patience is { Distribution.Maximum: 0 } or { Sequence: not null, Distribution.Minimum: 0 }
            )
                ? IfLost(index).Append(next)
                : IfLost(index);

        if (!Routing.IsOrdered(all, IfLost))
        {
            Refuse("ifLost", IfLost, "Let the last of them have no ifLost; null drops one from the top level.");
        }
        else if (!Routing.IsOrdered(all, AtOnce))
        {
            Refuse("ifAbandoned", AtOnce, "Give a patience above 0, or let the last of them have no ifAbandoned.");
        }

        void Refuse(string key, Func<int, IEnumerable<int>> steps, string cure)
        {
            // Stations that no step leads to, or that lead to none, are not in the ring.
            HashSet<int> ring = [.. all];
            for (int before = 0; ring.Count != before; )
            {
                before = ring.Count;
                ring.IntersectWith([.. ring.SelectMany(steps)]);
                ring.IntersectWith([.. ring.Where(index => steps(index).Any(ring.Contains))]);
            }

            findings.Refuse(
                findings.StationKey(ring.Max(), key),
                $"The overflows of {Findings.Names(ring.Order().Select(index => model.Stations[index].Name))} "
                    + "form a ring, "
                    + $"in which a customer could go round for ever at one instant. {cure}"
            );
        }
    }
}
