using System.Runtime.CompilerServices;
using QueueSim.Simulation.Tailoring;

namespace QueueSim.Simulation.Disciplines;

/// <summary>
/// Any line, with the built-in kinds called directly, so that they are inlined whether or not the runtime has had time
/// to profile the call.
/// </summary>
internal struct DirectLine(IWaitingLine line, PathContext context)
{
    private readonly bool isFifo = line is FirstInFirstOut.Line;
    private readonly RankedLine? ranked = line as RankedLine;
    private FirstInFirstOut.Line fifo = line is FirstInFirstOut.Line unboxed ? unboxed : default;

    public readonly RankedLine? Ranked => ranked;

    public readonly Parts Uses => Parts.OtherLines.When(!isFifo);

    /// <summary>Adds a customer, if the line needs no ticket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd<TParts>(int id)
        where TParts : struct, IParts
    {
        if (May<TParts>.OtherLines && !isFifo)
        {
            return false;
        }

        fifo.Add(id);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Ticket ticket)
    {
        if (isFifo)
        {
            fifo.Add(ticket);
        }
        else if (ranked is not null)
        {
            ranked.Add(ticket);
        }
        else
        {
            line.Add(ticket);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take<TParts>()
        where TParts : struct, IParts =>
        May<TParts>.OtherLines && !isFifo ? ranked?.Take() ?? line.Take(context.Now) : fifo.Take();

    /// <summary>Only for first in, first out.</summary>
    public int TakeLast() => fifo.TakeLast();
}
