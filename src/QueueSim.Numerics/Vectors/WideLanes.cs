using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace QueueSim.Numerics.Vectors;

/// <summary>512-bit vectors, which the runtime's own vector type does not use unless asked.</summary>
internal readonly struct WideLanes(Vector512<double> values) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> values = values;

    // A stored value, since a method that asked the processor itself could not be precompiled.
    public static bool IsFast { get; } = Vector512.IsHardwareAccelerated;

    public static int Count => Vector512<double>.Count;

    private Vector512<ulong> Bits => values.AsUInt64();

    [MethodImpl(Inline)]
    public static WideLanes Create(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes FromBits(ulong bits) => Of(Vector512.Create(bits));

    [MethodImpl(Inline)]
    public static WideLanes Load(ref readonly double source, int offset) =>
        new(Vector512.LoadUnsafe(in source, (nuint)(uint)offset));

    [MethodImpl(Inline)]
    public static (WideLanes First, WideLanes Second, WideLanes Third, WideLanes Fourth) LoadRows(
        ref readonly double source,
        ref readonly ulong offsets
    )
    {
        Vector512<double> a = TwoRows(in source, in offsets, 0),
            b = TwoRows(in source, in offsets, 1);
        Vector512<double> c = TwoRows(in source, in offsets, 4),
            d = TwoRows(in source, in offsets, 5);
        Vector512<double> evenLow = Avx512F.UnpackLow(a, b),
            evenHigh = Avx512F.UnpackLow(c, d),
            oddLow = Avx512F.UnpackHigh(a, b),
            oddHigh = Avx512F.UnpackHigh(c, d);
        return (
            new(Avx512F.Shuffle4x128(evenLow, evenHigh, 0x88)),
            new(Avx512F.Shuffle4x128(oddLow, oddHigh, 0x88)),
            new(Avx512F.Shuffle4x128(evenLow, evenHigh, 0xDD)),
            new(Avx512F.Shuffle4x128(oddLow, oddHigh, 0xDD))
        );
    }

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a.values + b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a.values - b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a.values * b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a.values / b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a.values & b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a.values | b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a.values ^ b.values);

    [MethodImpl(Inline)]
    public static WideLanes operator <<(WideLanes a, int count) => Of(a.Bits << count);

    [MethodImpl(Inline)]
    public static WideLanes operator >>>(WideLanes a, int count) => Of(a.Bits >>> count);

    [MethodImpl(Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => Of(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyBits(WideLanes a, WideLanes b) => Of(a.Bits * b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.FusedMultiplyAdd(a.values, b.values, c.values));

    [MethodImpl(Inline)]
    public static WideLanes Min(WideLanes a, WideLanes b) => new(Vector512.MinNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Max(WideLanes a, WideLanes b) => new(Vector512.MaxNative(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a.values));

    [MethodImpl(Inline)]
    public static WideLanes Greater(WideLanes a, WideLanes b) => new(Vector512.GreaterThan(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Same(WideLanes a, WideLanes b) => new(Vector512.Equals(a.values, b.values));

    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes yes, WideLanes no) =>
        new(Vector512.ConditionalSelect(mask.values, yes.values, no.values));

    [MethodImpl(Inline)]
    public static bool Any(WideLanes mask) => mask.Bits != Vector512<ulong>.Zero;

    [MethodImpl(Inline)]
    public void Store(ref double destination, int offset) => values.StoreUnsafe(ref destination, (nuint)(uint)offset);

    [MethodImpl(Inline)]
    private static Vector512<double> TwoRows(ref readonly double source, ref readonly ulong offsets, int lane) =>
        Vector512.Create(
            Vector256.LoadUnsafe(in source, (nuint)Unsafe.Add(ref Unsafe.AsRef(in offsets), lane)),
            Vector256.LoadUnsafe(in source, (nuint)Unsafe.Add(ref Unsafe.AsRef(in offsets), lane + 2))
        );

    [MethodImpl(Inline)]
    private static WideLanes Of(Vector512<ulong> bits) => new(bits.AsDouble());
}
