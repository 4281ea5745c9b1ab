using System.Runtime.CompilerServices;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Jobs;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// Finds the customer in service who must give way: the one of the highest rank, and among equals the last to arrive.
/// </summary>
internal sealed class Preemption(PathContext context, RankedDiscipline discipline)
{
    // Ranks are negated, to put the worst first, and taken back to time 0, so that their drift leaves the order alone.
    // Entries stay after their services end, and are dropped when they surface or grow many.
    private readonly RankHeap inService = new();
    private Predicate<RankHeap.Entry>? isCurrent;

    public void Begin() => inService.Clear();

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Started(Ticket ticket, int busy)
    {
        if (inService.Count > 2 * busy + 8)
        {
            inService.KeepOnly(isCurrent ??= IsCurrent);
        }

        inService.Add(
            new(
                discipline.Drift * context.Now - discipline.Rank(ticket),
                -ticket.Order,
                ticket.Id,
                (int)context.Calendar.SequenceOf(ticket.Id)
            )
        );
    }

    /// <summary>The customer whom one of this rank displaces, or -1.</summary>
    public int FindVictim(double rank)
    {
        while (inService.Count > 0 && !IsCurrent(inService.First))
        {
            inService.Take();
        }

        double margin = Math.Abs(discipline.Drift) * context.Instant.Tolerance(context.Now);
        return inService.Count > 0 && rank + margin < discipline.Drift * context.Now - inService.First.Rank
            ? inService.Take().Id
            : -1;
    }

    private bool IsCurrent(RankHeap.Entry entry) =>
        context.Jobs[entry.Id].State == JobState.InService && (int)context.Calendar.SequenceOf(entry.Id) == entry.Stamp;
}
