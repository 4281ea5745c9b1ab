using System.Runtime.CompilerServices;
using QueueSim.Model;
using QueueSim.Simulation.Inputs;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>
/// A station on one path. It lets customers in and out; each optional feature is a part of its own, null if the model
/// lacks it.
/// </summary>
internal sealed class ServiceStation
{
    private readonly Floor floor;
    private readonly int index;
    private readonly Servers servers;
    private readonly bool shares;
    private readonly ServerPool[] pools;

    // The usual case, one line for all the servers, is called directly so that it can be inlined.
    private readonly QueuePool? onlyQueue;

    // Likewise, code for one class takes its draws from here, without waiting for the customer's class to be read back.
    private readonly CustomerDraws? firstService;
    private readonly CustomerDraws?[] service;
    private readonly CustomerDraws?[]? patience;
    private readonly CustomerDraws?[]? wrapUp;
    private readonly ChangeLog? changes;
    private readonly SeparateLines? lines;
    private readonly Admission? admission;
    private readonly Roster? roster;

    public ServiceStation(Floor floor, QueueModel model, int index, ServiceRules rules, PathInputs inputs)
    {
        var station = model.Stations[index];
        var discipline = rules.DisciplineOf(station);
        (this.floor, this.index, servers, shares) = (floor, index, station.Servers, discipline.SharesServers);
        service = CustomerDraws.ByClass(inputs, Purpose.Service, model, index, treatment => treatment.Service)!;
        patience = CustomerDraws.ByClass(inputs, Purpose.Patience, model, index, treatment => treatment.Patience);
        wrapUp = CustomerDraws.ByClass(inputs, Purpose.WrapUp, model, index, _ => station.WrapUp);
        changes = floor.Changes;
        admission = Admission.For(floor, model, index, inputs);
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
            pools[pool] = shares
                ? new SharingPool(floor, index, pool)
                : new QueuePool(floor, index, discipline, order, priorities, patience is not null);
        }

