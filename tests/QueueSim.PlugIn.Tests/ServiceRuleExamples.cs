using QueueSim.Numerics.Random;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.PlugIn.Tests;

public sealed class EarliestDueDate : RankedDiscipline
{
    public override string Name => "dueDate";

    public override double Rank(Ticket ticket) => ticket.Arrival + 2 * ticket.Work;
}

public sealed class FirstIdle : IDispatchRule
{
    public string Name => "firstIdle";

    public IDispatcher CreateDispatcher(int servers) => new Dispatcher(new int[servers]);

    private sealed class Dispatcher(int[] lengths) : IDispatcher
    {
        public int Choose(IUniformSource random) => Math.Max(Array.IndexOf(lengths, 0), 0);

        public void Update(int server, int length, double freeAt) => lengths[server] = length;
    }
}
