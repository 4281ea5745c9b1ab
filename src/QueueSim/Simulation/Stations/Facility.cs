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
    private readonly ServiceStation firstStation;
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
        }

        firstStation = stations[0];
        stayLog = LogFor(journeys is null ? audience.AllVisitReaders() : audience.VisitReaders(null));
        visitLogs = [.. model.Stations.Select((_, index) => journeys is null ? null : LogFor(audience.VisitReaders(index)))];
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
    public void Enter(ref Customer customer, int id, int station)
    {
        Inside++;
        if (journeys is not null)
        {
            journeys.Begin(id);
            Arrive(id, station, ChangeKinds.FromOutside);
        }
        else if (!firstStation.Admit(ref customer, id, 0, ChangeKinds.FromOutside))
        {
            Lose(id, ChangeKinds.FromOutside);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Complete(int id)
    {
        if (journeys is not null)
        {
            Forward(id, journeys.NextStation(id));
            return;
        }

        // With one station and no way back to it, a visit is the whole stay.
        ref var customer = ref floor.Customers.At(id);
        firstStation.Complete(ref customer, next: -1);
        firstStation.Dismiss(customer, visit: 0);
        stayLog?.Add(customer, floor.Now, Outcome.Served);
        Exit(id, Outcome.Served);
    }

    public void CompleteShared(int timer) => Complete(stations[floor.Customers[timer].Station].CompleteShared(floor.Customers[timer], timer));

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Abandon(int id)
    {
        int station = floor.Customers[id].Station;
        Record(id, Outcome.Abandoned, endsStay: true);
        Exit(id, Outcome.Abandoned);
        stations[station].Abandon(id);
        Unblock(station);
    }

    public void EndWrapUp(int timer)
    {
        int station = floor.Customers.At(timer).Station;
        stations[station].EndWrapUp(timer);
        Unblock(station);
    }

    public void ChangeShift(int timer)
    {
        int station = floor.Customers.At(timer).Station;
        stations[station].ChangeShift();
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
                customer.Served = stations[customer.Station].ServedSoFar(id);
                Record(id, Outcome.SentAway, endsStay: true);
                LastDeparture = floor.Now;
            }
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Arrive(int id, int station, ChangeKinds origin)
    {
        if (!stations[station].Admit(ref floor.Customers[id], id, journeys!.Enter(id, station), origin))
        {
            Lose(id, origin);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Lose(int id, ChangeKinds origin)
    {
        // One who is turned away at the door never was inside.
        double lastDeparture = origin == ChangeKinds.FromOutside ? LastDeparture : floor.Now;
        Record(id, Outcome.Lost, endsStay: true);
        Exit(id, Outcome.Lost);
        LastDeparture = lastDeparture;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Forward(int id, int next)
    {
        int here = floor.Customers.At(id).Station;
        stations[here].Complete(ref floor.Customers[id], next);
        if (blocking is not null && next >= 0 && next != here && model.Stations[next].BlocksWhenFull && !stations[next].HasRoom)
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
        Record(id, Outcome.Served, endsStay: next < 0);
        stations[here].Dismiss(floor.Customers[id], journeys!.VisitOf(id), heldFor);
        floor.Customers[id].State = CustomerState.Absent;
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

    private void Record(int id, Outcome outcome, bool endsStay)
    {
        ref var customer = ref floor.Customers[id];
        visitLogs[customer.Station]?.Add(customer, floor.Now, outcome);
        journeys?.Add(customer, id);
        if (endsStay)
        {
            stayLog?.Add(journeys?.StayOf(customer, id) ?? customer, floor.Now, outcome);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit(int id, Outcome outcome)
    {
        ref var customer = ref floor.Customers.At(id);
        Inside--;
        LastDeparture = floor.Now;
        if (outcome != Outcome.Abandoned)
        {
            floor.Free(ref customer, id);
        }

        Exited?.Invoke(customer.Class);
    }
}
