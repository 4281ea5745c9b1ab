using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

internal sealed class FirstInFirstOut : Discipline
{
    public override string Name => "fifo";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line();

    private sealed class Line : IWaitingLine
    {
        private readonly Queue<int> ids = new();

        public void Add(in Ticket ticket) => ids.Enqueue(ticket.Id);

        public int Take() => ids.Dequeue();
    }
}
