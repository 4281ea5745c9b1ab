using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Disciplines;

/// <summary>Any line, with the built-in kinds called directly, so that they are inlined whether or not the runtime has had time to profile the call.</summary>
internal readonly struct DirectLine(IWaitingLine line)
{
    private readonly FirstInFirstOut.Line? fifo = line as FirstInFirstOut.Line;
    private readonly RankedLine? ranked = line as RankedLine;

    public IWaitingLine Line => line;

    /// <summary>Adds a customer, if the line needs no ticket.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int id)
    {
        if (fifo is null)
        {
            return false;
        }

        fifo.Add(id);
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Ticket ticket)
    {
        if (ranked is not null)
        {
            ranked.Add(ticket);
        }
        else
        {
            line.Add(ticket);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Take() => fifo?.Take() ?? ranked?.Take() ?? line.Take();
}
