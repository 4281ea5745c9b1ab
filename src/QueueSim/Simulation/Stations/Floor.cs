using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Observing;
using QueueSim.Theory;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// What all the stations of one path share: the clock, the calendar, the customers, and the pools that have yet to
/// choose.
/// </summary>
internal sealed class Floor
{
    // Keeps a queue that grows without bound from filling the memory.
    private readonly long mostCustomers;
    private readonly double atStart;
    private readonly PathGroup paths;
    private readonly List<ServerPool> unsettled = [];
    private int firstFree;

    public Floor(QueueModel model, Audience audience)
    {
        (Instant, paths) = (Instant.For(model), audience.Paths);
        (mostCustomers, atStart) = (Crowd.Limit(model), Crowd.AtStart(model));
        Changes = audience.ChangeReaders.Length > 0 ? new ChangeLog(this, audience) : null;
        Grow();
    }

    public Instant Instant { get; }

    public EventCalendar Calendar { get; } = new();

    public ChangeLog? Changes { get; }

    /// <summary>
    /// The store, by handle. It moves when it grows, so hold no reference across <see cref="Allocate"/>.
    /// </summary>
    public Customer[] Customers { get; private set; } = [];

    /// <summary>The handles below this have been used on this path.</summary>
    public int Used { get; private set; }

    public double Now { get; set; }

    /// <summary>How many customers a stationary start put inside. They came before time 0.</summary>
    public int Inherited => paths.Inherited;

    public CancellationToken Cancellation { get; set; }

    public long NextOrder { get; set; }

    /// <summary>Whether more is to happen at this instant, so that free servers must wait before they choose.</summary>
    public bool IsDeferring { get; set; }

    public void Begin()
    {
        Calendar.Clear();
        unsettled.Clear();
        (Used, firstFree, Now, NextOrder, IsDeferring) = (0, -1, 0, 0, false);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Allocate()
    {
        int handle = firstFree;
        if (handle >= 0)
        {
            firstFree = Customers.At(handle).NextFree;
            return handle;
        }

        return AllocateUnused();
    }

    /// <summary>A handle for an event that belongs to a station's pool, or to a class.</summary>
    public int AllocateTimer(int station, int pool = 0, int customerClass = 0)
    {
        int handle = Allocate();
        Customers.At(handle) = new()
        {
            Station = (short)station,
            Pool = pool,
            Class = (short)customerClass,
        };
        return handle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Free(ref Customer customer, int handle)
    {
        customer.State = CustomerState.Absent;
        customer.NextFree = firstFree;
        firstFree = handle;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(int handle, double time, Phase phase) => Calendar.Schedule(handle, time, (int)phase);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Defer(ServerPool pool)
    {
        if (!pool.IsUnsettled)
        {
            pool.IsUnsettled = true;
            unsettled.Add(pool);
        }
    }

    /// <summary>Lets the pools that had to wait choose.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Settle()
    {
        foreach (var pool in unsettled)
        {
            pool.IsUnsettled = false;
            pool.Settle();
        }

        unsettled.Clear();
    }

    public void StopDeferring()
    {
        IsDeferring = false;
        Settle();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int AllocateUnused()
    {
        if (Used == Customers.Length)
        {
            Grow();
        }

        return Used++;
    }

    private void Grow()
    {
        if (Customers.Length >= mostCustomers)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"More than {mostCustomers:N0} customers were inside at time {Now:G6}: the queue grows without bound, or past the limit. Lower the load, add servers, or set a capacity."
                ),
                "servers"
            );
        }

        // It starts tiny, so that a reference held across a move fails in the smallest test.
        var larger = Customers;
        Array.Resize(
            ref larger,
            (int)Math.Clamp(larger.Length < atStart ? 1.03 * atStart + 1 : 2.0 * larger.Length, 1, mostCustomers)
        );
        Calendar.Reserve(larger.Length);
        Customers = larger;
    }
}
