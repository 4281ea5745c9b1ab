using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// One server's time with one job, or one load of them, as a countdown through stages. A broken unit halts it. Its
/// events are under its jobs' handles, but for the wrap-up, which comes after they have gone.
/// </summary>
internal sealed class Turn(PathContext context, StagedActivity activity) : IHaltable
{
    private int halts;
    private double left,
        since;

    /// <summary>The jobs that have yet to leave it.</summary>
    public List<int> Jobs { get; } = [];

    public Server Server { get; private set; }

    /// <summary>The server, if its resource tells its units apart.</summary>
    public Unit? Unit { get; set; }

    /// <summary>Likewise the units that the service needs.</summary>
    public List<Unit> Needed { get; } = [];

    public bool HoldsNeeds { get; set; }

    /// <summary>The class of its first job.</summary>
    public int Class { get; private set; }

    public Stage Stage { get; private set; }

    /// <summary>The timer of its wrap-up.</summary>
    public int Timer { get; set; }

    private bool IsRunning => halts == 0 && Stage != Stage.Over;

    private bool IsServing => Stage is Stage.Slice or Stage.Service;

    /// <summary>The service that each of its jobs has had since the turn last paused.</summary>
    public double ServedLately => IsRunning && IsServing ? Math.Min(context.Now - since, left) : 0;

    public void Open(Server server, int customerClass) =>
        (Server, Class, Stage, halts, HoldsNeeds) = (server, customerClass, Stage.Over, 0, true);

    /// <summary>Ends the present stage, and begins another that lasts for a time.</summary>
    public void Begin(Stage stage, double time = 0)
    {
        Pause();
        (Stage, left) = (stage, time);
        Run();
    }

    /// <summary>The service is complete. Each job has an event of its own for that, at this instant.</summary>
    public void Complete()
    {
        Stage = Stage.Over;
        SetServing(false);
    }

    /// <summary>A job goes before its service is complete, and the others go on.</summary>
    public void Drop(int id)
    {
        Pause();
        Jobs.Remove(id);
        Stage = Jobs.Count > 0 ? Stage : Stage.Over;
        Run();
    }

    public void Halt(int step)
    {
        Pause();
        halts += step;
        Run();
    }

    public int Keeps(SharedPool pool) => activity.Keeps(this, pool);

    private void Pause()
    {
        if (!IsRunning)
        {
            return;
        }

        double served = ServedLately;
        left = Math.Max(left - (context.Now - since), 0);
        if (Stage == Stage.WrapUp)
        {
            context.Calendar.Cancel(Timer);
        }

        foreach (int id in Jobs)
        {
            context.Calendar.Cancel(id);
            if (IsServing)
            {
                context.Jobs[id].Served += served;
                context.Changes.Note<AnyParts>(ChangeKinds.Stopped, context.Jobs[id]);
            }
        }

        SetServing(false);
    }

    private void Run()
    {
        if (!IsRunning)
        {
            return;
        }

        double end = (since = context.Now) + left;
        if (Stage != Stage.Service)
        {
            context.Schedule(
                Stage == Stage.WrapUp ? Timer : Jobs[0],
                end,
                Stage == Stage.WrapUp ? Phase.WrapUpEnd : Phase.StageEnd
            );
        }

        for (int index = 0; IsServing && index < Jobs.Count; index++)
        {
            ref var job = ref context.Jobs[Jobs[index]];
            job.FirstStart = Math.Min(job.FirstStart, since);
            context.Changes.Note<AnyParts>(ChangeKinds.Serving, job);
            if (Stage == Stage.Service)
            {
                context.Schedule(Jobs[index], end, Phase.Completion);
            }
        }

        SetServing(IsServing);
    }

    private void SetServing(bool isServing)
    {
        for (int index = Unit is null ? 0 : -1; index < Needed.Count; index++)
        {
            var unit = index < 0 ? Unit! : Needed[index];
            unit.IsServing = isServing;
            unit.Crew.Breakdowns?.Review(unit);
        }
    }
}

internal enum Stage
{
    /// <summary>A set-up, and the switch to a job.</summary>
    Preparation,

    /// <summary>Service for one quantum, which will not complete it.</summary>
    Slice,

    /// <summary>Service to its end.</summary>
    Service,

    /// <summary>Nothing is counted down. A job may still hold the server, until its next station has room.</summary>
    Over,

    WrapUp,
}
