using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// All the stations of one path. It moves customers into, between and out of them, and records their visits.
/// </summary>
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
        visitLogs =
        [
            .. model.Stations.Select((_, index) => journeys is null ? null : LogFor(audience.VisitReaders(index))),
        ];
        Logs = [.. visitLogs.Append(stayLog).OfType<VisitLog>()];
        Uses = Parts.Network.When(journeys is not null) | Parts.Blocking.When(blocking is not null);
        foreach (var station in stations)
        {
            Uses |= station.Uses;
        }
    }

    public Parts Uses { get; }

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
    public void Enter<TParts>(ref Customer customer, int id, int station, double now)
        where TParts : struct, IParts
    {
        Inside++;
        if (TParts.MayUse(Parts.Network) && journeys is not null)
        {
            journeys.Begin(id);
            Arrive<TParts>(id, station, ChangeKinds.FromOutside, now);
        }
        else if (!firstStation.Admit<TParts>(ref customer, id, 0, ChangeKinds.FromOutside, now))
        {
            Lose(id, ChangeKinds.FromOutside);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete<TParts>(int id, double now)
        where TParts : struct, IParts
    {
        if (TParts.MayUse(Parts.Network) && journeys is not null)
        {
            Forward<TParts>(id, journeys.NextStation(id), now);
            return;
        }

        // With one station and no way back to it, a visit is the whole stay.
        ref var customer = ref floor.Customers.At(id);
        firstStation.Complete<TParts>(ref customer, next: -1);
        firstStation.Dismiss<TParts>(customer, visit: 0, now);
        if (TParts.MayUse(Parts.WrapUp))
        {
            // A wrap-up's timer may have moved the store.
            customer = ref floor.Customers.At(id);
        }

        stayLog?.Add<TParts>(customer, now, Outcome.Served);
        Exit<TParts>(ref customer, id, Outcome.Served, now);
    }

    public void CompleteShared(int timer) =>
        Complete<AnyParts>(stations[floor.Customers[timer].Station].CompleteShared(floor.Customers[timer]), floor.Now);

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Abandon(int id)
    {
        int station = floor.Customers[id].Station;
        Record<AnyParts>(id, Outcome.Abandoned, endsStay: true, floor.Now);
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
            Arrive<AnyParts>(id, station, ChangeKinds.None, floor.Now);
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
                Record<AnyParts>(id, Outcome.SentAway, endsStay: true, floor.Now);
                LastDeparture = floor.Now;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Arrive<TParts>(int id, int station, ChangeKinds origin, double now)
        where TParts : struct, IParts
    {
        if (
            !stations
                .At(station)
                .Admit<TParts>(ref floor.Customers.At(id), id, journeys!.Enter(id, station), origin, now)
        )
        {
            Lose(id, origin);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Lose(int id, ChangeKinds origin)
    {
        // One who is turned away at the door never was inside.
        double lastDeparture = origin == ChangeKinds.FromOutside ? LastDeparture : floor.Now;
        Record<AnyParts>(id, Outcome.Lost, endsStay: true, floor.Now);
        Exit(id, Outcome.Lost);
        LastDeparture = lastDeparture;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward<TParts>(int id, int next, double now)
        where TParts : struct, IParts
    {
        ref var customer = ref floor.Customers.At(id);
        int here = customer.Station;
        stations.At(here).Complete<TParts>(ref customer, next);
        if (!TParts.MayUse(Parts.Blocking) || blocking is null)
        {
            Move<TParts>(id, next, now, heldFor: 0);
        }
        else if (next >= 0 && next != here && model.Stations[next].BlocksWhenFull && !stations[next].HasRoom)
        {
            blocking.Hold(id, next);
        }
        else
        {
            MoveAndUnblock(id, next, heldFor: 0);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Move<TParts>(int id, int next, double now, double heldFor)
        where TParts : struct, IParts
    {
        Record<TParts>(id, Outcome.Served, endsStay: next < 0, now);
        stations
            .At(floor.Customers.At(id).Station)
            .Dismiss<TParts>(floor.Customers.At(id), journeys!.VisitOf(id), now, heldFor);

        // A wrap-up's timer may have moved the store.
        ref var customer = ref floor.Customers.At(id);
        customer.State = CustomerState.Absent;
        if (next < 0)
        {
            Exit<TParts>(ref customer, id, Outcome.Served, now);
        }
        else if (
            TParts.MayUse(Parts.BusyInstants)
            && floor.IsDeferring
            && !(blocking is not null && model.Stations[next].BlocksWhenFull)
        )
        {
            underWay.Add((id, next));
        }
        else
        {
            Arrive<TParts>(id, next, ChangeKinds.None, now);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void MoveAndUnblock(int id, int next, double heldFor)
    {
        int here = floor.Customers[id].Station;
        Move<AnyParts>(id, next, floor.Now, heldFor);
        Unblock(here);
    }

    private void Unblock(int station)
    {
        while (blocking is not null && blocking.TryRelease(station, out int id, out double heldFor))
        {
            MoveAndUnblock(id, station, heldFor);
        }

        blocking?.CheckForDeadlock(station);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Record<TParts>(int id, Outcome outcome, bool endsStay, double now)
        where TParts : struct, IParts
    {
        ref var customer = ref floor.Customers.At(id);
        visitLogs.At(customer.Station)?.Add<TParts>(customer, now, outcome);
        journeys?.Add(customer, id);
        if (endsStay)
        {
            stayLog?.Add<TParts>(journeys?.StayOf(customer, id) ?? customer, now, outcome);
        }
    }

    private void Exit(int id, Outcome outcome) => Exit<AnyParts>(ref floor.Customers[id], id, outcome, floor.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Exit<TParts>(ref Customer customer, int id, Outcome outcome, double now)
        where TParts : struct, IParts
    {
        Inside--;
        LastDeparture = now;
        if (outcome != Outcome.Abandoned)
        {
            floor.Free(ref customer, id);
        }

        if (TParts.MayUse(Parts.Population))
        {
            Exited?.Invoke(customer.Class);
        }
    }
}
