using System.Runtime.CompilerServices;
using QueueSim.Numerics.Random;

namespace QueueSim.Simulation.Disciplines;

internal sealed class FirstInFirstOut : Discipline
{
    public override string Name => "fifo";

    public override IWaitingLine CreateLine(IUniformSource random) => new Line();

    /// <summary>A ring whose length is a power of two, which takes half the steps of a general queue.</summary>
    internal sealed class Line : IWaitingLine
    {
        private int[] ring = new int[4];
        private int head, tail;

        public void Add(Ticket ticket) => Add(ticket.Id);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(int id)
        {
            if (tail - head == ring.Length)
            {
                Grow();
            }

            ring.At(tail++ & (ring.Length - 1)) = id;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Take() => ring.At(head++ & (ring.Length - 1));

        // In a ring that is written out twice, every position still finds its own entry.
        [MethodImpl(MethodImplOptions.NoInlining)]
        private void Grow() => ring = [.. ring, .. ring];
    }
}
