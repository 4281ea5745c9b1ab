using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Resources;

namespace QueueSim.Simulation;

/// <summary>
/// What all the parts of one path share: the clock, the calendar, the jobs, the timers and the allocator.
/// </summary>
internal sealed class PathContext
{
    public JobStore Jobs;

    private readonly PathGroup paths;

    public PathContext(QueueModel model, Audience audience)
    {
        (Instant, paths) = (Instant.For(model), audience.Paths);
        ClassNames = [.. model.Classes.Select(customers => customers.Name)];
        Changes = audience.ChangeReaders.Length > 0 ? new ChangeLog(this, audience) : null;
        (Jobs, Timers, Allocator) = (new(this, model), new(this), new(this));
    }

    public Instant Instant { get; }

    public string[] ClassNames { get; }

    public EventCalendar Calendar { get; } = new();

    public Timers Timers { get; }

    public Allocator Allocator { get; }

    public ChangeLog? Changes { get; }

    public double Now { get; set; }

    /// <summary>How many customers a stationary start put inside. They came before time 0.</summary>
    public int Inherited => paths.Inherited;

    public long NextOrder { get; set; }

    /// <summary>Whether more is to happen at this instant, so that free servers must wait before they choose.</summary>
    public bool IsDeferring { get; set; }

    public CancellationToken Cancellation { get; private set; }

    public void Begin(CancellationToken cancellation)
    {
        Calendar.Clear();
        Jobs.Begin();
        Allocator.Begin();
        (Now, NextOrder, IsDeferring, Cancellation) = (0, 0, false, cancellation);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(int handle, double time, Phase phase) => Calendar.Schedule(handle, time, (int)phase);
}
