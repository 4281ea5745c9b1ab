using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Stations;

namespace QueueSim.Simulation;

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
    private readonly bool closes;

    public CalendarRunner(QueueModel model, ServiceRules rules, Audience audience)
    {
        (this.model, this.audience, path) = (model, audience, audience.Paths[0]);
        closes = model.Horizon is UntilClose;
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
            RunUntil(double.PositiveInfinity, long.MaxValue, endsWhenEmpty: true, cancellation);
        }

        Cut((model.Horizon as UntilClose)?.Time ?? facility.LastDeparture, counted: true);
    }

    private void RunCourse(Course course, CancellationToken cancellation)
    {
        for (int stretch = 0; stretch <= course.Stretches; stretch++)
        {
            if (course.Period is { } period)
            {
                RunUntil(floor.Instant.Start(course.EndOf(stretch) * period), long.MaxValue, endsWhenEmpty: false, cancellation);
                Cut(course.EndOf(stretch) * period, stretch > 0);
            }
            else
            {
                RunUntil(double.PositiveInfinity, course.EndOf(stretch), endsWhenEmpty: false, cancellation);
                Cut(floor.Now, stretch > 0);
            }
        }
    }

    private void RunThroughClose(UntilClose close, CancellationToken cancellation)
    {
        RunUntil(floor.Instant.Start(close.Time), long.MaxValue, endsWhenEmpty: false, cancellation);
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
        RunUntil(double.PositiveInfinity, entrance.Arrived + patience, endsWhenEmpty: true, cancellation);
        if (facility.Inside > 0)
        {
            throw new InputException(
                FormattableString.Invariant($"The system had not emptied after {patience:N0} arrivals past the close, and it may never. Use \"drain\" or \"stop\", or lower the load."), "horizon.atClose");
        }
    }

    private void RunUntil(double time, long arrivals, bool endsWhenEmpty, CancellationToken cancellation)
    {
        while (RunSome(time, arrivals, endsWhenEmpty))
        {
            cancellation.ThrowIfCancellationRequested();
        }
    }

    /// <summary>
    /// The main loop. It returns now and then, with true, so that the run can be cancelled and the runtime can recompile it.
    /// It, an arrival and a completion are each compiled apart with all their small steps inlined: together they would be too large for that.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunSome(double until, long arrivals, bool endsWhenEmpty)
    {
        var (calendar, instant) = (floor.Calendar, floor.Instant);
        for (int step = 0; step < InstantsBetweenChecks; step++)
        {
            // Which comes first cannot be guessed, so that is asked first and of the bare times. Every other branch nearly always goes one way.
            double due = calendar.NextTime, arrival = entrance.NextTime;
            if (due < arrival && instant.End(due) < arrival)
            {
                if (due >= until || IsOver(arrivals, endsWhenEmpty))
                {
                    return false;
                }

                floor.Now = due;
                if (calendar.SecondTime > instant.End(due))
                {
                    int handle = calendar.Take();
                    Fire(handle, (Phase)calendar.PhaseOf(handle));
                }
                else
                {
                    RunDue(instant.End(floor.Now), moreFollows: false);
                }

                continue;
            }

            if (arrival >= until || IsOver(arrivals, endsWhenEmpty))
            {
                return false;
            }

            // The arrival's time stands for the instant, so that rounding cannot build up along a chain of services.
            double sameInstant = instant.End(floor.Now = arrival);
            if (due <= sameInstant && !RunDueBeforeArrival(sameInstant, endsWhenEmpty))
            {
                return false;
            }

            AdmitArrivals(sameInstant);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOver(long arrivals, bool endsWhenEmpty) => entrance.Arrived >= arrivals || (endsWhenEmpty && IsEmptyForGood());

    /// <summary>Whether nobody is inside, and either the close is past or nobody else can come.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsEmptyForGood() => facility.Inside == 0 && (closes || !entrance.MayBringMore);

    /// <summary>False if those events end the path, as a departure that empties the system may.</summary>
    private bool RunDueBeforeArrival(double sameInstant, bool endsWhenEmpty)
    {
        RunDue(sameInstant, moreFollows: true);
        return !(endsWhenEmpty && IsEmptyForGood());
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
