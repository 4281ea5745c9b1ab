using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// Brings customers in from outside. The next arrival of each open class is kept here, not on the calendar.
/// </summary>
internal sealed class Entrance
{
    private readonly Floor floor;
    private readonly Facility facility;
    private readonly QueueModel model;
    private readonly PathState path;
    private readonly CustomerFeed[] feeds;
    private readonly Draws?[] thinkTimes;
    private int limit;
    private CustomerFeed nextFeed;
    private bool isOpen;

    public Entrance(Floor floor, Facility facility, QueueModel model, PathState path)
    {
        (this.floor, this.facility, this.model, this.path) = (floor, facility, model, path);
        feeds = [.. model.Classes.Select((_, index) => new CustomerFeed(model, index, path.Inputs))];
        thinkTimes =
        [
            .. model.Classes.Select(c =>
                c.Arrivals is PopulationArrivals population
                    ? path.Inputs.Open(new(Purpose.Think, c.Name), population.Think)
                    : null
            ),
        ];
        nextFeed = feeds[0];
        facility.Exited = Array.Exists(thinkTimes, draws => draws is not null) ? Think : null;
        Uses =
            Parts.Classes.When(feeds.Length > 1)
            | Parts.Population.When(facility.Exited is not null)
            | Parts.Companions.When(
                model.Initial > 0 || model.StartsStationary || Array.Exists(feeds, feed => feed.HasBatches)
            );
    }

    public Parts Uses { get; }

    /// <summary>When the next customer of an open class comes.</summary>
    public double NextTime { get; private set; }

    public int Arrived { get; private set; }

    public bool MayBringMore => isOpen && (double.IsFinite(NextTime) || facility.Exited is not null);

    public void Begin(int initial)
    {
        (Arrived, isOpen) = (0, true);
        limit = model.Horizon is FirstCustomers first ? (int)(first.Count + floor.Inherited) : int.MaxValue;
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
                floor.Cancellation.ThrowIfCancellationRequested();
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
            floor.Cancellation.ThrowIfCancellationRequested();
            var feed = nextFeed;
            Advance<AnyParts>(feed);
            AdmitFrom<AnyParts>(feed, floor.Now);
        }

        floor.StopDeferring();
    }

    /// <summary>A member of a population has done thinking.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Return(int timer)
    {
        if (isOpen)
        {
            Admit<AnyParts>(timer, feeds[floor.Customers[timer].Class], floor.Now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AdmitTogether(CustomerFeed first, double sameInstant)
    {
        floor.IsDeferring = true;
        AdmitFrom<AnyParts>(first, floor.Now);
        AdmitAll(sameInstant);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AdmitFrom<TParts>(CustomerFeed feed, double now)
        where TParts : struct, IParts
    {
        Admit<TParts>(floor.Allocate(), feed, now);
        LogDraws<TParts>(feed);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit<TParts>(int id, CustomerFeed feed, double now)
        where TParts : struct, IParts
    {
        ref var customer = ref floor.Customers.At(id);
        int number = Arrived++;
        customer.Number = customer.Index = number;

        // With one class, every place in the store holds class 0 already.
        if (TParts.MayUse(Parts.Classes) && feeds.Length > 1)
        {
            (customer.Class, customer.Index) = ((short)feed.Class, feed.Admitted++);
        }

        if (number + 1 == limit)
        {
            CloseAtLimit();
        }

        facility.Enter<TParts>(ref customer, id, feed.Entry, now);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CloseAtLimit()
    {
        Close();
        if (model.Horizon is not FirstCustomers)
        {
            throw new InputException(
                FormattableString.Invariant(
                    $"One replication went past the limit of {limit:N0} customers. Shorten the horizon, or lower the rate."
                ),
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
        return NextTime = TParts.MayUse(Parts.Classes) && feeds.Length > 1 ? FindNext() : time;
    }

    private double FindNext() => (nextFeed = feeds[Soonest()]).Time;

    /// <summary>At one instant, classes come in their order.</summary>
    private int Soonest()
    {
        int first = 0;
        for (int index = 1; index < feeds.Length; index++)
        {
            first = floor.Instant.End(feeds[index].Time) < feeds[first].Time ? index : first;
        }

        return first;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LogDraws<TParts>(CustomerFeed feed)
        where TParts : struct, IParts
    {
        if (TParts.MayUse(Parts.ChangeLog) && floor.Changes is { } changes)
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
            floor.Changes?.Add(ChangeKinds.GapDrawn, time, feeds[customerClass].Entry, customerClass);
            floor.Schedule(
                floor.AllocateTimer(feeds[customerClass].Entry, customerClass: customerClass),
                floor.Now + time,
                Phase.ThinkEnd
            );
        }
    }
}
