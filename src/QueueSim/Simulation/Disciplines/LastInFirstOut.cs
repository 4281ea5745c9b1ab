using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

internal sealed class LastInFirstOut : Discipline
{
    public override string Name => "lifo";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line();

    private sealed class Line : IWaitingLine
    {
        private readonly Stack<int> ids = new();

        public void Add(Ticket ticket) => ids.Push(ticket.Id);

        public int Take() => ids.Pop();
    }
}
