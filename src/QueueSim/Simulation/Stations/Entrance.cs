using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Feeds;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>Brings customers in from outside. The next arrival of each open class is kept here, not on the calendar.</summary>
internal sealed class Entrance
{
    private readonly Floor floor;
    private readonly Facility facility;
    private readonly QueueModel model;
    private readonly PathState path;
    private readonly CustomerFeed[] feeds;
    private readonly Draws?[] thinkTimes;
    private long limit;
    private CustomerFeed nextFeed;
    private bool isOpen;

    public Entrance(Floor floor, Facility facility, QueueModel model, PathState path)
    {
        (this.floor, this.facility, this.model, this.path) = (floor, facility, model, path);
        feeds = [.. model.Classes.Select((_, index) => new CustomerFeed(model, index, path.Inputs))];
        thinkTimes = [.. model.Classes.Select(c => c.Arrivals is PopulationArrivals population ? path.Inputs.Open(new(Purpose.Think, c.Name), population.Think) : null)];
        nextFeed = feeds[0];
        facility.Exited = Array.Exists(thinkTimes, draws => draws is not null) ? Think : null;
    }

    /// <summary>When the next customer of an open class comes.</summary>
    public double NextTime { get; private set; }

    public int Arrived { get; private set; }

    public bool MayBringMore => isOpen && (double.IsFinite(NextTime) || facility.Exited is not null);

    public void Begin(int initial)
    {
        (Arrived, isOpen) = (0, true);
        limit = model.Horizon is FirstCustomers first ? first.Count + floor.Inherited : int.MaxValue;
        for (int index = 0; index < feeds.Length; index++)
        {
            feeds.At(index).Begin(index == 0 ? initial : 0);
            path.RateFactors[index] = feeds.At(index).RateFactor;
            LogDraws(feeds[index]);

            // A population's initial customers are some of its members.
            for (int thinking = ((model.Classes[index].Arrivals as PopulationArrivals)?.Size ?? 0) - (index == 0 ? initial : 0); thinking > 0; thinking--)
            {
                Think(index);
            }
        }

        FindNext();
    }

    public void Close() => (isOpen, NextTime) = (false, double.PositiveInfinity);

    /// <summary>Lets in the next customer. If another comes by <paramref name="sameInstant"/>, free servers wait for it before they choose.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void AdmitNext(double sameInstant)
    {
        var feed = nextFeed;
        feed.Advance();
        if (FindNext() <= sameInstant)
        {
            floor.IsDeferring = true;
        }

        Admit(floor.Allocate(), feed);
        LogDraws(feed);
    }

    /// <summary>A member of a population has done thinking.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Return(int timer)
    {
        if (isOpen)
        {
            Admit(timer, feeds[floor.Customers[timer].Class]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(int id, CustomerFeed feed)
    {
        ref var customer = ref floor.Customers.At(id);
        customer.Class = (short)feed.Class;
        customer.Index = feed.Admitted++;
        customer.Number = Arrived;
        if (++Arrived == limit)
        {
            CloseAtLimit();
        }

        facility.Enter(ref customer, id, feed.Entry);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void CloseAtLimit()
    {
        Close();
        if (model.Horizon is not FirstCustomers)
        {
            throw new InputException(FormattableString.Invariant($"One replication went past the limit of {limit:N0} customers. Shorten the horizon, or lower the rate."), "horizon");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double FindNext()
    {
        if (feeds.Length > 1)
        {
            nextFeed = feeds[Soonest()];
        }

        return NextTime = nextFeed.Time;
    }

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
    private void LogDraws(CustomerFeed feed)
    {
        if (floor.Changes is { } changes)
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
            floor.Schedule(floor.AllocateTimer(feeds[customerClass].Entry, customerClass: customerClass), floor.Now + time, Phase.ThinkEnd);
        }
    }
}
