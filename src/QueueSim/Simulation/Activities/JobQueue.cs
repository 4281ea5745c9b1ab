using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;
using QueueSim.Simulation.Disciplines;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Activities;

/// <summary>
/// Says who is next: those who were interrupted, and then the line of a discipline. As a struct, it lies within its
/// activity.
/// </summary>
internal struct JobQueue(PathContext context, Discipline discipline, IUniformSource random, double[] priorities)
{
    // The line is rebuilt once this many more have left it than still wait.
    private const int MostGone = 256;
    private const int Nobody = -1;

    private readonly bool isBuiltIn = ServiceRules.BuiltInDisciplines.Contains(discipline);
    private DirectLine line = new(discipline.CreateLine(random), context);
    private Stack<int>? interrupted;
    private int gone;

    // A line can only give its first up, so one who is looked at waits here.
    private int called = Nobody;

    public int Count { get; private set; }

    public readonly Parts Uses => line.Uses;

    public void Begin()
    {
        // A line of the user's own may remember earlier customers even when it is empty.
        if (Count + gone > 0 || !isBuiltIn)
        {
            line = new(discipline.CreateLine(random), context);
        }

        interrupted?.Clear();
        (Count, gone, called) = (0, 0, Nobody);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly Ticket TicketOf(int id, in Job job) =>
        new(id, job.Order, job.Arrival, job.Service - job.Served, priorities.At(job.Class))
        {
            Class = context.ClassNames[job.Class],
        };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TParts>(ref Job job, int id)
        where TParts : struct, IParts
    {
        job.State = JobState.Waiting;
        Count++;
        if (!line.TryAdd<TParts>(id))
        {
            AddWithTicket(job, id);
        }
    }

    /// <summary>Puts a job whose service was cut short before all the others.</summary>
    public void AddFirst(int id)
    {
        (interrupted ??= new()).Push(id);
        Count++;
    }

    /// <summary>Removes the next job. Not for a queue whose first may have been looked at.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take<TParts>()
        where TParts : struct, IParts
    {
        int id = TakeAny<TParts>();

        // A line of the user's own may give any number.
        ref var job = ref May<TParts>.OtherLines ? ref context.Jobs.Checked(id) : ref context.Jobs[id];
        if ((May<TParts>.Patience || May<TParts>.OtherLines) && job.State != JobState.Waiting)
        {
            id = PassOver(id);
        }

        Count--;
        return id;
    }

    /// <summary>The next job, who stays in the queue until <see cref="RemoveFirst"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int First() =>
        called != Nobody && interrupted is null && context.Jobs[called].State == JobState.Waiting
            ? called
            : FindFirst();

    /// <summary>Removes the job that <see cref="First"/> has just given.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveFirst()
    {
        Count--;
        if (interrupted is null || !interrupted.TryPop(out _))
        {
            called = Nobody;
        }
    }

    /// <summary>Removes the last job of a first-come-first-served queue in which nobody was interrupted.</summary>
    public int TakeLast()
    {
        while (true)
        {
            int id = called != Nobody && Count + gone == 1 ? called : line.TakeLast();
            called = id == called ? Nobody : called;
            if (context.Jobs[id].State == JobState.Waiting)
            {
                Count--;
                return id;
            }

            Forget(id);
        }
    }

    /// <summary>The rank of the next job, under a ranked discipline.</summary>
    public double FirstRank()
    {
        var ranked = line.Ranked!;
        while (context.Jobs[ranked.First.Id].State == JobState.Gone)
        {
            Forget(ranked.Take());
        }

        return ranked.First.Rank;
    }

    /// <summary>A job leaves the queue unserved. Its handle is freed when the line gives it up.</summary>
    public void Withdraw(int id)
    {
        context.Jobs[id].State = JobState.Gone;
        Count--;
        if (++gone > Count + MostGone)
        {
            Compact();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int TakeAny<TParts>()
        where TParts : struct, IParts =>
        May<TParts>.Shifts && interrupted is { Count: > 0 } ? interrupted.Pop() : line.Take<TParts>();

    // Compiled by itself, it has the runtime's profile, and so fills in only what the rank reads of a ticket.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void AddWithTicket(in Job job, int id)
    {
        if (called != Nobody)
        {
            PutCalledBack();
        }

        line.Add(TicketOf(id, job));
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int FindFirst()
    {
        while (interrupted is not null && interrupted.TryPeek(out int id))
        {
            if (context.Jobs[id].State == JobState.Waiting)
            {
                return id;
            }

            Forget(interrupted.Pop());
        }

        int first = called == Nobody ? line.Take<AnyParts>() : called;
        return called = context.Jobs.Checked(first).State == JobState.Waiting ? first : PassOver(first);
    }

    /// <summary>
    /// A newcomer may go before the one who was looked at. A line of the user's own might take that one for a newcomer
    /// too, so there it keeps its turn.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void PutCalledBack()
    {
        if (isBuiltIn || line.Ranked is not null)
        {
            line.Add(TicketOf(called, context.Jobs[called]));
            called = Nobody;
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int PassOver(int id)
    {
        for (; context.Jobs.Checked(id).State == JobState.Gone; id = TakeAny<AnyParts>())
        {
            Forget(id);
        }

        return context.Jobs[id].State == JobState.Waiting
            ? id
            : throw new InvalidOperationException(
                $"The line of \"{discipline.Name}\" gave a customer who was not in it."
            );
    }

    private void Forget(int id)
    {
        gone--;
        context.Jobs.Free(ref context.Jobs[id], id);
    }

    /// <summary>
    /// Under an order such as lifo the turn of those who left may never come, so the line is rebuilt without them.
    /// </summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Compact()
    {
        List<Ticket> staying = [];
        for (int left = Count + gone - (interrupted?.Count ?? 0) - (called == Nobody ? 0 : 1); left > 0; left--)
        {
            int id = line.Take<AnyParts>();
            if (context.Jobs.Checked(id).State == JobState.Gone)
            {
                Forget(id);
            }
            else
            {
                staying.Add(TicketOf(id, context.Jobs[id]));
            }
        }

        staying.Sort((a, b) => a.Order.CompareTo(b.Order));
        foreach (var ticket in staying)
        {
            line.Add(ticket);
        }
    }
}
