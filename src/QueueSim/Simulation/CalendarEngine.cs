using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Stations;

namespace QueueSim.Simulation;

/// <summary>The event calendar, which runs every model.</summary>
internal sealed class CalendarEngine(ServiceRules rules) : IEngine
{
    public int Width => 1;

    public IPathRunner CreateRunner(QueueModel model, Audience audience) => new CalendarRunner(model, rules, audience);
}

/// <summary>Takes one path from instant to instant, to the end of its horizon or course.</summary>
internal sealed class CalendarRunner : IPathRunner
{
    private const int InstantsBetweenChecks = 1024;
    private const long MostAfterClose = 10_000_000;

    private readonly QueueModel model;
    private readonly Audience audience;
    private readonly PathState path;
    private readonly Floor floor;
    private readonly Facility facility;
    private readonly Entrance entrance;

    public CalendarRunner(QueueModel model, ServiceRules rules, Audience audience)
    {
        (this.model, this.audience, path) = (model, audience, audience.Paths[0]);
        floor = new(model, audience);
        facility = new(floor, model, rules, audience);
        entrance = new(floor, facility, model, path);
    }

    public void Run(Course? course, CancellationToken cancellation)
    {
        floor.Begin();
        facility.Begin();
        foreach (var log in facility.Logs)
        {
            (log.FirstUncounted, log.IsWarmingUp) = (long.MaxValue, course is not null);
        }

        audience.Paths.Inherited = floor.Inherited = model.StartsStationary ? StationaryStart.Draw(model, path.Inputs) : 0;
        audience.Begin();
        entrance.Begin(model.Initial + floor.Inherited);
        path.To = 0;
        if (course is not null)
        {
            RunCourse(course, cancellation);
            return;
        }

        if (model.Horizon is UntilClose close)
        {
            RunThroughClose(close, cancellation);
        }
        else
        {
            RunUntil(double.PositiveInfinity, long.MaxValue, () => facility.Inside == 0 && !entrance.MayBringMore, cancellation);
        }

        Cut((model.Horizon as UntilClose)?.Time ?? facility.LastDeparture, counted: true);
    }

    private void RunCourse(Course course, CancellationToken cancellation)
    {
        for (int stretch = 0; stretch <= course.Stretches; stretch++)
        {
            if (course.Period is { } period)
            {
                RunUntil(floor.Instant.Start(course.EndOf(stretch) * period), long.MaxValue, null, cancellation);
                Cut(course.EndOf(stretch) * period, stretch > 0);
            }
            else
            {
                RunUntil(double.PositiveInfinity, course.EndOf(stretch), null, cancellation);
                Cut(floor.Now, stretch > 0);
            }
        }
    }

    private void RunThroughClose(UntilClose close, CancellationToken cancellation)
    {
        RunUntil(floor.Instant.Start(close.Time), long.MaxValue, null, cancellation);
        foreach (var log in facility.Logs)
        {
            log.FirstUncounted = entrance.Arrived;
        }

        if (close.AtClose != CloseRule.Continue)
        {
            entrance.Close();
        }

        floor.Now = close.Time;
        RunDue(floor.Instant.End(close.Time), moreFollows: false);
        if (close.AtClose == CloseRule.Stop)
        {
            facility.SendAllAway();
            return;
        }

        long patience = MostAfterClose + 100L * facility.Inside;
        RunUntil(double.PositiveInfinity, entrance.Arrived + patience, () => facility.Inside == 0, cancellation);
        if (facility.Inside > 0)
        {
            throw new InputException(
                FormattableString.Invariant($"The system had not emptied after {patience:N0} arrivals past the close, and it may never. Use \"drain\" or \"stop\", or lower the load."), "horizon.atClose");
        }
    }

    private void RunUntil(double time, long arrivals, Func<bool>? isDone, CancellationToken cancellation)
    {
        while (RunSome(time, arrivals, isDone))
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// The main loop. It returns now and then, with true, so that the run can be cancelled and the runtime can recompile it.
    /// It, an arrival and a completion are each compiled apart with all their small steps inlined: together they would be too large for that.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunSome(double until, long arrivals, Func<bool>? isDone)
    {
        var (calendar, instant) = (floor.Calendar, floor.Instant);
        for (int step = 0; step < InstantsBetweenChecks; step++)
        {
            double due = calendar.NextTime, arrival = entrance.NextTime, sameInstant = instant.End(due);
            if (double.MinNative(due, arrival) >= until || entrance.Arrived >= arrivals || (isDone is not null && facility.Inside == 0 && isDone()))
            {
                return false;
            }

            if (arrival <= sameInstant)
            {
                // The arrival's time stands for the instant, so that rounding cannot build up along a chain of services.
                sameInstant = instant.End(floor.Now = arrival);
                if (due <= sameInstant && !RunDueBeforeArrival(sameInstant, isDone))
                {
                    return false;
                }

                AdmitArrivals(sameInstant);
            }
            else if (calendar.SecondTime > sameInstant)
            {
                floor.Now = due;
                int handle = calendar.Take();
                Fire(handle, (Phase)calendar.PhaseOf(handle));
            }
            else
            {
                floor.Now = due;
                RunDue(sameInstant, moreFollows: false);
            }
        }

        return true;
    }

    /// <summary>False if those events end the path, as a departure that empties the system may.</summary>
    private bool RunDueBeforeArrival(double sameInstant, Func<bool>? isDone)
    {
        RunDue(sameInstant, moreFollows: true);
        return isDone?.Invoke() != true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdmitArrivals(double sameInstant)
    {
        while (entrance.NextTime <= sameInstant)
        {
            entrance.AdmitNext(sameInstant);
        }

        if (floor.IsDeferring)
        {
            StopDeferring();
        }
    }

    /// <summary>Several events of one instant, in their order. Each may bring more that take no time.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunDue(double sameInstant, bool moreFollows)
    {
        var calendar = floor.Calendar;
        floor.IsDeferring = true;
        while (calendar.NextTime <= sameInstant)
        {
            bool hasChosen = false;
            for (int taken = calendar.TakeAll(sameInstant), index = 0; index < taken; index++)
            {
                if (!hasChosen && calendar.TryGetTaken(index, out int next) && calendar.PhaseOf(next) >= (int)Phase.Abandonment)
                {
                    floor.Settle();
                    hasChosen = true;
                }

                if (calendar.TryGetTaken(index, out int handle))
                {
                    Fire(handle, (Phase)calendar.PhaseOf(handle));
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
            StopDeferring();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StopDeferring()
    {
        floor.IsDeferring = false;
        floor.Settle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire(int handle, Phase phase)
    {
        if (phase == Phase.Completion)
        {
            facility.Complete(handle);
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

    private void Cut(double time, bool counted)
    {
        floor.Changes?.Flush();
        foreach (var log in facility.Logs)
        {
            log.Flush();
            log.IsWarmingUp = false;
        }

        (path.From, path.To, path.LastDeparture, path.Arrived, path.Backlog) = (path.To, time, facility.LastDeparture, entrance.Arrived, facility.Inside);
        audience.Cut(counted);
    }
}
