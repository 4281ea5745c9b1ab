using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation;

/// <summary>
/// Brings customers in from outside. The next arrival of each open class is kept here, not on the calendar.
/// </summary>
internal sealed class Entrance
{
    private readonly PathContext context;
    private readonly Router router;
    private readonly QueueModel model;
    private readonly PathState path;
    private readonly CustomerFeed[] feeds;
    private readonly Draws?[] thinkTimes;
    private readonly Action<int> onThought;
    private int limit;
    private CustomerFeed nextFeed;
    private bool isOpen;

    public Entrance(PathContext context, Router router, QueueModel model, PathState path)
    {
        (this.context, this.router, this.model, this.path) = (context, router, model, path);
        feeds = [.. model.Classes.Select((_, index) => new CustomerFeed(model, index, path.Inputs))];
        thinkTimes =
        [
            .. model.Classes.Select(c =>
                c.Arrivals is PopulationArrivals population
                    ? path.Inputs.Open(new(Purpose.Think, c.Name), population.Think)
                    : null
            ),
        ];
        (nextFeed, onThought) = (feeds[0], Return);
        router.Exited = Array.Exists(thinkTimes, draws => draws is not null) ? Think : null;
        Uses =
            Parts.Classes.When(feeds.Length > 1)
            | Parts.Population.When(router.Exited is not null)
            | Parts.Companions.When(
                model.Initial > 0 || model.StartsStationary || Array.Exists(feeds, feed => feed.HasBatches)
            );
    }

    public Parts Uses { get; }

    /// <summary>When the next customer of an open class comes.</summary>
    public double NextTime { get; private set; }

    public int Arrived { get; private set; }

    public bool MayBringMore => isOpen && (double.IsFinite(NextTime) || router.Exited is not null);

    public void Begin(int initial)
    {
        (Arrived, isOpen) = (0, true);
        limit = model.Horizon is FirstCustomers first ? (int)(first.Count + context.Inherited) : int.MaxValue;
        for (int index = 0; index < feeds.Length; index++)
        {
            feeds.At(index).Begin(index == 0 ? initial : 0);
            path.RateFactors[index] = feeds.At(index).RateFactor;
            LogDraws<AnyParts>(feeds[index]);

            // A population's initial customers are some of its members.
            for (
                int thinking =
                    ((model.Classes[index].Arrivals as PopulationArrivals)?.Size ?? 0) - (index == 0 ? initial : 0);
                thinking > 0;
                thinking--
            )
            {
                context.Cancellation.ThrowIfCancellationRequested();
                Think(index);
            }
        }

        NextTime = FindNext();
    }

    public void Close() => (isOpen, NextTime) = (false, double.PositiveInfinity);

    /// <summary>
    /// Lets in the customer who comes now, and any others who come by <paramref name="sameInstant"/>. Nothing else is
    /// due by then.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AdmitNext<TParts>(double now, double sameInstant)
        where TParts : struct, IParts
    {
        var feed = nextFeed;
        if (Advance<TParts>(feed) > sameInstant)
        {
            AdmitFrom<TParts>(feed, now);
        }
        else
        {
            AdmitTogether(feed, sameInstant);
        }
    }

    /// <summary>Lets in all who come by <paramref name="sameInstant"/>. Only then do the free servers choose.</summary>
    public void AdmitAll(double sameInstant)
    {
        while (NextTime <= sameInstant)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            var feed = nextFeed;
            Advance<AnyParts>(feed);
            AdmitFrom<AnyParts>(feed, context.Now);
        }

        router.StopDeferring();
    }

    /// <summary>A member of a population has done thinking. Its timer's handle becomes its job's.</summary>
    private void Return(int timer)
    {
        if (isOpen)
        {
            Admit<AnyParts>(timer, feeds[context.Timers[timer].Class], context.Now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AdmitTogether(CustomerFeed first, double sameInstant)
    {
        context.IsDeferring = true;
        AdmitFrom<AnyParts>(first, context.Now);
        AdmitAll(sameInstant);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdmitFrom<TParts>(CustomerFeed feed, double now)
        where TParts : struct, IParts
    {
        Admit<TParts>(context.Jobs.Allocate(), feed, now);
        LogDraws<TParts>(feed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit<TParts>(int id, CustomerFeed feed, double now)
        where TParts : struct, IParts
    {
        ref var job = ref context.Jobs[id];
        int number = Arrived++;
        job.Number = job.Index = number;

        // With one class, every place in the store holds class 0 already.
        if (May<TParts>.Classes && feeds.Length > 1)
        {
            job.Class = job.FirstClass = (short)feed.Class;
            job.Index = feed.Admitted++;
        }

        if (number + 1 == limit)
        {
            CloseAtLimit();
        }

        if (May<TParts>.ChangeLog && context.Changes is { NotesArrivals: true } changes)
        {
            changes.Add(ChangeKinds.Arrived, 0, feed.Entry, feed.Class);
        }

        router.Enter<TParts>(ref job, id, feed.Entry, now);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CloseAtLimit()
    {
        Close();
        if (model.Horizon is not FirstCustomers)
        {
            throw new InputException(
                FormattableString.Invariant($"One replication went past the limit of {limit:N0} customers. ")
                    + "Shorten the horizon, or lower the rate.",
                "horizon"
            );
        }
    }

    /// <summary>Moves a feed past its customer, and gives the time of the next from any feed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Advance<TParts>(CustomerFeed feed)
        where TParts : struct, IParts
    {
        double time = feed.Advance<TParts>();
        return NextTime = May<TParts>.Classes && feeds.Length > 1 ? FindNext() : time;
    }

    private double FindNext() => (nextFeed = feeds[Soonest()]).Time;

    /// <summary>At one instant, classes come in their order.</summary>
    private int Soonest()
    {
        int first = 0;
        for (int index = 1; index < feeds.Length; index++)
        {
            first = context.Instant.End(feeds[index].Time) < feeds[first].Time ? index : first;
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LogDraws<TParts>(CustomerFeed feed)
        where TParts : struct, IParts
    {
        if (May<TParts>.ChangeLog && context.Changes is { } changes)
        {
            LogDraws(changes, feed);
        }
    }

    private static void LogDraws(ChangeLog changes, CustomerFeed feed)
    {
        if (!double.IsNaN(feed.GapDraw))
        {
            changes.Add(ChangeKinds.GapDrawn, feed.GapDraw, feed.Entry, feed.Class);
        }

        if (!double.IsNaN(feed.BatchDraw))
        {
            changes.Add(ChangeKinds.BatchDrawn, feed.BatchDraw, feed.Entry, feed.Class);
        }
    }

    private void Think(int customerClass)
    {
        if (isOpen && thinkTimes[customerClass] is { } times)
        {
            double time = times.Next();
            context.Changes?.Add(ChangeKinds.GapDrawn, time, feeds[customerClass].Entry, customerClass);
            context.Timers.Set(new(onThought, Class: customerClass), context.Now + time, Phase.ThinkEnd);
        }
    }
}
