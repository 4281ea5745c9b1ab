using System.Runtime.CompilerServices;
using QueueSim.Numerics.Vectors;
using QueueSim.Simulation.Jobs;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Observing;

/// <summary>
/// Notes visits as they end, with as little work as it can, and hands them to their observers a block at a time.
/// </summary>
internal sealed class VisitLog(PathContext context, PathGroup paths, Observer[] readers)
{
    private const int Capacity = 128;

    // Where each column of the notes begins.
    private const int Stride = Capacity + Observer.Lanes;
    private const int Arrival = 0,
        Departure = Stride,
        Served = 2 * Stride,
        FirstStart = 3 * Stride;
    private const int Service = 4 * Stride,
        Ending = 5 * Stride,
        Class = 6 * Stride,
        Number = 7 * Stride;

    private readonly VisitBlock block = new(Capacity);
    private readonly int full = Array.Exists(readers, reader => reader.ReadsAtOnce) ? 1 : Capacity;
    private int count;
    private Notes notes;

    /// <summary>Customers from this number on came after the close, and do not count.</summary>
    public long FirstUncounted { get; set; }

    public bool IsWarmingUp { get; set; }

    /// <summary>Whether its readers keep every visit, and so want the withdrawn too.</summary>
    public bool IsTrace => full == 1;

    public void Label(int retries, string? branch) => block.LastLabel = (retries, branch);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TParts>(in Job job, double now, Outcome outcome)
        where TParts : struct, IParts
    {
        ref double note = ref Unsafe.Add(ref notes[0], (uint)count);
        Unsafe.Add(ref note, Arrival) = job.Arrival;
        Unsafe.Add(ref note, Served) = job.Served;
        Unsafe.Add(ref note, FirstStart) = job.FirstStart;
        Unsafe.Add(ref note, Service) = job.Service;
        if (May<TParts>.Pools)
        {
            block.LastPool = job.Pool;
        }

        Finish<TParts>(ref note, job.Number, job.Class, now, outcome);
    }

    /// <summary>
    /// Notes a whole stay in a network as if it were one visit, under the class that the job arrived as.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<TParts>(in Job job, in Journey journey, double now, Outcome outcome)
        where TParts : struct, IParts
    {
        ref double note = ref Unsafe.Add(ref notes[0], (uint)count);
        Unsafe.Add(ref note, Arrival) = journey.Entered;
        Unsafe.Add(ref note, Served) = journey.Served;
        Unsafe.Add(ref note, FirstStart) = journey.Entered + journey.Delay;
        Unsafe.Add(ref note, Service) = journey.Service;
        if (May<TParts>.Flows)
        {
            block.Retries[count] = journey.Retries;
        }

        Finish<TParts>(ref note, job.Number, job.FirstClass, now, outcome);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Finish<TParts>(ref double note, int number, int customerClass, double now, Outcome outcome)
        where TParts : struct, IParts
    {
        Unsafe.Add(ref note, Departure) = now;
        Unsafe.Add(ref note, Ending) = (int)outcome;
        Unsafe.Add(ref note, Number) = number;
        if (May<TParts>.Classes)
        {
            Unsafe.Add(ref note, Class) = customerClass;
        }

        if (++count == full)
        {
            Flush();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Flush()
    {
        for (; count % Observer.Lanes != 0; count++)
        {
            notes[Ending + count] = (int)Outcome.None;
        }

        (block.Count, count) = (count, 0);
        if (IsWarmingUp)
        {
            return;
        }

        if (WideLanes.IsFast)
        {
            WriteUp<WideLanes>();
        }
        else
        {
            WriteUp<PortableLanes>();
        }

        paths.Tolerance = context.Instant.ToleranceUpTo(context.Now);
        foreach (var reader in readers)
        {
            reader.Read(block, paths);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void WriteUp<T>()
        where T : struct, ILanes<T>
    {
        ref double note = ref notes[0];
        T stretch = T.Create(Instant.Stretch),
            slack = T.Create(context.Instant.Slack),
            uncounted = T.Create(FirstUncounted);
        for (int i = 0; i < block.Count; i += T.Count)
        {
            T arrival = T.Load(in note, Arrival + i),
                departure = T.Load(in note, Departure + i),
                number = T.Load(in note, Number + i);
            T sojourn = departure - arrival,
                wait = sojourn - T.Load(in note, Served + i);
            arrival.Store(ref block.Arrivals[0], i);
            sojourn.Store(ref block.Sojourns[0], i);
            number.Store(ref block.Numbers[0], i);

            // What rounding leaves of a zero wait is dropped.
            (wait & T.Greater(wait, T.MultiplyAdd(departure, stretch, slack) - departure)).Store(ref block.Waits[0], i);
            (T.Load(in note, FirstStart + i) - arrival).Store(ref block.Delays[0], i);
            (T.Load(in note, Ending + i) & T.Greater(uncounted, number)).Store(ref block.Outcomes[0], i);
            T.Load(in note, Service + i).Store(ref block.Services[0], i);
            T.Load(in note, Class + i).Store(ref block.Classes[0], i);
        }
    }

    [InlineArray(8 * Stride)]
    private struct Notes
    {
        private double first;
    }
}
