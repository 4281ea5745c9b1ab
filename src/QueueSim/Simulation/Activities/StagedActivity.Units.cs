using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

// The units that a turn takes and gives back.
internal sealed partial class StagedActivity
{
    /// <summary>The units of a pool that a halted turn will never give back.</summary>
    public int Keeps(Turn turn, SharedPool pool) =>
        rules.Timeout is not null
        || turn.Stage == Stage.Over
        || turn.Jobs.Exists(id => Journeys[id].Fork is not null)
        || pool.Servers.Interrupts
        || rules.DisplacesWhenFull
            ? 0
            : (turn.Server.Pool == pool ? 1 : 0)
                + (turn.HoldsNeeds ? Demand.CountOf(Demand.Needs, pool) : 0)
                + turn.Jobs.Sum(id => Journeys[id].Holdings?.Sum(held => held.Pool == pool ? held.Count : 0) ?? 0);

    private void Seize(Turn turn, in Job job, int id)
    {
        var (resource, pool, _, _) = turn.Server;
        turn.Unit = resource.Crew?.Take(Station, job.Class, avoidsSetup: setups is not null);
        turn.Unit?.Work = turn;
        if (pool is null)
        {
            resource.Held++;
            Context.Changes?.Add(ChangeKinds.Seized, 0, Station, job.Class);
        }

        pool?.Seize<AnyParts>(1, Station, job.Class);
        foreach (var (needed, count) in Demand.Needs)
        {
            needed.Seize<AnyParts>(count, Station, job.Class);
            for (int taken = 0; needed.Crew is not null && taken < count; taken++)
            {
                turn.Needed.Add(needed.Crew.Take(Station, job.Class));
                turn.Needed[^1].Work = turn;
            }
        }

        foreach (var (kept, count) in job.HasStarted ? [] : Demand.Takes)
        {
            Holdings.Take(Journeys[id].Holdings ??= [], kept, count, Station, job.Class);
        }
    }

    private void ReleaseNeeds(Turn turn)
    {
        if (!turn.HoldsNeeds)
        {
            return;
        }

        turn.HoldsNeeds = false;
        foreach (var unit in turn.Needed)
        {
            turn.Halt(unit.IsBroken ? -1 : 0);
            unit.Crew.GiveBack(unit);
        }

        turn.Needed.Clear();
        foreach (var (pool, count) in Demand.Needs)
        {
            pool.Release<AnyParts>(count, Station, turn.Class);
        }
    }

    private void GiveBackServer(Turn turn)
    {
        turn.Unit?.Crew.GiveBack(turn.Unit);
        turn.Server.Pool?.Release<AnyParts>(1, Station, turn.Class);
        if (Own is not null)
        {
            Own.Held--;
            Context.Changes?.Add(ChangeKinds.Released, 0, Station, turn.Class);
        }

        spare.Push(turn);
    }
}
