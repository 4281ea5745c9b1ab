using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Dispatching;

internal sealed class RandomDispatcher(int servers) : IDispatcher
{
    public static int Pick(IUniformSource random, int count) =>
        Math.Min((int)(random.NextUniform() * count), count - 1);

    public int Choose(IUniformSource random) => Pick(random, servers);

    public void Update(int server, int length, double freeAt) { }
}

internal sealed class RoundRobinDispatcher(int servers) : IDispatcher
{
    private int last = -1;

    public int Choose(IUniformSource random) => last = (last + 1) % servers;

    public void Update(int server, int length, double freeAt) { }
}
