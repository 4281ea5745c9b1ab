using System.Runtime.CompilerServices;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

// The ways out of a station other than by being served.
internal sealed partial class StationNode
{
    /// <summary>Whether a waiting job may go without being served.</summary>
    public bool MayLeaveLine(in Job job) =>
        Timeouts is not null
        || (patience?[job.Class] is not null && !job.HasStarted)
        || Displacement?.CanBeDisplaced(job) == true;

    /// <summary>The job whose place one who did not get in may take, or -1.</summary>
    public int VictimOf(in Job job, int visit)
    {
        int victim = Displacement is null || admission!.Balks(job, visit, Inside) ? -1 : Displacement.VictimOf(job);

        // A server that is broken, shared with others or finishing after its shift would make no room to wait.
        return
            victim >= 0
            && context.Jobs[victim].State == JobState.InService
            && admission!.WaitingRoom < int.MaxValue
            && (
                ownServers?.Own!.Free < 0
                || (isStaged && pooled is null && !((StagedActivity)activities[0]).WouldFreeServer(victim))
            )
            ? -1
            : victim;
    }

    /// <summary>
    /// A job goes unserved: it abandons, is pushed out or is withdrawn. Its handle is freed in time. Nobody starts in
    /// its place until <see cref="Refill"/>.
    /// </summary>
    public void Remove(int id, Outcome outcome)
    {
        ref var job = ref context.Jobs[id];
        Inside--;
        var why = outcome switch
        {
            Outcome.Lost => ChangeKinds.Lost,
            Outcome.Abandoned => ChangeKinds.Abandoned,
            _ => ChangeKinds.None,
        };
        changes.Note<AnyParts>(ChangeKinds.Left | why, job);
        lines?.Update(job.Line, -1, ActivityOf(job).ServedSoFar(id) - job.Service);
        ActivityOf(job).Remove(id);
    }

    /// <summary>Lets another start in the place of a job that has been removed, given as it was.</summary>
    public void Refill(in Job removed)
    {
        if (removed.State == JobState.InService || isStaged)
        {
            context.Allocator.Wake(ActivityOf(removed));
        }

        if (removed.State == JobState.InService)
        {
            jockeying?.Into(removed.Line);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartPatience<TParts>(in Job job, int id, int visit, double now)
        where TParts : struct, IParts
    {
        if (patience!.At(job.Class) is { } limits && !job.HasStarted)
        {
            double limit = limits.For<TParts>(job, visit);
            if (May<TParts>.ChangeLog)
            {
                changes?.Add(ChangeKinds.PatienceDrawn, limit, index, job.Class);
            }

            context.Schedule(id, now + limit, Phase.Abandonment);
        }
    }
}
