using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Observing;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Stations;

/// <summary>Servers that each serve one customer at a time, and their waiting line.</summary>
internal sealed class QueuePool : ServerPool
{
    private readonly int station;
    private readonly Discipline discipline;
    private readonly IUniformSource random;
    private readonly double[] priorities;
    private readonly bool hasPatience;
    private readonly EventCalendar calendar;
    private readonly ChangeLog? changes;
    private readonly Preemption? preemption;
    private DirectLine line;

    // Those whom a shift's end cut short. They go before the line.
    private Stack<int>? interrupted;
    private int busy,
        waiting,
        gone;

    public QueuePool(
        Floor floor,
        int station,
        Discipline discipline,
        IUniformSource random,
        double[] priorities,
        bool hasPatience
    )
        : base(floor)
    {
        (this.station, this.discipline, this.random, this.priorities) = (station, discipline, random, priorities);
        (this.hasPatience, calendar, changes) = (hasPatience, floor.Calendar, floor.Changes);
        preemption = discipline is RankedDiscipline { Preempts: true } ranked ? new Preemption(floor, ranked) : null;
        line = new(discipline.CreateLine(random));
    }

    public override int Overflow => waiting - Math.Max(Servers - busy, 0);

    public override Parts Uses => line.Uses | Parts.Preemption.When(preemption is not null);

    public override void Begin(int servers)
    {
        base.Begin(servers);

        // A line of the user's own may remember earlier customers even when it is empty.
        if (waiting + gone > 0 || !ServiceRules.BuiltInDisciplines.Contains(discipline))
        {
            line = new(discipline.CreateLine(random));
        }

        interrupted?.Clear();
        preemption?.Begin();
        (busy, waiting, gone) = (0, 0, 0);
    }

