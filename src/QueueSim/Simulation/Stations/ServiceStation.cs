using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>A station on one path. It lets customers in and out; each optional feature is a part of its own, null if the model lacks it.</summary>
internal sealed class ServiceStation
{
    private readonly Floor floor;
    private readonly int index;
    private readonly Servers servers;
    private readonly bool shares;
    private readonly ServerPool[] pools;
    private readonly CustomerDraws?[] service;
    private readonly CustomerDraws?[] patience;
    private readonly CustomerDraws?[] wrapUp;
    private readonly SeparateLines? lines;
    private readonly Admission? admission;
    private readonly Roster? roster;

    public ServiceStation(Floor floor, QueueModel model, int index, ServiceRules rules, PathInputs inputs)
    {
        var station = model.Stations[index];
        var discipline = rules.DisciplineOf(station);
        (this.floor, this.index, servers, shares) = (floor, index, station.Servers, discipline.SharesServers);
        service = CustomerDraws.ByClass(inputs, Purpose.Service, model, index, treatment => treatment.Service);
        patience = CustomerDraws.ByClass(inputs, Purpose.Patience, model, index, treatment => treatment.Patience);
        wrapUp = CustomerDraws.ByClass(inputs, Purpose.WrapUp, model, index, _ => station.WrapUp);
        admission = Admission.For(model, index, inputs);
        roster = servers.IsFixed ? null : new Roster(floor, servers, index);
        if (rules.DispatchOf(station) is { } rule && servers.Counts[0] > 0)
        {
            lines = new(floor, rule, inputs.Open(new(Purpose.Dispatch, station: station.Name)), servers.Counts[0]);
        }

        var order = inputs.Open(new(Purpose.Order, station: station.Name));
        double[] priorities = [.. model.Classes.Select(customerClass => customerClass.Priority)];
        pools = new ServerPool[lines is null ? 1 : servers.Counts[0]];
        for (int pool = 0; pool < pools.Length; pool++)
        {
            pools[pool] = shares ? new SharingPool(floor, index, pool) : new QueuePool(floor, index, discipline, order, priorities);
        }
    }

    public int Inside { get; private set; }

    public bool HasRoom => admission?.HasRoom(Inside, pools[0], lines) ?? true;

    public int MostServersFromNow => roster?.MostFromNow ?? servers.Counts[0];

    public void Begin()
    {
        Inside = 0;
        foreach (var pool in pools)
        {
            pool.Begin(lines is null ? servers.Counts[0] : 1);
        }

        lines?.Begin();
        roster?.Begin();
    }

    /// <summary>A customer comes for its first visit here (0) or a later one. False if it is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Admit(int id, int visit, ChangeKinds origin)
    {
        ref var customer = ref floor.Customers.At(id);
        (customer.Station, customer.Arrival, customer.Served, customer.FirstStart) = ((short)index, floor.Now, 0, double.PositiveInfinity);
        customer.Order = floor.NextOrder++;
        customer.Service = service.At(customer.Class)!.For(customer, visit);
        var pool = pools.At(customer.Pool = lines?.Choose() ?? 0);
        if (admission is not null && (!admission.HasRoom(Inside, pool, lines) || (admission.Balks(customer, visit, Inside) && customer.Number >= floor.Inherited)))
        {
            floor.Changes?.Add(ChangeKinds.Lost | origin, customer);
            return false;
        }

        Inside++;
        floor.Changes?.Add(ChangeKinds.Joined | origin, customer);
        lines?.Joined(customer.Pool, customer.Service);
        pool.Join(id);
        if (patience.At(customer.Class) is { } limits && customer.State == CustomerState.Waiting && double.IsPositiveInfinity(customer.FirstStart))
        {
            double limit = limits.For(customer, visit);
            floor.Changes?.Add(ChangeKinds.PatienceDrawn, limit, index, customer.Class);
            floor.Schedule(id, floor.Now + limit, Phase.Abandonment);
        }

        return true;
    }

    /// <summary>The customer whose service an event has completed. It holds its server until <see cref="Dismiss"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Complete(int handle)
    {
        int id = shares ? pools[floor.Customers.At(handle).Pool].Complete(handle) : handle;
        ref var customer = ref floor.Customers.At(id);
        (customer.Served, customer.State) = (customer.Service, CustomerState.Blocked);
        return id;
    }

    /// <summary>A served customer goes, after holding its server for a time, and the server moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dismiss(int id, int visit, double heldFor = 0)
    {
        ref var customer = ref floor.Customers.At(id);
        customer.State = CustomerState.Absent;
        Inside--;
        if (wrapUp.At(customer.Class) is { } wrapUps)
        {
            StartWrapUp(customer, wrapUps.For(customer, visit), heldFor);
            return;
        }

        floor.Changes?.Add(shares ? ChangeKinds.Left : ChangeKinds.Left | ChangeKinds.Released, customer);
        lines?.Update(customer.Pool, -1, heldFor);
        pools.At(customer.Pool).Release();
    }

    /// <summary>Tells observers of a completion, once it is known where the customer goes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void LogCompletion(int id, int next) =>
        floor.Changes?.Add(shares ? ChangeKinds.Completed : ChangeKinds.Completed | ChangeKinds.Stopped, next, index, floor.Customers.At(id).Class);

    public void EndWrapUp(int timer)
    {
        int pool = floor.Customers.At(timer).Pool;
        floor.Changes?.Add(ChangeKinds.Released, floor.Customers.At(timer));
        floor.Free(timer);
        lines?.Update(pool, -1, 0);
        pools[pool].Release();
    }

    public void Abandon(int id)
    {
        ref var customer = ref floor.Customers.At(id);
        Inside--;
        floor.Changes?.Add(ChangeKinds.Left | ChangeKinds.Abandoned, customer);
        lines?.Update(customer.Pool, -1, -customer.Service);
        ((QueuePool)pools[customer.Pool]).Withdraw(id);
    }

    public void ChangeShift()
    {
        int count = roster!.Advance();
        floor.Changes?.Add(ChangeKinds.Shift, count, index, 0);
        pools[0].ChangeShift(count, servers.Interrupts);
    }

    public double ServedSoFar(in Customer customer) => pools[customer.Pool].ServedSoFar(customer);

    private void StartWrapUp(in Customer customer, double time, double heldFor)
    {
        floor.Changes?.Add(ChangeKinds.Left, customer);
        floor.Changes?.Add(ChangeKinds.WrapUpDrawn, time, index, customer.Class);
        lines?.Update(customer.Pool, 0, heldFor + time);
        floor.Schedule(floor.AllocateTimer(index, customer.Pool, customer.Class), floor.Now + time, Phase.WrapUpEnd);
    }
}
