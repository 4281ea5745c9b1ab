namespace QueueSim.Simulation.Disciplines;

internal sealed class ShortestJobFirst : RankedDiscipline
{
    public override string Name => "sjf";

    public override double Rank(Ticket ticket) => ticket.Work;
}

internal sealed class LongestJobFirst : RankedDiscipline
{
    public override string Name => "ljf";

    public override double Rank(Ticket ticket) => -ticket.Work;
}

internal sealed class ShortestRemainingTime : RankedDiscipline
{
    public override string Name => "srpt";

    public override bool Preempts => true;

    public override double Drift => -1;

    public override double Rank(Ticket ticket) => ticket.Work;
}
