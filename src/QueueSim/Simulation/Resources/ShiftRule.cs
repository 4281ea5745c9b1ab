using QueueSim.Simulation.Calendar;

namespace QueueSim.Simulation.Resources;

/// <summary>Changes a resource's units by the clock. It puts the changes on the calendar one at a time.</summary>
internal sealed class ShiftRule
{
    private readonly PathContext context;
    private readonly Resource resource;
    private readonly Action<int> onTimer;

    // The most units in each shift and those after it.
    private readonly int[] mostFrom;
    private long shift;

    private ShiftRule(PathContext context, Resource resource, Action<int> resize)
    {
        (this.context, this.resource, mostFrom) = (context, resource, [.. resource.Servers.Counts]);
        for (int index = mostFrom.Length - 2; index >= 0; index--)
        {
            mostFrom[index] = Math.Max(mostFrom[index], mostFrom[index + 1]);
        }

        onTimer = timer => resize(Advance(timer));
    }

    /// <summary>
    /// The rule of a resource that has shifts, which gives each new count to <paramref name="resize"/>.
    /// </summary>
    public static ShiftRule? For(PathContext context, Resource? resource, Action<int> resize) =>
        resource is { Servers.HasShifts: true } ? new(context, resource, resize) : null;

    public void Begin()
    {
        shift = 0;
        ScheduleNext(context.Timers.Create(new(onTimer)));
    }

    private int Advance(int timer)
    {
        int index = (int)(++shift % mostFrom.Length);
        ScheduleNext(timer);
        resource.MostFromNow = mostFrom[resource.Servers.Period is null ? index : 0];
        return resource.Servers.Counts[index];
    }

    private void ScheduleNext(int timer)
    {
        if (resource.Servers.StartOf(shift + 1) is < double.PositiveInfinity and var start)
        {
            context.Schedule(timer, start, Phase.ShiftChange);
        }
    }
}