    public override void Join(ref Customer customer, int id) => Join<AnyParts>(ref customer, id, Floor.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join<TParts>(ref Customer customer, int id, double now)
        where TParts : struct, IParts
    {
        // Outside a busy instant the pool is settled, so nobody waits while a server is free.
        if (busy < Servers && (!TParts.MayUse(Parts.BusyInstants) || (waiting == 0 && !Floor.IsDeferring)))
        {
            Start<TParts>(ref customer, id, now);
            return;
        }

        Enqueue<TParts>(ref customer, id);
        if (
            (TParts.MayUse(Parts.BusyInstants) && busy < Servers)
            || (TParts.MayUse(Parts.Preemption) && preemption is not null)
        )
        {
            Wake();
        }
    }

    public override void Release() => Release<AnyParts>(Floor.Now);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Release<TParts>(double now)
        where TParts : struct, IParts
    {
        busy--;
        if (waiting == 0)
        {
            return;
        }

        // Outside a busy instant the pool was settled before, so one free server means one start.
        if (
            (TParts.MayUse(Parts.BusyInstants) && Floor.IsDeferring)
            || (TParts.MayUse(Parts.Preemption) && preemption is not null)
        )
        {
            Wake();
        }
        else if (!TParts.MayUse(Parts.Shifts) || busy < Servers)
        {
            StartNext<TParts>(now);
        }
    }

    /// <summary>A customer abandons. Its handle is freed when the line gives it up.</summary>
    public void Withdraw(int id)
    {
        Floor.Customers.At(id).State = CustomerState.Gone;
        waiting--;
        if (++gone > waiting + 256)
        {
            Compact();
        }
    }

    public override void ChangeShift(int servers, bool interrupts)
    {
        Servers = servers;
        if (interrupts && busy > servers)
        {
            InterruptLatest();
        }

        Wake();
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public override void Settle()
    {
        while (waiting > 0 && busy < Servers)
        {
            StartNext<AnyParts>(Floor.Now);
        }

        while (
            preemption is not null
            && waiting > 0
            && busy == Servers
            && preemption.FindVictim(FirstInLine().Rank) is >= 0 and int victim
        )
        {
            Pause(victim);
            Enqueue<AnyParts>(ref Floor.Customers[victim], victim);
            StartNext<AnyParts>(Floor.Now);
        }
    }

    public override double ServedSoFar(int id) =>
        Floor.Customers[id] is var customer && customer.State == CustomerState.InService
            ? Math.Clamp(customer.Service - (calendar.TimeOf(id) - Floor.Now ?? 0), 0, customer.Service)
            : customer.Served;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ticket TicketOf(int id, in Customer customer) =>
        new(id, customer.Order, customer.Arrival, customer.Service - customer.Served, priorities.At(customer.Class));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue<TParts>(ref Customer customer, int id)
        where TParts : struct, IParts
    {
        customer.State = CustomerState.Waiting;
        waiting++;
        if (!line.TryAdd<TParts>(id))
        {
            line.Add(TicketOf(id, customer));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartNext<TParts>(double now)
        where TParts : struct, IParts
    {
        int id = TParts.MayUse(Parts.Shifts) && interrupted is { Count: > 0 } ? interrupted.Pop() : line.Take<TParts>();

        // A line of the user's own may give any number.
        ref var customer = ref TParts.MayUse(Parts.OtherLines) ? ref Floor.Customers[id] : ref Floor.Customers.At(id);
        if (TParts.MayUse(Parts.Patience | Parts.OtherLines) && customer.State != CustomerState.Waiting)
        {
            customer = ref Floor.Customers[id = PassOver(id)];
        }

        waiting--;
        if (TParts.MayUse(Parts.Patience) && hasPatience)
        {
            calendar.Cancel(id);
        }

        Start<TParts>(ref customer, id, now);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start<TParts>(ref Customer customer, int id, double now)
        where TParts : struct, IParts
    {
        busy++;
        customer.State = CustomerState.InService;
        bool mayResume = TParts.MayUse(Parts.Interruptions);
        customer.FirstStart = mayResume ? double.MinNative(customer.FirstStart, now) : now;
        calendar.Schedule(
            id,
            now + (mayResume ? customer.Service - customer.Served : customer.Service),
            (int)Phase.Completion
        );
        changes.Note<TParts>(ChangeKinds.Started, customer);
        if (TParts.MayUse(Parts.Preemption))
        {
            preemption?.Started(TicketOf(id, customer), busy);
        }
    }

    private void Pause(int id)
    {
        ref var customer = ref Floor.Customers.At(id);
        customer.Served = ServedSoFar(id);
        customer.State = CustomerState.Waiting;
        busy--;
        calendar.Cancel(id);
        changes.Note<AnyParts>(ChangeKinds.Stopped | ChangeKinds.Released, customer);
    }

    private void InterruptLatest()
    {
        var latestFirst = Enumerable
            .Range(0, Floor.Used)
            .Where(id =>
                Floor.Customers.At(id).State == CustomerState.InService && Floor.Customers.At(id).Station == station
            )
            .OrderByDescending(calendar.SequenceOf);
        foreach (int id in latestFirst.Take(busy - Servers).ToList())
        {
            Pause(id);
            if (preemption is null)
            {
                (interrupted ??= new()).Push(id);
                waiting++;
            }
            else
            {
                // Whoever outranks it would take its server at once anyway.
                Enqueue<AnyParts>(ref Floor.Customers[id], id);
            }
        }
    }

    private RankHeap.Entry FirstInLine()
    {
        var ranked = line.Ranked!;
        while (Floor.Customers.At(ranked.First.Id).State == CustomerState.Gone)
        {
            Forget(ranked.Take());
        }

        return ranked.First;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PassOver(int id)
    {
        for (; Floor.Customers[id].State == CustomerState.Gone; id = line.Take<AnyParts>())
        {
            Forget(id);
        }

        return Floor.Customers[id].State == CustomerState.Waiting
            ? id
            : throw new InvalidOperationException(
                $"The line of \"{discipline.Name}\" gave a customer who was not in it."
            );
    }

    private void Forget(int id)
    {
        gone--;
        Floor.Free(ref Floor.Customers[id], id);
    }

    /// <summary>
    /// Under an order such as lifo the turn of those who left may never come, so the line is rebuilt without them.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compact()
    {
        List<Ticket> staying = [];
        for (int left = waiting + gone - (interrupted?.Count ?? 0); left > 0; left--)
        {
            int id = line.Take<AnyParts>();
            if (Floor.Customers[id].State == CustomerState.Gone)
            {
                Forget(id);
            }
            else
            {
                staying.Add(TicketOf(id, Floor.Customers.At(id)));
            }
        }

        staying.Sort((a, b) => a.Order.CompareTo(b.Order));
        foreach (var ticket in staying)
        {
            line.Add(ticket);
        }
    }
}
