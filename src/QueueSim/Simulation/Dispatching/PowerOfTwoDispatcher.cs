using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Dispatching;

/// <summary>The shorter line of two different servers, picked at random.</summary>
internal sealed class PowerOfTwoDispatcher(int servers) : IDispatcher
{
    private readonly int[] lengths = new int[servers];

    public int Choose(IUniformSource random)
    {
        int first = RandomDispatcher.Pick(random, servers),
            second = (first + 1 + RandomDispatcher.Pick(random, servers - 1)) % servers;
        return lengths[second] < lengths[first] ? second : first;
    }

    public void Update(int server, int length, double freeAt) => lengths[server] = length;
}
