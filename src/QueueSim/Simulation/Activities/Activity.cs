using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Resources;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// The task of a station, or of one server's line there: what a job needs for it, how long it takes, and what the job
/// gives back.
/// </summary>
internal abstract class Activity(PathContext context, int station, Resource? own)
{
    public int Station => station;

    /// <summary>Its own servers; null if pools serve it.</summary>
    public Resource? Own { get; } = own;

    /// <summary>How many must wait once the free servers have chosen; negative if servers are to spare.</summary>
    public abstract int Overflow { get; }

    public abstract Parts Uses { get; }

    /// <summary>Whether the allocator has it on its list of those that have yet to choose.</summary>
    public bool IsDeferred { get; set; }

    protected PathContext Context { get; } = context;

    public virtual void Begin()
    {
        IsDeferred = false;
        Own?.Begin();
    }

    public abstract void Join(ref Job job, int id);

    /// <summary>
    /// The server of a job that has been served comes free. The pool is that of <see cref="Job.Pool"/>.
    /// </summary>
    public abstract void ReleaseServer(int pool, int customerClass);

    /// <summary>
    /// A job leaves unserved, from the queue or from its server, and its handle is freed in time. Nobody starts in its
    /// place yet.
    /// </summary>
    public abstract void Remove(int id);

    /// <summary>Whether the service of a job ends at this very instant.</summary>
    public abstract bool EndsNow(int id);

    /// <summary>So many of its own servers are on duty from now on.</summary>
    public abstract void Resize(int count);

    /// <summary>Starts the services that its own servers can start.</summary>
    public abstract void Settle();

    /// <summary>The service that a job inside has had so far.</summary>
    public abstract double ServedSoFar(int id);

    /// <summary>The resource that serves a job which has started.</summary>
    public virtual Resource ServerOf(in Job job) => Own!;

    /// <summary>Whether a job could ever start, if each resource had so many units to spare.</summary>
    public virtual bool CouldStart(in Job job, Func<Resource, int> spare) => spare(Own!) > 0;
}
