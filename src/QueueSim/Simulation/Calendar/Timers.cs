namespace QueueSim.Simulation.Calendar;

/// <summary>An event other than the end of a job's service or patience.</summary>
/// <param name="Action">What happens. It is given the handle, and may schedule it again or free it.</param>
/// <param name="Subject">What it is about, as its owner counts: a line, a pool or a job.</param>
/// <param name="Class">The class that it is about.</param>
internal readonly record struct Timer(Action<int> Action, int Subject = 0, int Class = 0);

/// <summary>The timers of a path, each under a handle that can schedule and cancel it.</summary>
internal sealed class Timers(PathContext context)
{
    private Timer[] timers = [];

    public ref readonly Timer this[int handle] => ref timers[handle];

    /// <summary>Gives a timer its handle, which lasts until it is freed or the path ends.</summary>
    public int Create(Timer timer)
    {
        int handle = context.Jobs.Allocate();
        if (handle >= timers.Length)
        {
            Array.Resize(ref timers, Math.Min(2 * handle + 1, context.Jobs.Capacity));
        }

        timers[handle] = timer;
        return handle;
    }

    public void Set(Timer timer, double time, Phase phase) => context.Schedule(Create(timer), time, phase);

    public void Free(int handle) => context.Jobs.Free(ref context.Jobs[handle], handle);

    public void Fire(int handle) => timers[handle].Action(handle);
}
