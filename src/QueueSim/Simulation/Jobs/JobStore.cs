using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Theory;

namespace QueueSim.Simulation.Jobs;

/// <summary>
/// Gives out the calendar's handles, and keeps a job for each. It moves when it grows, so hold no reference across
/// <see cref="Allocate"/> or the setting of a timer. As a struct, it lies within its context.
/// </summary>
internal struct JobStore(PathContext context, QueueModel model)
{
    // Room for a few more than start inside saves doubling a great store for the first arrival.
    private const double Headroom = 1.03;

    private readonly int limit = Crowd.Limit(model);
    private readonly double atStart = Crowd.AtStart(model);
    private Job[] jobs = [];
    private int firstFree = -1;

    /// <summary>The handles below this have been used on this path.</summary>
    public int Used { get; private set; }

    public readonly int Capacity => jobs.Length;

    public readonly ref Job this[int id]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref jobs.At(id);
    }

    /// <summary>For a handle that comes from a plug-in.</summary>
    public readonly ref Job Checked(int id) => ref jobs[id];

    public void Begin() => (Used, firstFree) = (0, -1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allocate()
    {
        int handle = firstFree;
        if (handle >= 0)
        {
            firstFree = jobs.At(handle).Index;
            return handle;
        }

        return AllocateUnused();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(ref Job job, int handle)
    {
        job.State = JobState.Absent;
        job.Index = firstFree;
        firstFree = handle;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AllocateUnused()
    {
        if (Used == limit)
        {
            throw new InputException(
                FormattableString.Invariant($"More than {limit:N0} customers were inside at time {context.Now:G6}: ")
                    + "the queue grows without bound, or past the limit. "
                    + "Lower the load, add servers, or set a capacity.",
                "servers"
            );
        }

        if (Used == jobs.Length)
        {
            // It starts tiny, so that a reference held across a move fails in the smallest test.
            Array.Resize(ref jobs, (int)Math.Clamp(Used < atStart ? Headroom * atStart + 1 : 2.0 * Used, 1, limit));
            context.Calendar.Reserve(jobs.Length);
        }

        jobs[Used].State = JobState.Absent;
        return Used++;
    }
}
