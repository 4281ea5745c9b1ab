using System.Runtime.CompilerServices;
using QueueSim.Simulation.Observing;

namespace QueueSim.Simulation.Stations;

/// <summary>The times of a visit that has ended, or the sums over a whole stay.</summary>
internal readonly record struct VisitTimes(double Arrival, double Wait, double Delay, double Service);

/// <summary>Gathers visits as they end, and hands them to their observers a block at a time.</summary>
internal sealed class VisitLog(Floor floor, PathGroup paths, Observer[] readers)
{
    private const int Capacity = 128;

    private readonly VisitBlock block = new(Capacity);
    private readonly int full = Array.Exists(readers, reader => reader.ReadsAtOnce) ? 1 : Capacity;

    /// <summary>Customers from this number on came after the close, and do not count.</summary>
    public long FirstUncounted { get; set; }

    public bool IsWarmingUp { get; set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in Customer customer, in VisitTimes times, Outcome outcome)
    {
        int i = block.Count;
        block.Arrivals.At(i) = times.Arrival;
        block.Waits.At(i) = times.Wait;
        block.Sojourns.At(i) = floor.Now - times.Arrival;
        block.Delays.At(i) = times.Delay;
        block.Services.At(i) = times.Service;
        block.Outcomes.At(i) = customer.Number < FirstUncounted ? (int)outcome : (int)Outcome.None;
        block.Classes.At(i) = customer.Class;
        block.Numbers.At(i) = customer.Number;
        if ((block.Count = i + 1) == full)
        {
            Flush();
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Flush()
    {
        while (block.Count % Observer.Lanes != 0)
        {
            block.Outcomes.At(block.Count++) = (int)Outcome.None;
        }

        paths.Tolerance = floor.Instant.Tolerance(floor.Now);
        for (int i = 0; !IsWarmingUp && i < readers.Length; i++)
        {
            readers[i].Read(block, paths);
        }

        block.Count = 0;
    }
}
