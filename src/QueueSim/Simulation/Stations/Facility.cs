using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>All the stations of one path. It moves customers into, between and out of them, and records their visits.</summary>
internal sealed class Facility
{
    private readonly Floor floor;
    private readonly QueueModel model;
    private readonly ServiceStation[] stations;
    private readonly VisitLog?[] visitLogs;
    private readonly VisitLog? stayLog;
    private readonly Journeys? journeys;
    private readonly Blocking? blocking;

    // Those who move on at an instant when more happens. They count as that instant's arrivals.
    private readonly List<(int Id, int Station)> underWay = [];

    public Facility(Floor floor, QueueModel model, ServiceRules rules, Audience audience)
    {
        VisitLog? LogFor(Observer[] readers) => readers.Length > 0 ? new(floor, audience.Paths, readers) : null;
        var (features, inputs) = (ModelFeatures.Of(model), audience.Paths[0].Inputs);
        (this.floor, this.model) = (floor, model);
        stations = [.. model.Stations.Select((_, index) => new ServiceStation(floor, model, index, rules, inputs))];
        if (features.HasAny(Features.Network))
        {
            journeys = new(floor, model, inputs);
            blocking = features.HasAny(Features.Blocking) ? new(floor, model, stations) : null;
            stayLog = LogFor(audience.VisitReaders(null));
        }

        visitLogs = [.. model.Stations.Select((_, index) => LogFor(journeys is null ? audience.AllVisitReaders() : audience.VisitReaders(index)))];
        Logs = [.. visitLogs.Append(stayLog).OfType<VisitLog>()];
    }

    public VisitLog[] Logs { get; }

    /// <summary>Told the class of each customer who leaves or is lost, for a closed population.</summary>
    public Action<int>? Exited { get; set; }

    public int Inside { get; private set; }

    public double LastDeparture { get; private set; }

    public void Begin()
    {
        (Inside, LastDeparture) = (0, 0);
        underWay.Clear();
        blocking?.Begin();
        foreach (var station in stations)
        {
            station.Begin();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Enter(int id, int station)
    {
        Inside++;
        journeys?.Begin(id);
        Arrive(id, station, ChangeKinds.FromOutside);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Complete(int handle)
    {
        var station = stations.At(floor.Customers.At(handle).Station);
        int id = station.Complete(handle);
        if (journeys is not null)
        {
            Forward(id, journeys.NextStation(id));
            return;
        }

        station.LogCompletion(id, -1);
        Record(id, Outcome.Served);
        station.Dismiss(id, 0);
        Exit(id, Outcome.Served);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Abandon(int id)
    {
        int station = floor.Customers.At(id).Station;
        Record(id, Outcome.Abandoned);
        Exit(id, Outcome.Abandoned);
        stations.At(station).Abandon(id);
        Unblock(station);
    }

    public void EndWrapUp(int timer)
    {
        int station = floor.Customers.At(timer).Station;
        stations.At(station).EndWrapUp(timer);
        Unblock(station);
    }

    public void ChangeShift(int timer)
    {
        int station = floor.Customers.At(timer).Station;
        stations.At(station).ChangeShift();
        Unblock(station);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void LandThoseUnderWay()
    {
        foreach (var (id, station) in underWay)
        {
            Arrive(id, station, ChangeKinds.None);
        }

        underWay.Clear();
    }

    /// <summary>Records all who are inside with their times so far. The path cannot go on afterwards.</summary>
    public void SendAllAway()
    {
        for (int id = 0; id < floor.Used; id++)
        {
            ref var customer = ref floor.Customers.At(id);
            if (customer.State is CustomerState.Waiting or CustomerState.InService or CustomerState.Blocked)
            {
                customer.Served = stations.At(customer.Station).ServedSoFar(customer);
                Record(id, Outcome.SentAway);
                stayLog?.Add(customer, journeys!.TimesOf(id), Outcome.SentAway);
                LastDeparture = floor.Now;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive(int id, int station, ChangeKinds origin)
    {
        if (!stations.At(station).Admit(id, journeys?.Enter(id, station) ?? 0, origin))
        {
            Lose(id, origin);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Lose(int id, ChangeKinds origin)
    {
        // One who is turned away at the door never was inside.
        double lastDeparture = origin == ChangeKinds.FromOutside ? LastDeparture : floor.Now;
        Record(id, Outcome.Lost);
        Exit(id, Outcome.Lost);
        LastDeparture = lastDeparture;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Forward(int id, int next)
    {
        int here = floor.Customers.At(id).Station;
        stations.At(here).LogCompletion(id, next);
        if (blocking is not null && next >= 0 && next != here && model.Stations[next].BlocksWhenFull && !stations.At(next).HasRoom)
        {
            blocking.Hold(id, next);
        }
        else
        {
            Move(id, next, heldFor: 0);
        }
    }

    private void Move(int id, int next, double heldFor)
    {
        int here = floor.Customers.At(id).Station;
        Record(id, Outcome.Served);
        stations.At(here).Dismiss(id, journeys!.VisitOf(id), heldFor);
        if (next < 0)
        {
            Exit(id, Outcome.Served);
        }
        else if (floor.IsDeferring && !(blocking is not null && model.Stations[next].BlocksWhenFull))
        {
            underWay.Add((id, next));
        }
        else
        {
            Arrive(id, next, ChangeKinds.None);
        }

        Unblock(here);
    }

    private void Unblock(int station)
    {
        while (blocking is not null && blocking.TryRelease(station, out int id, out double heldFor))
        {
            Move(id, station, heldFor);
        }

        blocking?.CheckForDeadlock(station);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record(int id, Outcome outcome)
    {
        ref var customer = ref floor.Customers.At(id);
        double wait = floor.Now - customer.Arrival - customer.Served;

        // What rounding leaves of a zero wait is dropped by a mask, since a branch here would often be guessed wrong.
        long isReal = wait > floor.Instant.Tolerance(floor.Now) ? -1 : 0;
        wait = BitConverter.Int64BitsToDouble(BitConverter.DoubleToInt64Bits(wait) & isReal);
        var times = new VisitTimes(customer.Arrival, wait, customer.FirstStart - customer.Arrival, customer.Service);
        visitLogs.At(customer.Station)?.Add(customer, times, outcome);
        journeys?.Add(id, times);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit(int id, Outcome outcome)
    {
        ref var customer = ref floor.Customers.At(id);
        int customerClass = customer.Class;
        stayLog?.Add(customer, journeys!.TimesOf(id), outcome);
        (Inside, LastDeparture) = (Inside - 1, floor.Now);
        if (outcome != Outcome.Abandoned)
        {
            floor.Free(id);
        }

        Exited?.Invoke(customerClass);
    }
}
