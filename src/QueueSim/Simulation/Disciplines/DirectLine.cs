using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Disciplines;

/// <summary>Any line, with the built-in kinds called directly, so that they are inlined whether or not the runtime has had time to profile the call.</summary>
internal readonly struct DirectLine(IWaitingLine line)
{
    private readonly FirstInFirstOut.Line? fifo = line as FirstInFirstOut.Line;
    private readonly RankedLine? ranked = line as RankedLine;

    public IWaitingLine Line => line;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Ticket ticket)
    {
        if (fifo is not null)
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
    public int Take() => fifo?.Take() ?? ranked?.Take() ?? line.Take();
}
