using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Stations;

namespace QueueSim.Simulation.Steps;

/// <summary>Puts a pick's question to a rule of the user's own.</summary>
internal sealed class OwnRouting(Pick pick, QueueModel model, StationNode[] stations, IUniformSource random)
{
    private readonly StationLoad[] loads = new StationLoad[pick.Among.Count];
    private readonly ClockUse clock = ClockUse.Of(pick.Own!);
    private RoutingRule rule = pick.Own!;

    public void Begin() => rule = pick.Own!.ForNewPath();

    /// <summary>The place among the pick's stations, of which one may still count the job as inside.</summary>
    public int Choose(int customerClass, double now, int leaving)
    {
        for (int place = 0; place < loads.Length; place++)
        {
            int station = pick.Among[place];
            loads[place] = new()
            {
                Name = model.Stations[station].Name,
                Inside = stations[station].Inside - (station == leaving ? 1 : 0),
                HasRoom = station == leaving || stations[station].HasRoom,
            };
        }

        int chosen = rule.Choose(
            new()
            {
                Class = model.Classes[customerClass].Name,
                Now = now,
                Clock = clock,
            },
            loads,
            random
        );
        return (uint)chosen < (uint)loads.Length
            ? chosen
            : throw new InvalidOperationException(
                $"The routing rule {rule.GetType().Name} chose place {chosen} among {loads.Length} stations."
            );
    }
}
