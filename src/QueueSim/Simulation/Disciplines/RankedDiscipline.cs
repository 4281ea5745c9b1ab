using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

/// <summary>
/// An order of service that gives each customer a rank. The lowest goes first, and ties go by arrival.
/// </summary>
public abstract class RankedDiscipline : Discipline
{
    /// <summary>Whether one who waits takes the server of one with a higher rank, who later resumes.</summary>
    public virtual bool Preempts => false;

    /// <summary>By how much a rank changes in each unit of time in service. Only preemption needs it.</summary>
    public virtual double Drift => 0;

    /// <summary>A customer's rank as it joins the line.</summary>
    public abstract double Rank(Ticket ticket);

    /// <inheritdoc/>
    public sealed override IWaitingLine CreateLine(IUniformSource random) => new RankedLine(this);
}

internal sealed class RankedLine(RankedDiscipline discipline) : IWaitingLine
{
    private readonly RankHeap heap = new();

    public RankHeap.Entry First => heap.First;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Ticket ticket) => heap.Add(new(discipline.Rank(ticket), ticket.Order, ticket.Id));

    public int Take() => heap.Take().Id;
}
