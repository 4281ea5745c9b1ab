using System.Reflection;
using System.Runtime.CompilerServices;
using QueueSim.Simulation.Stations;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>
/// Takes a path from instant to instant. It starts in code that suits any model, and in a long run changes to the same
/// source compiled without the parts that this model lacks. The two share all their state, and give the same path.
/// </summary>
internal sealed class EventLoop(Floor floor, Facility facility, Entrance entrance, Tailor tailor, bool closes)
{
    private const int InstantsBetweenChecks = 1024;

    private readonly Entrance entrance = entrance;
    private readonly Instant instant = floor.Instant;
    private Func<int>? runTailored;
    private (double Time, long Arrivals, bool WhenEmpty) stop;

    /// <summary>Runs up to a time or a number of arrivals, or until the system is empty for good.</summary>
    public void RunUntil(double time, long arrivals, bool endsWhenEmpty, CancellationToken cancellation)
    {
        stop = (time, arrivals, endsWhenEmpty);
        while ((runTailored?.Invoke() ?? RunUntailored()) == InstantsBetweenChecks)
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int RunUntailored()
    {
        if (tailor.IsWorthwhile)
        {
            runTailored = Tailored();
            return runTailored();
        }

        int instants = RunSome<AnyParts>();
        tailor.Count(instants);
        return instants;
    }

    private Func<int> Tailored()
    {
        var parts = PartsType.Of(facility.Uses | entrance.Uses | Parts.ChangeLog.When(floor.Changes is not null));
        var method = typeof(EventLoop).GetMethod(nameof(RunTailored), BindingFlags.NonPublic | BindingFlags.Instance)!;
        return method.MakeGenericMethod(parts).CreateDelegate<Func<int>>(this);
    }

    // Optimised at its first call: nothing is precompiled for these types, and the runtime's first try would be ten
    // times slower.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int RunTailored<TParts>()
        where TParts : struct, IParts => RunSome<TParts>();

    /// <summary>
    /// The main loop. It gives the number of instants that it took, and returns now and then so that the run can be
    /// cancelled.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RunSome<TParts>()
        where TParts : struct, IParts
    {
        var (calendar, entrance) = (floor.Calendar, this.entrance);
        for (int step = 0; step < InstantsBetweenChecks; step++)
        {
            if (entrance.Arrived >= stop.Arrivals || (stop.WhenEmpty && IsEmptyForGood()))
            {
                return step;
            }

            // Which comes first cannot be guessed, so that is asked first and of the bare times. Every other branch
            // nearly always goes one way.
            double due = calendar.NextTime,
                arrival = entrance.NextTime;
            if (due < arrival && instant.End(due) < arrival)
            {
                if (due >= stop.Time)
                {
                    return step;
                }

                floor.Now = due;
                if (!calendar.HasSecondBy(instant.End(due)))
                {
                    Fire<TParts>(calendar.Take(), due);
                }
                else
                {
                    RunDue(instant.End(due), moreFollows: false);
                }

                continue;
            }

            if (arrival >= stop.Time)
            {
                return step;
            }

            // The arrival's time stands for the instant, so that rounding cannot build up along a chain of services.
            double sameInstant = instant.End(floor.Now = arrival);
            if (due > sameInstant)
            {
                entrance.AdmitNext<TParts>(arrival, sameInstant);
            }
            else if (!RunDueAndAdmit(sameInstant))
            {
                return step;
            }
        }

        return InstantsBetweenChecks;
    }

    /// <summary>Whether nobody is inside, and either the close is past or nobody else can come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsEmptyForGood() => facility.Inside == 0 && (closes || !entrance.MayBringMore);

    /// <summary>False if those events end the path, as a departure that empties the system may.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunDueAndAdmit(double sameInstant)
    {
        RunDue(sameInstant, moreFollows: true);
        if (stop.WhenEmpty && IsEmptyForGood())
        {
            return false;
        }

        entrance.AdmitAll(sameInstant);
        return true;
    }

    /// <summary>Several events of one instant, in their order. Each may bring more that take no time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void RunDue(double sameInstant, bool moreFollows)
    {
        var calendar = floor.Calendar;
        floor.IsDeferring = true;
        while (calendar.NextTime <= sameInstant)
        {
            bool hasChosen = false;
            for (int taken = calendar.TakeAll(sameInstant), index = 0; index < taken; index++)
            {
                if (
                    !hasChosen
                    && calendar.TryGetTaken(index, out int next)
                    && calendar.PhaseOf(next) >= (int)Phase.Abandonment
                )
                {
                    floor.Settle();
                    hasChosen = true;
                }

                if (calendar.TryGetTaken(index, out int handle))
                {
                    Fire<AnyParts>(handle, floor.Now);
                }
            }

            if (!hasChosen && calendar.NextTime > sameInstant)
            {
                floor.Settle();
            }
        }

        facility.LandThoseUnderWay();
        if (!moreFollows)
        {
            floor.StopDeferring();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire<TParts>(int handle, double now)
        where TParts : struct, IParts
    {
        var phase = TParts.MayUse(Parts.OtherEvents) ? (Phase)floor.Calendar.PhaseOf(handle) : Phase.Completion;
        if (phase == Phase.Completion)
        {
            facility.Complete<TParts>(handle, now);
        }
        else if (phase == Phase.SharedCompletion)
        {
            facility.CompleteShared(handle);
        }
        else if (phase == Phase.Abandonment)
        {
            facility.Abandon(handle);
        }
        else if (phase == Phase.WrapUpEnd)
        {
            facility.EndWrapUp(handle);
        }
        else if (phase == Phase.ShiftChange)
        {
            facility.ChangeShift(handle);
        }
        else
        {
            entrance.Return(handle);
        }
    }
}