        firstService = service[0];
        onlyQueue = lines is null ? pools[0] as QueuePool : null;
        Uses =
            pools[0].Uses
            | Parts.OtherPools.When(onlyQueue is null)
            | Parts.Admission.When(admission is not null)
            | Parts.Shifts.When(roster is not null)
            | Parts.Patience.When(patience is not null)
            | Parts.WrapUp.When(wrapUp is not null);
        foreach (var draws in service)
        {
            Uses |= draws?.Uses ?? Parts.None;
        }
    }

    public Parts Uses { get; }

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
    public bool Admit<TParts>(ref Customer customer, int id, int visit, ChangeKinds origin, double now)
        where TParts : struct, IParts
    {
        customer.Arrival = now;
        customer.Served = 0;
        customer.FirstStart = double.PositiveInfinity;

        // Without these parts there is one station with one pool, whose line keeps its order by itself.
        if (TParts.MayUse(Parts.Network | Parts.OtherPools | Parts.OtherLines | Parts.Patience))
        {
            (customer.Station, customer.Order) = ((short)index, floor.NextOrder++);
            customer.Pool = TParts.MayUse(Parts.OtherPools) && lines is not null ? lines.Choose() : 0;
        }

        customer.Service = (TParts.MayUse(Parts.Classes) ? service.At(customer.Class) : firstService)!.For<TParts>(
            customer,
            visit
        );
        if (
            TParts.MayUse(Parts.Admission)
            && admission is not null
            && !admission.Admits(customer, visit, Inside, PoolOf(customer), lines)
        )
        {
            changes.Note<TParts>(ChangeKinds.Lost | origin, customer);
            return false;
        }

        Inside++;
        changes.Note<TParts>(ChangeKinds.Joined | origin, customer);
        if (!TParts.MayUse(Parts.OtherPools) || onlyQueue is not null)
        {
            onlyQueue!.Join<TParts>(ref customer, id, now);
        }
        else
        {
            JoinPool(ref customer, id);
        }

        if (TParts.MayUse(Parts.Patience) && patience is not null && customer.State == CustomerState.Waiting)
        {
            StartPatience(customer, id, visit);
        }

        return true;
    }

    /// <summary>Under processor sharing, the customer whose service a pool's timer has completed.</summary>
    public int CompleteShared(in Customer timer) => ((SharingPool)PoolOf(timer)).Complete();

    /// <summary>
    /// A service is done, and the customer is bound for a next station or (-1) the way out. It holds its server until
    /// <see cref="Dismiss{TParts}"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Complete<TParts>(ref Customer customer, int next)
        where TParts : struct, IParts
    {
        customer.Served = customer.Service;
        customer.State = CustomerState.Blocked;
        if (TParts.MayUse(Parts.ChangeLog))
        {
            changes?.Add(
                shares ? ChangeKinds.Completed : ChangeKinds.Completed | ChangeKinds.Stopped,
                next,
                index,
                customer.Class
            );
        }
    }

    /// <summary>A served customer goes, after holding its server for a time, and the server moves on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Dismiss<TParts>(in Customer customer, int visit, double now, double heldFor = 0)
        where TParts : struct, IParts
    {
        Inside--;
        if (TParts.MayUse(Parts.WrapUp) && wrapUp is not null)
        {
            StartWrapUp(customer, visit, heldFor);
            return;
        }

        changes.Note<TParts>(shares ? ChangeKinds.Left : ChangeKinds.Left | ChangeKinds.Released, customer);
        if (!TParts.MayUse(Parts.OtherPools) || onlyQueue is not null)
        {
            onlyQueue!.Release<TParts>(now);
        }
        else
        {
            ReleaseServer(customer, heldFor);
        }
    }

    public void EndWrapUp(int handle)
    {
        ref var timer = ref floor.Customers[handle];
        changes.Note<AnyParts>(ChangeKinds.Released, timer);
        ReleaseServer(timer, heldFor: 0);
        floor.Free(ref timer, handle);
    }

    public void Abandon(int id)
    {
        ref var customer = ref floor.Customers[id];
        Inside--;
        changes.Note<AnyParts>(ChangeKinds.Left | ChangeKinds.Abandoned, customer);
        lines?.Update(customer.Pool, -1, -customer.Service);
        ((QueuePool)PoolOf(customer)).Withdraw(id);
    }

    public void ChangeShift()
    {
        int count = roster!.Advance();
        changes?.Add(ChangeKinds.Shift, count, index, 0);
        pools[0].ChangeShift(count, servers.Interrupts);
    }

    public double ServedSoFar(int id) => PoolOf(floor.Customers[id]).ServedSoFar(id);

    private ServerPool PoolOf(in Customer customer) => pools[customer.Pool];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void JoinPool(ref Customer customer, int id)
    {
        lines?.Joined(customer.Pool, customer.Service);
        PoolOf(customer).Join(ref customer, id);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReleaseServer(in Customer customer, double heldFor)
    {
        lines?.Update(customer.Pool, -1, heldFor);
        PoolOf(customer).Release();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StartPatience(in Customer customer, int id, int visit)
    {
        if (patience![customer.Class] is { } limits && double.IsPositiveInfinity(customer.FirstStart))
        {
            double limit = limits.For(customer, visit);
            changes?.Add(ChangeKinds.PatienceDrawn, limit, index, customer.Class);
            floor.Schedule(id, floor.Now + limit, Phase.Abandonment);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void StartWrapUp(in Customer customer, int visit, double heldFor)
    {
        double time = wrapUp![customer.Class]!.For(customer, visit);
        changes.Note<AnyParts>(ChangeKinds.Left, customer);
        changes?.Add(ChangeKinds.WrapUpDrawn, time, index, customer.Class);
        lines?.Update(customer.Pool, 0, heldFor + time);
        floor.Schedule(floor.AllocateTimer(index, customer.Pool, customer.Class), floor.Now + time, Phase.WrapUpEnd);
    }
}
