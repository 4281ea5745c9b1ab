using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace QueueSim.Numerics.Vectors;

/// <summary>
/// An array that begins on a line of the cache. A vector that straddles two lines takes twice as long to store.
/// </summary>
internal readonly struct AlignedArray<T>
    where T : unmanaged
{
    private const int Line = 64;

    private readonly T[] items;
    private readonly int start,
        length;

    public AlignedArray(int length)
    {
        items = GC.AllocateArray<T>(length + Line / Unsafe.SizeOf<T>(), pinned: true);
        start = (int)(-(long)Marshal.UnsafeAddrOfPinnedArrayElement(items, 0) & (Line - 1)) / Unsafe.SizeOf<T>();
        this.length = length;
    }

    public Span<T> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => items.AsSpan(start, length);
    }
}
