using QueueSim.Model;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Dispatching;

namespace QueueSim.PlugIns;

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

public sealed class UrgentByDay : Discipline
{
    public override string Name => "urgentByDay";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line([]);

    private sealed class Line(List<Ticket> tickets) : IWaitingLine
    {
        public void Add(Ticket ticket) => tickets.Add(ticket);

        public int Take(double now)
        {
            int place = now % 24 < 12 ? Math.Max(tickets.FindIndex(ticket => ticket.Class == "urgent"), 0) : 0;
            int id = tickets[place].Id;
            tickets.RemoveAt(place);
            return id;
        }
    }
}

public sealed class ExpressDesk : IDispatchRule, IDispatcher
{
    public string Name => "expressDesk";

    public IDispatcher CreateDispatcher(int servers) => this;

    public int Choose(Newcomer customer, IUniformSource random) =>
        customer.Class == "urgent" && customer.Now % 24 < 12 ? 1 : 0;

    public void Update(int server, int length, double freeAt) { }
}
