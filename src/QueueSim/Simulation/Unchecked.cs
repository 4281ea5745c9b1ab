using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

// Zeroing locals that are written before they are read would cost each event a dozen instructions.
[module: SkipLocalsInit]

namespace QueueSim.Simulation;

/// <summary>
/// Array access without the bounds check, which would be a quarter of the calendar's instructions. Debug builds, and so
/// the tests, still check.
/// </summary>
internal static class Unchecked
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref T At<T>(this T[] array, int index)
    {
        Debug.Assert((uint)index < (uint)array.Length, "The index lies within the array.");
        return ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)index);
    }
}
