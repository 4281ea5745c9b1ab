using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

/// <summary>
/// Each who waits is equally likely to be next. A random rank on arrival would not do: the unlucky would stay unlucky.
/// </summary>
internal sealed class ServiceInRandomOrder : Discipline
{
    public override string Name => "random";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line(random);

    private sealed class Line(IUniformSource random) : IWaitingLine
    {
        private readonly List<int> ids = [];

        public void Add(Ticket ticket) => ids.Add(ticket.Id);

        public int Take()
        {
            int place = Math.Min((int)(random.NextUniform() * ids.Count), ids.Count - 1),
                id = ids[place];
            ids[place] = ids[^1];
            ids.RemoveAt(ids.Count - 1);
            return id;
        }
    }
}
