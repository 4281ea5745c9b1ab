using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Calendar;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Observing;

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
    private int busy, waiting, gone;

    public QueuePool(Floor floor, int station, Discipline discipline, IUniformSource random, double[] priorities, bool hasPatience)
        : base(floor)
    {
        (this.station, this.discipline, this.random, this.priorities) = (station, discipline, random, priorities);
        (this.hasPatience, calendar, changes) = (hasPatience, floor.Calendar, floor.Changes);
        preemption = discipline is RankedDiscipline { Preempts: true } ranked ? new Preemption(floor, ranked) : null;
        line = new(discipline.CreateLine(random));
    }

    public override int Overflow => waiting - Math.Max(Servers - busy, 0);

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Join(ref Customer customer, int id)
    {
        if (busy < Servers && waiting == 0 && !Floor.IsDeferring)
        {
            Start(ref customer, id);
            return;
        }

        Enqueue(ref customer, id);
        if (busy < Servers || preemption is not null)
        {
            Wake();
        }
    }

    public override int Complete(int handle) => handle;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public override void Release()
    {
        busy--;
        if (waiting == 0)
        {
            return;
        }

        // Outside a busy instant the pool was settled before, so one free server means one start.
        if (Floor.IsDeferring || preemption is not null)
        {
            Wake();
        }
        else if (busy < Servers)
        {
            StartNext();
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
            StartNext();
        }

        while (preemption is not null && waiting > 0 && busy == Servers && preemption.FindVictim(FirstInLine().Rank) is >= 0 and int victim)
        {
            Pause(victim);
            Enqueue(ref Floor.Customers[victim], victim);
            StartNext();
        }
    }

    public override double ServedSoFar(int id) => Floor.Customers[id] is var customer && customer.State == CustomerState.InService
        ? Math.Clamp(customer.Service - (calendar.TimeOf(id) - Floor.Now ?? 0), 0, customer.Service)
        : customer.Served;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Ticket TicketOf(int id, in Customer customer) => new(id, customer.Order, customer.Arrival, customer.Service - customer.Served, priorities.At(customer.Class));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Enqueue(ref Customer customer, int id)
    {
        customer.State = CustomerState.Waiting;
        waiting++;
        if (!line.TryAdd(id))
        {
            line.Add(TicketOf(id, customer));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StartNext()
    {
        int id = interrupted is { Count: > 0 } ? interrupted.Pop() : line.Take();
        ref var customer = ref Floor.Customers[id];
        if (customer.State != CustomerState.Waiting)
        {
            customer = ref Floor.Customers[id = PassOver(id)];
        }

        waiting--;
        if (hasPatience)
        {
            calendar.Cancel(id);
        }

        Start(ref customer, id);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Start(ref Customer customer, int id)
    {
        double now = Floor.Now;
        busy++;
        customer.State = CustomerState.InService;
        customer.FirstStart = double.MinNative(customer.FirstStart, now);
        calendar.Schedule(id, now + (customer.Service - customer.Served), (int)Phase.Completion);
        changes?.Add(ChangeKinds.Started, customer);
        preemption?.Started(TicketOf(id, customer), busy);
    }

    private void Pause(int id)
    {
        ref var customer = ref Floor.Customers.At(id);
        customer.Served = ServedSoFar(id);
        customer.State = CustomerState.Waiting;
        busy--;
        calendar.Cancel(id);
        changes?.Add(ChangeKinds.Stopped | ChangeKinds.Released, customer);
    }

    private void InterruptLatest()
    {
        var latestFirst = Enumerable.Range(0, Floor.Used)
            .Where(id => Floor.Customers.At(id).State == CustomerState.InService && Floor.Customers.At(id).Station == station)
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
                Enqueue(ref Floor.Customers[id], id);
            }
        }
    }

    private RankHeap.Entry FirstInLine()
    {
        var ranked = (RankedLine)line.Line;
        while (Floor.Customers.At(ranked.First.Id).State == CustomerState.Gone)
        {
            Forget(ranked.Take());
        }

        return ranked.First;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PassOver(int id)
    {
        for (; Floor.Customers[id].State == CustomerState.Gone; id = line.Take())
        {
            Forget(id);
        }

        return Floor.Customers[id].State == CustomerState.Waiting ? id : throw new InvalidOperationException($"The line of \"{discipline.Name}\" gave a customer who was not in it.");
    }

    private void Forget(int id)
    {
        gone--;
        Floor.Free(ref Floor.Customers[id], id);
    }

    /// <summary>Under an order such as lifo the turn of those who left may never come, so the line is rebuilt without them.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compact()
    {
        List<Ticket> staying = [];
        for (int left = waiting + gone - (interrupted?.Count ?? 0); left > 0; left--)
        {
            int id = line.Take();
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
