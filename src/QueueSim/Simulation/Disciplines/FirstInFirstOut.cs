using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

/// <summary>Also the line of service in turns, in which the unfinished go to the back.</summary>
internal sealed class FirstInFirstOut(string name = "fifo") : Discipline
{
    public override string Name => name;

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

        public int TakeLast() => ring.At(--tail & mask);

        // In a full ring that is written out twice, every position still finds its own entry.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Grow() => (ring, mask) = ([.. ring, .. ring], 2 * mask + 1);
    }
}
