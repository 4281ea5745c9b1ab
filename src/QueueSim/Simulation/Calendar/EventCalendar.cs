using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Calendar;

/// <summary>
/// Pending events, each under a small whole-number handle that can cancel it. A 4-ary heap orders them by time alone;
/// <see cref="TakeAll"/> puts those of one instant in order of phase, then of scheduling.
/// </summary>
internal sealed class EventCalendar
{
    private const int Arity = 4;
    private const int PhaseShift = 56;

    // Unused places hold an infinite time, so a node's children can be read without counting them.
    private double[] times = [];
    private int[] handles = [];
    private int[] places = [];
    private long[] ranks = [];
    private long[] tiedRanks = [];
    private int[] tied = [];
    private int count;
    private long sequence;

    // Taking the first event leaves a hole at the top. Most events schedule another, which fills it in one pass.
    private bool topIsVacant;

    public EventCalendar() => Reserve(16);

    /// <summary>The time of the first event; infinite if there is none.</summary>
    public double NextTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            CloseTop();
            return times.At(0);
        }
    }

    /// <summary>The time of the second event. Read <see cref="NextTime"/> first.</summary>
    public double SecondTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => double.MinNative(double.MinNative(times.At(1), times.At(2)), double.MinNative(times.At(3), times.At(4)));
    }

    /// <summary>Makes room for every handle below a limit.</summary>
    public void Reserve(int limit)
    {
        int oldTimes = times.Length, oldPlaces = places.Length;
        Array.Resize(ref times, limit + Arity + 1);
        Array.Resize(ref handles, limit + 1);
        Array.Resize(ref places, limit);
        Array.Resize(ref ranks, limit);
        times.AsSpan(oldTimes).Fill(double.PositiveInfinity);
        places.AsSpan(oldPlaces).Fill(-1);
    }

    public void Clear()
    {
        CloseTop();
        for (int place = 0; place < count; place++)
        {
            (times.At(place), places.At(handles.At(place))) = (double.PositiveInfinity, -1);
        }

        (count, sequence) = (0, 0);
    }

    /// <summary>Schedules an event under a handle that has none pending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(int handle, double time, int phase)
    {
        ranks.At(handle) = ((long)phase << PhaseShift) | sequence++;
        if (topIsVacant)
        {
            topIsVacant = false;
            FillTop(time, handle);
        }
        else
        {
            Rise(count++, time, handle);
        }
    }

    /// <summary>Cancels a handle's event, if it has one, and even if <see cref="TakeAll"/> has already given it out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cancel(int handle)
    {
        ranks.At(handle) = -1;
        if (places.At(handle) >= 0)
        {
            Remove(handle);
        }
    }

    /// <summary>The phase under which a handle was last scheduled; negative once cancelled.</summary>
    public int PhaseOf(int handle) => (int)(ranks.At(handle) >> PhaseShift);

    /// <summary>The time of a handle's event; null if it has none, or if that has been taken.</summary>
    public double? TimeOf(int handle) => places[handle] < 0 ? null : times[places[handle]];

    /// <summary>Rises with each event that is scheduled.</summary>
    public long SequenceOf(int handle) => ranks.At(handle) & ((1L << PhaseShift) - 1);

    /// <summary>Removes the first event and gives its handle. Read <see cref="NextTime"/> first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        int handle = handles.At(0);
        (places.At(handle), topIsVacant) = (-1, true);
        return handle;
    }

    /// <summary>Removes every event up to a time, and gives how many. Read them in order with <see cref="TryGetTaken"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int TakeAll(double until)
    {
        int taken = 0;
        for (; NextTime <= until; taken++)
        {
            if (taken == tied.Length)
            {
                Array.Resize(ref tied, 2 * taken + 8);
                Array.Resize(ref tiedRanks, tied.Length);
            }

            tied[taken] = Take();
            tiedRanks[taken] = ranks[tied[taken]];
        }

        Array.Sort(tiedRanks, tied, 0, taken);
        return taken;
    }

    /// <summary>False if an earlier event of the same instant has cancelled or replaced this one.</summary>
    public bool TryGetTaken(int index, out int handle) => ranks[handle = tied[index]] == tiedRanks[index];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Remove(int handle)
    {
        CloseTop();
        int place = places.At(handle), last = handles.At(--count);
        double time = times.At(count);
        (places.At(handle), times.At(count)) = (-1, double.PositiveInfinity);
        if (place == count)
        {
            return;
        }

        if (place > 0 && time < times.At((place - 1) / Arity))
        {
            Rise(place, time, last);
        }
        else
        {
            Sink(place, time, last);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CloseTop()
    {
        if (topIsVacant)
        {
            topIsVacant = false;
            double time = times.At(--count);
            times.At(count) = double.PositiveInfinity;
            if (count > 0)
            {
                FillTop(time, handles.At(count));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int place, double time, int handle)
    {
        for (int parent; place > 0 && time < times.At(parent = (place - 1) >>> 2); place = parent)
        {
            Put(place, times.At(parent), handles.At(parent));
        }

        Put(place, time, handle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FillTop(double time, int handle)
    {
        if (count == 1)
        {
            Put(0, time, handle);
        }
        else
        {
            Sink(0, time, handle);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Sink(int place, double time, int handle)
    {
        var (at, who, where) = (times, handles, places);
        for (int first, size = count; (first = Arity * place + 1) < size;)
        {
            // The least child is found by arithmetic, since a branch here would be guessed wrong half the time.
            double a = at.At(first), b = at.At(first + 1), c = at.At(first + 2), d = at.At(first + 3);
            double left = double.MinNative(a, b), right = double.MinNative(c, d), least = double.MinNative(left, right);
            if (time <= least)
            {
                break;
            }

            int inLeft = b < a ? 1 : 0, inRight = 2 + (d < c ? 1 : 0), child = first + inLeft + (right < left ? 1 : 0) * (inRight - inLeft);
            at.At(place) = least;
            where.At(who.At(place) = who.At(child)) = place;
            place = child;
        }

        Put(place, time, handle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int place, double time, int handle) => (times.At(place), handles.At(place), places.At(handle)) = (time, handle, place);
}
