using System.Runtime.CompilerServices;
using QueueSim.Simulation.Activities;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>Keeps a server busy for a time after its job has gone.</summary>
internal sealed class WrapUp(
    PathContext context,
    JobDraws?[] times,
    Activity[] activities,
    SeparateLines? lines,
    Jockeying? jockeying,
    Action<int> madeRoom
)
{
    private Action<int>? onTimer;

    public double TimeFor(in Job job, int visit) => times[job.Class]!.For(job, visit);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Start(in Job job, int visit, double heldFor)
    {
        double time = TimeFor(job, visit);
        context.Changes.Note<AnyParts>(ChangeKinds.Left, job);
        context.Changes?.Add(ChangeKinds.WrapUpDrawn, time, job.Station, job.Class);
        lines?.Update(job.Line, 0, heldFor + time);
        context.Timers.Set(
            new(onTimer ??= End, lines is null ? job.Pool : job.Line, job.Class),
            context.Now + time,
            Phase.WrapUpEnd
        );
    }

    /// <summary>The timer's subject is the server's line, where each has its own, or else its pool.</summary>
    private void End(int timer)
    {
        var (_, server, customerClass) = context.Timers[timer];
        var activity = activities[lines is null ? 0 : server];
        context.Changes?.Add(ChangeKinds.Released, 0, activity.Station, customerClass);
        lines?.Update(server, -1, 0);
        activity.ReleaseServer(server, customerClass);
        jockeying?.Into(server);
        context.Timers.Free(timer);
        madeRoom(activity.Station);
    }
}
