using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Dispatching;

/// <summary>
/// The server with the shortest line or the least work, kept at the top of a tournament. Ties go to the first.
/// </summary>
internal sealed class LeastLoadDispatcher : IDispatcher
{
    private readonly bool byWork;
    private readonly double[] loads;
    private readonly int[] winners;

    public LeastLoadDispatcher(int servers, bool byWork)
    {
        (this.byWork, loads, winners) = (byWork, new double[servers], new int[2 * servers]);
        for (int node = 2 * servers - 1; node > 0; node--)
        {
            winners[node] = node >= servers ? node - servers : Play(node);
        }
    }

    public int Choose(IUniformSource random) => winners[1];

    public void Update(int server, int length, double freeAt)
    {
        loads[server] = byWork ? freeAt : length;
        for (int node = (loads.Length + server) / 2; node > 0; node /= 2)
        {
            winners[node] = Play(node);
        }
    }

    private int Play(int node)
    {
        int a = winners[2 * node],
            b = winners[2 * node + 1];
        return loads[a] < loads[b] || (loads[a] == loads[b] && a < b) ? a : b;
    }
}
