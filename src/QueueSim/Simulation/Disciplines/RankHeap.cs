using System.Runtime.CompilerServices;

namespace QueueSim.Simulation.Disciplines;

/// <summary>A binary heap of customers by rank, then by order.</summary>
internal sealed class RankHeap
{
    private Entry[] entries = new Entry[4];

    public int Count { get; private set; }

    public Entry First => entries[0];

    public void Clear() => Count = 0;

    public void Add(Entry entry)
    {
        if (Count == entries.Length)
        {
            Array.Resize(ref entries, 2 * Count);
        }

        Rise(Count++, entry);
    }

    public Entry Take()
    {
        var heap = entries;
        Entry first = heap.At(0),
            last = heap.At(--Count);

        // The hole goes all the way down and the last entry rises from there, which takes fewer hard-to-guess branches.
        int place = 0;
        for (int child; (child = 2 * place + 1) < Count; place = child)
        {
            child += heap.At(child + 1).Precedes(heap.At(child)) ? 1 : 0;
            if (child == Count)
            {
                break;
            }

            heap.At(place) = heap.At(child);
        }

        Rise(place, last);
        return first;
    }

    public void KeepOnly(Predicate<Entry> isWanted)
    {
        int all = Count;
        Count = 0;
        for (int i = 0; i < all; i++)
        {
            if (isWanted(entries[i]))
            {
                Add(entries[i]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rise(int place, Entry entry)
    {
        var heap = entries;
        for (int parent; place > 0 && entry.Precedes(heap.At(parent = (place - 1) >>> 1)); place = parent)
        {
            heap.At(place) = heap.At(parent);
        }

        heap.At(place) = entry;
    }

    /// <param name="Rank">The lowest comes first.</param>
    /// <param name="Order">Settles ties.</param>
    /// <param name="Id">The customer.</param>
    /// <param name="Stamp">Lets the owner tell an entry that is out of date.</param>
    internal readonly record struct Entry(double Rank, long Order, int Id, int Stamp = 0)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(in Entry other) => (Rank < other.Rank) | ((Rank == other.Rank) & (Order < other.Order));
    }
}
