namespace QueueSim.Simulation.Disciplines;

internal sealed class OrderByPriority(bool preempts) : RankedDiscipline
{
    public override string Name => preempts ? "preemptivePriority" : "priority";

    public override bool Preempts => preempts;

    public override double Rank(Ticket ticket) => ticket.Priority;
}
