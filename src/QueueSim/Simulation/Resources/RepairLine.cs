using QueueSim.Model;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Resources;

/// <summary>The broken units that wait for a unit of one pool, in order of failure.</summary>
internal sealed class RepairLine(PathContext context, SharedPool pool, double speed)
{
    private readonly Queue<Unit> waiting = new();

    public void Begin() => waiting.Clear();

    /// <exception cref="InputException">The work that waits for repairs keeps all who could do them.</exception>
    public void Add(Unit unit)
    {
        waiting.Enqueue(unit);
        context.Allocator.Waiting++;
        context.Allocator.Wake();
        if (
            unit.Work?.Keeps(pool) > 0
            && waiting.Select(each => each.Work).Distinct().Sum(work => work?.Keeps(pool) ?? 0) >= pool.MostFromNow
        )
        {
            throw new InputException(
                FormattableString.Invariant($"Deadlock at time {context.Now:G6}: ")
                    + $"all of pool \"{pool.Name}\" are held by services that wait for a repair, which needs "
                    + "one of them. "
                    + "Let another pool repair, or add servers to this one.",
                $"pools.{pool.Name}"
            );
        }
    }

    /// <summary>Starts as many repairs as the pool has free units for.</summary>
    public void Serve()
    {
        while (pool.Free > 0 && waiting.TryDequeue(out var unit))
        {
            context.Allocator.Waiting--;
            pool.Seize<AnyParts>(1, station: 0, SharedPool.NoClass);
            unit.Crew.Breakdowns!.StartRepair(unit, speed);
        }
    }

    public void Finish() => pool.Release<AnyParts>(1, station: 0, SharedPool.NoClass);
}
