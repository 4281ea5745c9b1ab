using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace QueueSim.Model;

/// <summary>
/// A list that only grows, and keeps all but its beginning in a temporary file, so that a long log takes no more memory
/// than a short one. Once it is filled, any number of threads may read it.
/// </summary>
internal sealed class Spool<T> : IReadOnlyList<T>
    where T : unmanaged
{
    // Below the size at which an array goes to the heap of large objects, which is seldom collected.
    private const int BlockLength = 1 << 13;
    private const int BlocksInMemory = 128;
    private const int BlocksCached = 16;

    // Null for a block that is in the file.
    private readonly List<T[]?> blocks = [];
    private readonly Cached?[] cache = new Cached?[BlocksCached];
    private T[] tail = new T[16];
    private int filled;
    private SafeFileHandle? file;

    public int Count => blocks.Count * BlockLength + filled;

    /// <summary>Whether it is too long to be held in memory as a matter of course.</summary>
    public bool IsLong => blocks.Count > BlocksInMemory;

    public T this[int index] =>
        (uint)index < (uint)Count
            ? Block(index / BlockLength)[index % BlockLength]
            : throw new ArgumentOutOfRangeException(nameof(index));

    public static Spool<T> Of(IEnumerable<T> values)
    {
        var spool = new Spool<T>();
        foreach (T value in values)
        {
            spool.Add(value);
        }

        return spool;
    }

    public void Add(T value)
    {
        if (filled == BlockLength)
        {
            bool isWritten = blocks.Count >= BlocksInMemory && TryWrite();
            blocks.Add(isWritten ? null : tail);
            (tail, filled) = (isWritten ? tail : new T[BlockLength], 0);
        }
        else if (filled == tail.Length)
        {
            Array.Resize(ref tail, 2 * filled);
        }

        tail[filled++] = value;
    }

    public T[] ToArray()
    {
        var values = new T[Count];
        for (int block = 0; block <= blocks.Count; block++)
        {
            Block(block).AsSpan(0, LengthOf(block)).CopyTo(values.AsSpan(block * BlockLength));
        }

        return values;
    }

    /// <summary>An array, which is quicker to read, unless the list is long.</summary>
    public IReadOnlyList<T> Settled() => IsLong ? this : ToArray();

    public IEnumerator<T> GetEnumerator()
    {
        T[]? buffer = null;
        for (int block = 0; block <= blocks.Count; block++)
        {
            T[] values = block == blocks.Count ? tail : blocks[block] ?? Read(block, buffer ??= new T[BlockLength]);
            for (int i = 0, length = LengthOf(block); i < length; i++)
            {
                yield return values[i];
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private static long PlaceOf(int block) => (long)(block - BlocksInMemory) * BlockLength * Unsafe.SizeOf<T>();

    private int LengthOf(int block) => block < blocks.Count ? BlockLength : filled;

    private T[] Block(int block)
    {
        if ((block == blocks.Count ? tail : blocks[block]) is { } held)
        {
            return held;
        }

        var cached = cache[block % BlocksCached];
        if (cached?.Number != block)
        {
            cache[block % BlocksCached] = cached = new(block, Read(block, new T[BlockLength]));
        }

        return cached.Values;
    }

    private T[] Read(int block, T[] values)
    {
        var bytes = MemoryMarshal.AsBytes(values.AsSpan());
        for (int done = 0, read; done < bytes.Length; done += read)
        {
            read = RandomAccess.Read(file!, bytes[done..], PlaceOf(block) + done);
            if (read == 0)
            {
                throw new IOException("The temporary file that holds a long log has been cut short.");
            }
        }

        return values;
    }

    // Where there is no temporary folder, or no room in it, memory has to do.
    private bool TryWrite()
    {
        try
        {
            if (file is null)
            {
                string path = Path.GetTempFileName();
                file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);

                // It lives on without a name until the handle is closed, however the program ends.
                File.Delete(path);
            }

            RandomAccess.Write(file, MemoryMarshal.AsBytes(tail.AsSpan()), PlaceOf(blocks.Count));
            return true;
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    private sealed record Cached(int Number, T[] Values);
}
