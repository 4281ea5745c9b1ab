using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Calendar;

/// <summary>
/// Pending events, each under a small whole-number handle that can cancel it. A tournament orders them by time alone;
/// <see cref="TakeAll"/> puts those of one instant in order of phase, then of scheduling.
/// </summary>
internal sealed class EventCalendar
{
    private const int PhaseShift = 56;
    private const int NoSeat = -1;

    private Tournament tournament = new();

    // An empty seat holds handle 0, so that has a booking from the start.
    private Booking[] bookings = [new() { Seat = NoSeat }];
    private int[] freeSeats = [0];
    private int freeCount = 1;
    private long[] tiedRanks = [];
    private int[] tied = [];
    private long sequence;

    // Taking the first event leaves its seat as it is. Most events schedule another, which then needs only one replay.
    private int vacated = NoSeat;

    /// <summary>The time of the first event; infinite if there is none.</summary>
    public double NextTime
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (vacated != NoSeat)
            {
                Unseat(vacated);
                vacated = NoSeat;
            }

            return tournament.FirstTime;
        }
    }

    /// <summary>
    /// Whether a second event is due by a time. Read <see cref="NextTime"/> first, and only if that is finite.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasSecondBy(double time) =>
        tournament.Seats > 1 && tournament.FirstTimeApartFrom(bookings.At(tournament.FirstHandle).Seat) <= time;

    /// <summary>Makes room for every handle below a limit.</summary>
    public void Reserve(int limit)
    {
        int old = bookings.Length;
        Array.Resize(ref bookings, limit);
        bookings.AsSpan(old).Fill(new() { Seat = NoSeat });
    }

    public void Clear()
    {
        for (int seat = 0; seat < tournament.Seats; seat++)
        {
            bookings[tournament.HandleAt(seat)].Seat = NoSeat;
            freeSeats[seat] = seat;
        }

        tournament.Clear();
        (freeCount, vacated, sequence) = (tournament.Seats, NoSeat, 0);
    }

    /// <summary>Schedules an event under a handle that has none pending.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Schedule(int handle, double time, int phase)
    {
        int seat = vacated;
        if (seat == NoSeat)
        {
            if (freeCount == 0)
            {
                ScheduleInNewSeat(handle, time, phase);
                return;
            }

            seat = freeSeats.At(--freeCount);
        }

        tournament.Put(seat, time, handle);
        ref var booking = ref bookings.At(handle);
        booking.Seat = seat;
        booking.Rank = ((long)phase << PhaseShift) | sequence++;
        vacated = NoSeat;
    }

    /// <summary>
    /// Cancels a handle's event, if it has one, and even if <see cref="TakeAll"/> has already given it out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Cancel(int handle)
    {
        ref var booking = ref bookings[handle];
        if (booking.Seat != NoSeat)
        {
            Unseat(booking.Seat);
        }

        (booking.Seat, booking.Rank) = (NoSeat, -1);
    }

    /// <summary>The phase under which a handle was last scheduled; negative once cancelled.</summary>
    public int PhaseOf(int handle) => (int)(bookings.At(handle).Rank >> PhaseShift);

    /// <summary>Rises with each event that is scheduled.</summary>
    public long SequenceOf(int handle) => bookings[handle].Rank & ((1L << PhaseShift) - 1);

    /// <summary>The time of a handle's event; null if it has none, or if that has been taken.</summary>
    public double? TimeOf(int handle) =>
        bookings[handle].Seat == NoSeat ? null : tournament.TimeAt(bookings[handle].Seat);

    /// <summary>Removes the first event and gives its handle. Read <see cref="NextTime"/> first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take()
    {
        int handle = tournament.FirstHandle;
        ref var booking = ref bookings.At(handle);
        vacated = booking.Seat;
        booking.Seat = NoSeat;
        return handle;
    }

    /// <summary>
    /// Removes every event up to a time, and gives how many. Read them in order with <see cref="TryGetTaken"/>.
    /// </summary>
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
            tiedRanks[taken] = bookings[tied[taken]].Rank;
        }

        Array.Sort(tiedRanks, tied, 0, taken);
        return taken;
    }

    /// <summary>False if an earlier event of the same instant has cancelled or replaced this one.</summary>
    public bool TryGetTaken(int index, out int handle) => bookings[handle = tied[index]].Rank == tiedRanks[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Unseat(int seat)
    {
        tournament.Put(seat, double.PositiveInfinity, 0);
        freeSeats.At(freeCount++) = seat;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ScheduleInNewSeat(int handle, double time, int phase)
    {
        int old = tournament.Seats;
        tournament.Grow();
        Array.Resize(ref freeSeats, tournament.Seats);
        for (int seat = tournament.Seats - 1; seat >= old; seat--)
        {
            freeSeats[freeCount++] = seat;
        }

        Schedule(handle, time, phase);
    }

    private struct Booking
    {
        /// <summary>The phase, and below it the sequence.</summary>
        public long Rank;
        public int Seat;
    }
}
