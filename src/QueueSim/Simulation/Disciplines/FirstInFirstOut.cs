using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

internal sealed class FirstInFirstOut : Discipline
{
    public override string Name => "fifo";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line();

    /// <summary>
    /// A ring whose length is a power of two, which takes half the steps of a general queue. As a struct, it can lie
    /// within its pool.
    /// </summary>
    internal struct Line() : IWaitingLine
    {
        private int[] ring = new int[4];
        private int head,
            tail,
            mask = 3;

        public void Add(Ticket ticket) => Add(ticket.Id);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int id)
        {
            int place = tail++;
            ring.At(place & mask) = id;
            if (place - head == mask)
            {
                Grow();
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Take() => ring.At(head++ & mask);

        // In a full ring that is written out twice, every position still finds its own entry.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Grow() => (ring, mask) = ([.. ring, .. ring], 2 * mask + 1);
    }
}
