using QueueSim.Model;
using QueueSim.Simulation.Stations;

namespace QueueSim.Simulation.Steps;

/// <summary>
/// Chooses among stations by their state. It is a destination of its own, so that it can look at the last moment: after
/// the job has left its station, and after those before it have come.
/// </summary>
internal sealed class Picker(Pick pick, StationNode[] stations, OwnRouting? own)
{
    private readonly int[] among = [.. pick.Among];
    private int turn;

    public IReadOnlyList<int> Among => among;

    public void Begin()
    {
        turn = 0;
        own?.Begin();
    }

    /// <param name="customerClass">The class that the job goes on as.</param>
    /// <param name="now">The clock.</param>
    /// <param name="leaving">The station that still counts the job as inside, or -1.</param>
    public int Choose(int customerClass, double now, int leaving)
    {
        if (own is not null)
        {
            return among[own.Choose(customerClass, now, leaving)];
        }

        int best = 0;
        switch (pick.Rule)
        {
            case PickRule.ShortestQueue:
                int Inside(int index) => stations[among[index]].Inside - (among[index] == leaving ? 1 : 0);
                for (int index = 1; index < among.Length; index++)
                {
                    best = Inside(index) < Inside(best) ? index : best;
                }

                break;
            case PickRule.FirstWithRoom:
                while (best < among.Length - 1 && among[best] != leaving && !stations[among[best]].HasRoom)
                {
                    best++;
                }

                break;
            default:
                (best, turn) = (turn, (turn + 1) % among.Length);
                break;
        }

        return among[best];
    }
}
