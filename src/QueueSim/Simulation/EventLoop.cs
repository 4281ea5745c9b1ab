using System.Reflection;
using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>
/// Takes a path from instant to instant. It starts in code that suits any model, and in a long run changes to the same
/// source compiled without the parts that this model lacks. The two share all their state, and give the same path.
/// </summary>
internal sealed class EventLoop(PathContext context, Router router, Entrance entrance, Tailor tailor, bool closes)
{
    private const int InstantsBetweenChecks = 1024;

    // A search for a deadlock looks at every job, so this keeps its cost to a few percent.
    private const int InstantsPerJobSearched = 64;

    // Shifts, failures and decisions to scale go on for ever. So many with nobody coming or going mean that nobody
    // will.
    private const long MostInstantsInVain = 10_000_000;

    private readonly Entrance entrance = entrance;
    private readonly Instant instant = context.Instant;
    private readonly bool needsReviews = router.Network is { LastLoads: not null } or { DemandRules.Length: > 0 };
    private Func<int>? runTailored;
    private long sinceSearch;
    private long sinceProgress;
    private (long Visits, int Inside, int Arrived) progress;
    private (double Time, long Arrivals, bool WhenEmpty) stop;

    /// <summary>Runs up to a time or a number of arrivals, or until the system is empty for good.</summary>
    public void RunUntil(double time, long arrivals, bool endsWhenEmpty, CancellationToken cancellation)
    {
        stop = (time, arrivals, endsWhenEmpty);
        while ((runTailored?.Invoke() ?? RunUntailored()) == InstantsBetweenChecks)
        {
            cancellation.ThrowIfCancellationRequested();
            RefuseIfStalled();
            if (
                (sinceSearch += InstantsBetweenChecks)
                > InstantsPerJobSearched * (context.Jobs.Used + (long)InstantsBetweenChecks)
            )
            {
                sinceSearch = 0;
                router.Network.Deadlocks?.Run(isLast: false);
            }
        }
    }

    private void RefuseIfStalled()
    {
        var now = (context.NextOrder, router.Inside, entrance.Arrived);
        (sinceProgress, progress) = (now == progress ? sinceProgress + InstantsBetweenChecks : 0, now);
        if (sinceProgress > MostInstantsInVain && router.Network.Uses.HasFlag(Parts.Stages))
        {
            router.Network.Deadlocks?.Run(isLast: true);
            throw new InputException(
                FormattableString.Invariant(
                    $"At time {context.Now:G6}, nobody has come or gone for {MostInstantsInVain:N0} events. "
                )
                    + "Check that a load can fill and that a repairer can come, and the units of uptime, "
                    + "quantum and every.",
                "servers"
            );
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
        var parts = PartsType.Of(
            router.Network.Uses | entrance.Uses | Parts.ChangeLog.When(context.Changes is not null)
        );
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
        var (calendar, entrance) = (context.Calendar, this.entrance);
        for (int step = 0; step < InstantsBetweenChecks; step++)
        {
            if (May<TParts>.Stages && needsReviews)
            {
                router.Review(entrance.MayBringMore);
            }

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

                context.Now = due;
                if (!calendar.HasSecondBy(instant.End(due)))
                {
                    Fire<TParts>(calendar.Take(), due);
                    router.SettlePools<TParts>(due);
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
            double sameInstant = instant.End(context.Now = arrival);
            if (due > sameInstant)
            {
                entrance.AdmitNext<TParts>(arrival, sameInstant);
                if (May<TParts>.Admission || May<TParts>.Stages)
                {
                    // An arrival gives nothing back, but one whom it displaces may, and it may fill a load.
                    router.SettlePools<TParts>(arrival);
                }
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
    private bool IsEmptyForGood() => router.Inside == 0 && (closes || !entrance.MayBringMore);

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
        var calendar = context.Calendar;
        context.IsDeferring = true;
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
                    router.Settle();
                    hasChosen = true;
                }

                if (calendar.TryGetTaken(index, out int handle))
                {
                    context.Cancellation.ThrowIfCancellationRequested();
                    Fire<AnyParts>(handle, context.Now);
                }
            }

            if (!hasChosen && calendar.NextTime > sameInstant)
            {
                router.Settle();
            }
        }

        router.LandAll();
        if (!moreFollows)
        {
            router.StopDeferring();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Fire<TParts>(int handle, double now)
        where TParts : struct, IParts
    {
        var phase = May<TParts>.OtherEvents ? (Phase)context.Calendar.PhaseOf(handle) : Phase.Completion;
        if (phase == Phase.Completion)
        {
            router.Complete<TParts>(handle, now);
        }
        else if (phase == Phase.Abandonment)
        {
            router.Abandon(handle);
        }
        else if ((May<TParts>.Stages || May<TParts>.Flows) && phase is Phase.StageEnd or Phase.Hedge or Phase.Return)
        {
            router.Continue(handle);
        }
        else
        {
            context.Timers.Fire(handle);
        }
    }
}
